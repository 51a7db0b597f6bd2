import type { Server } from 'node:http';
import { fileURLToPath } from 'node:url';
import { ApolloDriver, type ApolloDriverConfig } from '@nestjs/apollo';
import type { DynamicModule } from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_INTERCEPTOR, ModuleRef, NestFactory } from '@nestjs/core';
import { GraphQLModule } from '@nestjs/graphql';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import type { RequestHandler } from 'express';
import { Gate } from '../platform/api/gate.js';
import { assertQueryWithinLimits, GRAPHQL_PATH, graphqlOptions } from '../platform/graphql/server-options.js';
import { settings } from '../platform/index.js';
import { AccessGuard, admitRequest } from '../platform/rest/access.guard.js';
import { observeRequest } from '../platform/rest/observe-request.js';
import { buildOpenApi } from '../platform/rest/openapi.js';
import { OperationInterceptor } from '../platform/rest/operation.interceptor.js';
import { ProblemFilter } from '../platform/rest/problem.filter.js';
import { sendProblem } from '../platform/rest/reply.js';
import { readJsonBody } from '../platform/rest/request-body.js';
import { NEST_OPTIONS } from './nest-options.js';

/** Longer than clients and proxies keep an idle connection, so that it is never closed under a request. */
const KEEP_ALIVE_MS = 65_000;

const prepareGraphqlRequest =
  (gate: Gate): RequestHandler =>
  async (request, response, next) => {
    try {
      await admitRequest('public', gate, request);
      request.body = await readJsonBody(request);
      for (const query of [request.body.query, request.query.query]) assertQueryWithinLimits(query);
    } catch (error) {
      return sendProblem(response, error, 'graphql');
    }
    request.headers['content-type'] = 'application/json';
    next();
  };

function servePages(app: NestExpressApplication): void {
  let document: object | undefined;
  SwaggerModule.setup('docs', app, () => (document ??= buildOpenApi()) as OpenAPIObject, {
    jsonDocumentUrl: 'openapi.json',
    raw: ['json'],
    customSiteTitle: 'Kalvi API',
    // Swagger UI would otherwise send the document's address to an outside validator.
    swaggerOptions: { validatorUrl: null, docExpansion: 'list' },
  });
  app.useStaticAssets(fileURLToPath(new URL('../console/', import.meta.url)), { prefix: '/console' });
  app
    .getHttpAdapter()
    .getInstance()
    .get('/', (_request, response) => response.redirect('console/'));
}

/** The application with REST, GraphQL, the API's documentation and the console. */
export async function createHttpApp(root: DynamicModule): Promise<NestExpressApplication> {
  const graphql = GraphQLModule.forRootAsync<ApolloDriverConfig>({
    driver: ApolloDriver,
    inject: [ModuleRef],
    useFactory: graphqlOptions,
  });
  const providers = [
    { provide: APP_GUARD, useClass: AccessGuard },
    { provide: APP_INTERCEPTOR, useClass: OperationInterceptor },
    { provide: APP_FILTER, useClass: ProblemFilter },
  ];
  const app = await NestFactory.create<NestExpressApplication>(
    { ...root, imports: [...root.imports!, graphql], providers },
    { ...NEST_OPTIONS, bodyParser: false },
  );
  app.disable('x-powered-by');
  app.set('trust proxy', settings().trustedProxies);
  app.use(observeRequest);
  app.use(GRAPHQL_PATH, prepareGraphqlRequest(app.get(Gate)));
  servePages(app);
  const server: Server = app.getHttpServer();
  server.keepAliveTimeout = KEEP_ALIVE_MS;
  // A client that asks first is told to go on only once its key and the size of its upload have passed.
  server.on('checkContinue', (request, response) => server.emit('request', request, response));
  return app;
}
