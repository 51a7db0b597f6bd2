/* eslint-disable @typescript-eslint/no-explicit-any */
import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import {
  buildClientSchema,
  getIntrospectionQuery,
  getNamedType,
  getNullableType,
  type GraphQLField,
  type GraphQLInputType,
  type GraphQLNamedType,
  isInputObjectType,
  isListType,
  isNonNullType,
  isObjectType,
} from 'graphql';
import type { ApiClient } from '../support/api-client.js';
import type { TestServer } from '../support/server.js';

type Values = Record<string, unknown>;

/** A route or a GraphQL root field, found in the server's own descriptions. */
export interface Endpoint {
  /** Such as `GET /v1/jobs/:id` or `Query job`. */
  name: string;
  writes: boolean;
  /** The parameters that take the id of a resource. */
  idParameters: string[];
  /** Calls it with these values where it has such parameters, and placeholders for other required ones. */
  call(client: ApiClient, values?: Values): Promise<{ status: number; text: string }>;
}

const takesId = (name: string) => /^id$|Ids?$|^(solutionSeries|first|second)$/.test(name);

const PLACEHOLDERS: Values = { string: 'none', integer: 1, number: 1, boolean: false, array: 'none' };

const CONCURRENT_CALLS = 8;

/** The results in order. Calls that overlap spare client, server and database most of their waiting for each other. */
export async function mapConcurrently<T, R>(items: readonly T[], work: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  const pending = items.entries();
  const drain = async () => {
    for (const [i, item] of pending) results[i] = await work(item);
  };
  await Promise.all(Array.from({ length: CONCURRENT_CALLS }, drain));
  return results;
}

/** By node:http, since over thousands of calls `fetch` costs as much as the server does. */
async function send({ url, key }: ApiClient, method: string, path: string, body?: string) {
  const headers = key ? { authorization: `Bearer ${key}` } : {};
  const [response] = (await once(request(url + path, { method, headers }).end(body), 'response')) as [IncomingMessage];
  const status = response.statusCode!;
  if (response.headers['content-type'] === 'text/event-stream') {
    response.destroy();
    return { status, text: 'events' };
  }
  let text = '';
  await once(
    response.setEncoding('utf8').on('data', (chunk) => (text += chunk)),
    'end',
  );
  return { status, text };
}

function restEndpoint(path: string, method: string, { parameters }: any): Endpoint {
  return {
    name: `${method} ${path.replace(/\{(\w+)\}/g, ':$1')}`,
    writes: method !== 'GET',
    idParameters: parameters.map(({ name }: any) => name).filter(takesId),
    async call(client, values = {}) {
      let url = path;
      const query = new URLSearchParams();
      for (const { name, in: place, required, schema } of parameters) {
        const value = values[name] ?? (required ? (schema?.enum?.[0] ?? PLACEHOLDERS[schema?.type]) : undefined);
        if (place === 'path') url = url.replace(`{${name}}`, encodeURIComponent(String(value)));
        else if (place === 'query' && value !== undefined) query.set(name, String(value));
      }
      return send(client, method, `${url}?${query}`);
    },
  };
}

function literal(type: GraphQLInputType, description?: string | null): string {
  const core = getNullableType(type);
  if (isListType(core)) return `[${literal(core.ofType, description)}]`;
  if (isInputObjectType(core)) return `{${argumentList(Object.values(core.getFields()), {})}}`;
  const choice = /One of ("[^"]*")/.exec(description ?? '')?.[1];
  return choice ?? { Int: '1', Float: '1', Boolean: 'false', JSON: '{}' }[core.name] ?? '"none"';
}

/** `values` are in GraphQL's own notation. */
function argumentList(
  fields: readonly { name: string; type: GraphQLInputType; description?: string | null }[],
  values: Values,
) {
  return fields
    .filter(({ name, type }) => name in values || isNonNullType(type))
    .map(({ name, type, description }) => `${name}: ${name in values ? values[name] : literal(type, description)}`)
    .join(', ');
}

/** A field with all that is nested in it. Plain values are taken near the top, and marks of resources all the way. */
function selection(field: GraphQLField<unknown, unknown>, values: Values, depth = 0): string {
  const list = argumentList(field.args, { ...values, limit: 5 });
  const head = list ? `${field.name}(${list})` : field.name;
  const type: GraphQLNamedType = getNamedType(field.type);
  if (!isObjectType(type)) return head;
  const below = field.name === 'items' ? depth : depth + 1;
  const children = Object.values(type.getFields()).filter((child) =>
    isObjectType(getNamedType(child.type))
      ? below < 3 || child.name === 'items'
      : below < 2 || ['id', 'published'].includes(child.name),
  );
  return `${head} { __typename ${children.map((child) => selection(child, {}, below)).join(' ')} }`;
}

async function firstResult(client: ApiClient, query: string, variables: Values) {
  try {
    for await (const result of client.subscribe(query, variables)) return result;
  } catch (errors) {
    return { errors };
  }
}

function graphqlEndpoint(root: string, field: GraphQLField<unknown, unknown>): Endpoint {
  // With the values as variables, a query is written once here and validated once by the server.
  const queries = new Map<string, string>();
  function queryWith(args: typeof field.args): string {
    const list = args.map(({ name, type }) => `$${name}: ${type}`).join(', ');
    if (!queries.has(list)) {
      const values = Object.fromEntries(args.map(({ name }) => [name, `$${name}`]));
      queries.set(list, `${root.toLowerCase()} ${list && `(${list})`} { ${selection(field, values)} }`);
    }
    return queries.get(list)!;
  }
  return {
    name: `${root} ${field.name}`,
    writes: root === 'Mutation',
    idParameters: field.args.map(({ name }) => name).filter(takesId),
    async call(client, values = {}) {
      const query = queryWith(field.args.filter(({ name }) => name in values));
      const result =
        root === 'Subscription'
          ? await firstResult(client, query, values)
          : JSON.parse((await send(client, 'POST', '/graphql', JSON.stringify({ query, variables: values }))).text);
      const { code, status = code ? 500 : 200 } = result.errors?.[0].extensions ?? {};
      if (/^(GRAPHQL_|BAD_USER_INPUT|query-)/.test(code))
        throw new Error(`The walk's own query is at fault: ${result.errors[0].message}`);
      return { status, text: JSON.stringify(result) };
    },
  };
}

export async function findEndpoints(client: ApiClient): Promise<Endpoint[]> {
  const { paths } = await client.get('/openapi.json');
  const schema = buildClientSchema(await client.graphql(getIntrospectionQuery()));
  const roots = [schema.getQueryType()!, schema.getMutationType()!, schema.getSubscriptionType()!];
  return [
    ...Object.entries<any>(paths).flatMap(([path, item]) =>
      Object.entries(item).map(([method, operation]) => restEndpoint(path, method.toUpperCase(), operation)),
    ),
    ...roots.flatMap((root) => Object.values(root.getFields()).map((field) => graphqlEndpoint(root.name, field))),
  ];
}

/** Every owned resource in the database, whatever its module. */
export async function ownedRows(
  server: TestServer,
): Promise<{ kind: string; id: string; owner_id: string; published: boolean }[]> {
  const tables = await server.sql(`SELECT table_name FROM information_schema.columns WHERE column_name = 'published'`);
  const selects = tables.map(
    ({ table_name: kind }) => `SELECT '${kind}' AS kind, id, owner_id, published, created_at FROM "${kind}"`,
  );
  return server.sql(`SELECT * FROM (${selects.join(' UNION ALL ')}) owned ORDER BY kind, created_at DESC, id`);
}

/** The owner's oldest resource of each kind. */
export async function oneOfEachKind(server: TestServer, owner: ApiClient = server) {
  const { ownerId } = await owner.get('/v1/me');
  const rows = (await ownedRows(server)).filter((row) => row.owner_id === ownerId);
  return [...new Map(rows.map((row) => [row.kind, row])).values()];
}
