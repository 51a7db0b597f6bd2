import type { Type } from '@nestjs/common';
import {
  getNullableType,
  GraphQLBoolean,
  type GraphQLFieldConfig,
  type GraphQLFieldConfigMap,
  GraphQLNonNull,
  GraphQLObjectType,
  GraphQLSchema,
} from 'graphql';
import { z } from 'zod';
import { parseOptions } from '../../vlbi/data/option-fields.js';
import { ACCESS_DESCRIPTIONS, assertAllowed } from '../access/caller.js';
import type { Call } from '../api/call.js';
import { Gate } from '../api/gate.js';
import {
  type Declared,
  declaredFields,
  declaredOperations,
  type FieldSpec,
  type OperationSpec,
} from '../api/operation.js';
import { capitalise, shapeOf } from '../api/schema-shape.js';
import { fieldCost } from './limits.js';
import { toGraphqlValue, ZodTypes } from './zod-types.js';

export interface GraphqlContext {
  call: Call;
  instanceOf<T>(provider: Type<T>): T;
}

type Spec = OperationSpec | FieldSpec;
type FieldConfig = GraphQLFieldConfig<unknown, GraphqlContext>;
type Methods = Record<string, (...parameters: unknown[]) => unknown>;

/** GraphQL clients send null for what they leave out. */
function withoutNulls(schema: z.ZodType, value: unknown): unknown {
  const { core, nullable } = shapeOf(schema, 'input');
  if (value == null) return nullable ? value : undefined;
  if (core instanceof z.ZodArray)
    return (value as unknown[]).map((item) => withoutNulls(core.element as z.ZodType, item));
  if (!(core instanceof z.ZodObject)) return value;
  const entries = Object.entries(value).map(([key, item]) => [key, withoutNulls(core.shape[key] ?? z.unknown(), item)]);
  return Object.fromEntries(entries.filter(([, item]) => item !== undefined));
}

function invoke(
  { spec, api, method }: Declared<Spec>,
  parent: unknown,
  args: object,
  context: GraphqlContext,
): unknown {
  assertAllowed(spec.access ?? 'public', context.call.caller);
  const given = (spec.input ? withoutNulls(spec.input, args) : {}) as Call['given'];
  const parameters = [spec.input ? parseOptions(spec.input, given) : {}, { ...context.call, given }];
  return context.instanceOf<Methods>(api)[method](...('on' in spec ? [parent, ...parameters] : parameters));
}

/** These are nullable, so that one missing id among several lookups does not null the whole reply. */
const looksUpById = (spec: Spec): boolean => !('on' in spec) && spec.graphql === 'query' && !!spec.input?.shape.id;

function fieldOf(declared: Declared<Spec>, types: ZodTypes<GraphqlContext>): FieldConfig {
  const { spec } = declared;
  const parentName = 'on' in spec ? spec.on : '';
  const texts = [spec.summary.replace(/\.?$/, '.'), spec.description, spec.access && ACCESS_DESCRIPTIONS[spec.access]];
  const type = spec.output ? types.output(spec.output, parentName, spec.name) : new GraphQLNonNull(GraphQLBoolean);
  const field: FieldConfig = {
    description: texts.filter(Boolean).join(' '),
    args: spec.input && types.inputFields(spec.input, spec.inputName ?? parentName + capitalise(spec.name)),
    type: looksUpById(spec) ? getNullableType(type) : type,
    extensions: { access: spec.access, complexity: fieldCost(spec.input) },
    async resolve(parent, args, context) {
      const result = await invoke(declared, parent, args, context);
      return spec.output ? toGraphqlValue(result) : true;
    },
  };
  if ('on' in spec || spec.graphql !== 'subscription') return field;
  return {
    ...field,
    resolve: (event) => event,
    async subscribe(parent, args, context) {
      const events = (await invoke(declared, parent, args, context)) as AsyncIterable<unknown>;
      return context.instanceOf(Gate).whileAllowed(events, spec.access, context.call);
    },
  };
}

/** The GraphQL schema of all operations and fields whose modules have been imported. */
export function buildGraphqlSchema(): GraphQLSchema {
  const fieldsOf = (declarations: Declared<Spec>[]): GraphQLFieldConfigMap<unknown, GraphqlContext> =>
    Object.fromEntries(declarations.map((declared) => [declared.spec.name, fieldOf(declared, types)]));
  const types: ZodTypes<GraphqlContext> = new ZodTypes((name) =>
    fieldsOf(declaredFields.filter(({ spec }) => spec.on === name)),
  );
  const root = (kind: NonNullable<OperationSpec['graphql']>): GraphQLObjectType =>
    new GraphQLObjectType({
      name: capitalise(kind),
      fields: fieldsOf(declaredOperations.filter(({ spec }) => spec.graphql === kind)),
    });
  const schema = new GraphQLSchema({
    query: root('query'),
    mutation: root('mutation'),
    subscription: root('subscription'),
  });
  const stray = declaredFields.find(({ spec }) => !schema.getType(spec.on));
  if (stray)
    throw new Error(`The field ${stray.spec.name} is declared on ${stray.spec.on}, which no operation returns.`);
  return schema;
}
