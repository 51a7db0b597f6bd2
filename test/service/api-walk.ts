/* eslint-disable @typescript-eslint/no-explicit-any */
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
      const headers = client.key ? { authorization: `Bearer ${client.key}` } : undefined;
      const response = await fetch(`${client.url}${url}?${query}`, { method, headers });
      if (response.headers.get('content-type') !== 'text/event-stream')
        return { status: response.status, text: await response.text() };
      await response.body!.cancel();
      return { status: response.status, text: 'events' };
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

function argumentList(
  fields: readonly { name: string; type: GraphQLInputType; description?: string | null }[],
  values: Values,
) {
  return fields
    .filter(({ name, type }) => name in values || isNonNullType(type))
    .map(
      ({ name, type, description }) =>
        `${name}: ${name in values ? JSON.stringify(values[name]) : literal(type, description)}`,
    )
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

async function firstResult(client: ApiClient, query: string) {
  try {
    for await (const result of client.subscribe(query)) return result;
  } catch (errors) {
    return { errors };
  }
}

function graphqlEndpoint(root: string, field: GraphQLField<unknown, unknown>): Endpoint {
  return {
    name: `${root} ${field.name}`,
    writes: root === 'Mutation',
    idParameters: field.args.map(({ name }) => name).filter(takesId),
    async call(client, values = {}) {
      const query = `${root.toLowerCase()} { ${selection(field, values)} }`;
      const result =
        root === 'Subscription'
          ? await firstResult(client, query)
          : (await client.request('POST', '/graphql', { query })).body;
      const { code, status = code ? 500 : 200 } = result.errors?.[0].extensions ?? {};
      if (/^(GRAPHQL_|query-)/.test(code))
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
