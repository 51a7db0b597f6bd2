import type { IncomingMessage } from 'node:http';
import { Controller, createParamDecorator, RequestMapping, RequestMethod, Res, type Type } from '@nestjs/common';
import type { z } from 'zod';
import type { AccessRule } from '../access/caller.js';
import type { Call } from './call.js';

export type HttpMethod = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

interface Described {
  summary: string;
  description?: string;
  /** Its fields are the path and query parameters or the JSON body in REST, and the arguments in GraphQL. */
  input?: z.ZodObject;
  /** What the names of nested GraphQL input types without an id begin with. By default, the field's name. */
  inputName?: string;
  /** Fields that it does not name are left out of the reply. Without it, REST answers 204 and GraphQL true. */
  output?: z.ZodType;
}

export interface OperationSpec extends Described {
  /** The OpenAPI operation id, and the name of the GraphQL field. */
  name: string;
  access: AccessRule;
  rest?: `${HttpMethod} /${string}`;
  /** A subscription's method returns an async iterable of the output, which REST sends as server-sent events. */
  graphql?: 'query' | 'mutation' | 'subscription';
  /** Of a successful REST reply. */
  status?: number;
  /** Replies with another status and body, which the method chooses by setting `call.reply.status`. */
  otherReplies?: Record<number, { description: string; output?: z.ZodType }>;
  /** The media types of the Download that the method returns. */
  produces?: string[];
  /** Describes the file that comes as the raw body or as multipart. The input then comes from the query or the form. */
  upload?: string;
  /** For a JSON body that is not one object type. The method validates `call.given` itself. */
  body?: z.ZodType;
  /** Request headers that the method reads, with their descriptions. */
  headers?: Record<string, string>;
  /** Names and numbers a server-sent event. A client that reconnects sends the id as Last-Event-ID. */
  event?: (item: never) => { name?: string; id?: string | number };
}

export interface FieldSpec extends Described {
  /** The `id` of the object schema that gains this GraphQL field. */
  on: string;
  name: string;
  output: z.ZodType;
  /** Without it, whoever may see the parent; test/service/access.test.ts must then list the field. */
  access?: AccessRule;
}

/** A declaration and the method that serves it. */
export interface Declared<Spec> {
  spec: Spec;
  api: Type;
  method: string;
  tag: string;
}

export interface PreparedRequest extends IncomingMessage {
  input: unknown;
  call: Call;
}

export const declaredOperations: Declared<OperationSpec>[] = [];
export const declaredFields: Declared<FieldSpec>[] = [];
export const tagDescriptions = new Map<string, string>();

const operationSpecs = new WeakMap<object, OperationSpec>();
const fieldSpecs = new WeakMap<object, FieldSpec>();

export const operationOf = (handler: object): OperationSpec | undefined => operationSpecs.get(handler);

export function routeOf(rest: string): { method: HttpMethod; path: string; pathParameters: string[] } {
  const [method, path] = rest.split(' ') as [HttpMethod, string];
  return { method, path, pathParameters: [...path.matchAll(/:(\w+)/g)].map(([, name]) => name) };
}

const FromRequest = createParamDecorator(
  (key: 'input' | 'call', context) => context.switchToHttp().getRequest<PreparedRequest>()[key],
);

/** Serves a method `(input, call)` over REST, GraphQL or both, and describes it. */
export function Operation(spec: OperationSpec): MethodDecorator {
  return (target, key, descriptor) => {
    operationSpecs.set(descriptor.value as object, spec);
    if (!spec.rest) return;
    const { method, path } = routeOf(spec.rest);
    [FromRequest('input'), FromRequest('call'), Res()].forEach((decorate, index) => decorate(target, key, index));
    RequestMapping({ path, method: RequestMethod[method] })(target, key, descriptor);
  };
}

/** Serves a method `(parent, input, call)` as a nested GraphQL field. */
export function Field(spec: FieldSpec): MethodDecorator {
  return (_target, _key, descriptor) => void fieldSpecs.set(descriptor.value as object, spec);
}

function methodsOf(prototype: object | null): [string, object][] {
  if (!prototype || prototype === Object.prototype) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype));
  return [
    ...own.map(([name, { value }]): [string, object] => [name, value]),
    ...methodsOf(Object.getPrototypeOf(prototype)),
  ];
}

/** Makes a controller of a class of operations and fields. The tag groups them in the OpenAPI document. */
export function Api(tag: string, description?: string): (api: Type) => void {
  return (api) => {
    Controller()(api);
    if (description) tagDescriptions.set(tag, description);
    for (const [method, handler] of new Map(methodsOf(api.prototype).reverse())) {
      const [operation, field] = [operationSpecs.get(handler), fieldSpecs.get(handler)];
      if (operation) declaredOperations.push({ spec: operation, api, method, tag });
      if (field) declaredFields.push({ spec: field, api, method, tag });
    }
  };
}

export const takesJsonBody = ({ rest, upload }: OperationSpec): boolean => /^P/.test(rest ?? '') && !upload;
