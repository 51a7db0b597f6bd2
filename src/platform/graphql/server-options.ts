import type { IncomingMessage } from 'node:http';
import type { ApolloServerPlugin } from '@apollo/server';
import { unwrapResolverError } from '@apollo/server/errors';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import type { ApolloDriverConfig } from '@nestjs/apollo';
import type { ModuleRef } from '@nestjs/core';
import {
  type DocumentNode,
  GraphQLError,
  type GraphQLFormattedError,
  type GraphQLSchema,
  parse,
  validate,
} from 'graphql';
import type { Context, ServerOptions } from 'graphql-ws';
import { WebSocketServer } from 'ws';
import { assertAllowed } from '../access/caller.js';
import { Gate } from '../api/gate.js';
import type { PreparedRequest } from '../api/operation.js';
import { overLimit, Problem } from '../problem.js';
import { reportProblem } from '../rest/reply.js';
import { BYTES_PER_MB, settings } from '../settings.js';
import { assertAffordable, assertShallow, MAX_QUERY_TOKENS } from './limits.js';
import { buildGraphqlSchema, type GraphqlContext } from './schema.js';

export const GRAPHQL_PATH = '/graphql';

/** Errors carry the fields of the REST problem document in their extensions. */
function toGraphqlError(error: unknown, place: Partial<Pick<GraphQLError, 'nodes' | 'path'>> = {}): GraphQLError {
  if (error instanceof GraphQLError) return error;
  const { detail, code, status, file, line, byteOffset, field } = reportProblem(error);
  const extensions = { code, status, file, line, byteOffset, field };
  return new GraphQLError(detail, { nodes: place.nodes, path: place.path, extensions });
}

function formatError(formatted: GraphQLFormattedError, error: unknown): GraphQLFormattedError {
  const cause = unwrapResolverError(error);
  return cause instanceof GraphQLError ? formatted : { ...formatted, ...toGraphqlError(cause).toJSON() };
}

/** Parses a query and refuses one that is too long or too deep, before the costly validation. */
function parseWithinLimits(source: string): DocumentNode {
  try {
    const document = parse(source, { maxTokens: MAX_QUERY_TOKENS });
    assertShallow(document);
    return document;
  } catch (error) {
    if (error instanceof RangeError)
      throw overLimit(400, 'query-depth-limit', 'The query is too deep', 'maxGraphqlDepth');
    if (!(error instanceof GraphQLError && error.message.includes('Parsing aborted'))) throw error;
    const what = `The length and depth of a query are limited to ${MAX_QUERY_TOKENS} tokens. Pass long values as variables.`;
    throw new Problem(400, 'query-length-limit', what);
  }
}

function refusing(check: () => void): void {
  try {
    check();
  } catch (error) {
    // Syntax errors and faulty variables are Apollo's to report.
    if (!(error instanceof Problem)) return;
    const refusal = toGraphqlError(error);
    throw Object.assign(refusal, { extensions: { ...refusal.extensions, http: { status: error.status } } });
  }
}

const limitsPlugin: ApolloServerPlugin = {
  requestDidStart: async () => ({
    didResolveOperation: async ({ schema, document, request }) =>
      refusing(() => assertAffordable(schema, document, request)),
  }),
};

/** For the HTTP route, where a refusal is a problem document. */
export function assertQueryWithinLimits(source: unknown): void {
  try {
    if (typeof source === 'string') parseWithinLimits(source);
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
  }
}

type Socket = Context<Record<string, unknown> | undefined, { request: IncomingMessage; socket: NodeJS.EventEmitter }>;

/** The key comes in the upgrade request or, from a browser, as the connection parameter `authorization`. */
function webSocketOptions(
  schema: GraphQLSchema,
  instanceOf: GraphqlContext['instanceOf'],
): ServerOptions<Socket['connectionParams'], Socket['extra']> {
  const ends = new WeakMap<Socket, Map<string, () => void>>();
  const end = (socket: Socket, id: string): void => {
    ends.get(socket)?.get(id)?.();
    ends.get(socket)?.delete(id);
  };
  return {
    onConnect: (socket) => void ends.set(socket, new Map()),
    async onSubscribe(socket, id, payload) {
      try {
        const { request } = socket.extra;
        const sent = socket.connectionParams?.authorization ?? socket.connectionParams?.Authorization;
        const headers = { authorization: typeof sent === 'string' ? sent : request.headers.authorization };
        const client = { headers, address: request.socket.remoteAddress };
        const call = await instanceOf(Gate).admit(client, (onEnd) => ends.get(socket)?.set(id, onEnd));
        assertAllowed('public', call.caller);
        const document = parseWithinLimits(payload.query);
        const errors = validate(schema, document);
        if (errors.length > 0) return errors;
        assertAffordable(schema, document, payload);
        const { operationName, variables } = payload;
        return { schema, document, operationName, variableValues: variables, contextValue: { call, instanceOf } };
      } catch (error) {
        return [toGraphqlError(error)];
      }
    },
    onNext: (_socket, _id, _payload, _args, { data, errors }) =>
      errors && { data, errors: errors.map((error) => toGraphqlError(error.originalError ?? error, error).toJSON()) },
    onComplete: (socket, id) => end(socket, id),
    onError: (socket, id) => end(socket, id),
    onClose: (socket) => ends.get(socket)?.forEach((_onEnd, id) => end(socket, id)),
  };
}

/** Apollo with no landing page and no reporting: nothing is fetched from or sent to anyone. */
export function graphqlOptions(modules: ModuleRef): ApolloDriverConfig {
  const schema = buildGraphqlSchema();
  const instanceOf: GraphqlContext['instanceOf'] = (provider) => modules.get(provider, { strict: false });
  const server = new WebSocketServer({
    path: GRAPHQL_PATH,
    noServer: true,
    maxPayload: settings().maxJsonMb * BYTES_PER_MB,
  });
  return {
    path: GRAPHQL_PATH,
    schema,
    graphiql: false,
    introspection: true,
    // Keys travel in a header and never in a cookie, so there is no request to forge.
    csrfPrevention: false,
    persistedQueries: false,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    autoTransformHttpErrors: false,
    context: ({ req }: { req: PreparedRequest }): GraphqlContext => ({ call: req.call, instanceOf }),
    formatError,
    plugins: [
      ApolloServerPluginUsageReportingDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginCacheControlDisabled(),
      limitsPlugin,
    ],
    subscriptions: { 'graphql-ws': { ...webSocketOptions(schema, instanceOf), server } as object },
  };
}
