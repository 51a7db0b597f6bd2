import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type DynamicModule, type INestApplicationContext, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { collectDefaultMetrics } from 'prom-client';
import { KeysService } from '../auth/keys.service.js';
import { JobDispatcher } from '../jobs/job-dispatcher.js';
import { JobQueue } from '../jobs/job-queue.js';
import { JobWorker } from '../jobs/job-worker.js';
import { Gate } from '../platform/api/gate.js';
import { migrate } from '../platform/database/data-source.js';
import type { OpenDatabase } from '../platform/database/open-database.js';
import { log, ServiceRole, settings } from '../platform/index.js';
import { metrics } from '../platform/metrics.js';
import { PlatformModule } from '../platform/platform.module.js';
import { succeedsWithin } from '../platform/waiting.js';
import { solveExampleSession } from './example-session.js';
import { importFeatureModules } from './feature-modules.js';
import { NEST_OPTIONS } from './nest-options.js';
import { createWorkerMonitor } from './worker-monitor.js';

const CLOSE_STEP_MS = 3000;

@Module({})
class AppModule {}

export interface RunningService {
  /** Where it listens. */
  url?: string;
  /** Only when it has just been made. */
  newAdminKey?: string;
  /** Finishes or hands back running jobs, and closes everything but the database. */
  stop(): Promise<void>;
}

async function listen(server: Server, port: number): Promise<string> {
  const { host } = settings();
  await once(server.listen(port, host), 'listening').catch((error) => {
    if (error.code !== 'EADDRINUSE') throw error;
    throw new Error(`Port ${port} on ${host} is in use. Choose another: KALVI_PORT, or --port for a worker.`);
  });
  return `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
}

/** No step may hang the rest, though the database or Redis be gone. */
async function stop(app: INestApplicationContext): Promise<void> {
  await app.get(JobWorker).drain();
  app.get(JobDispatcher).stop();
  app.get(Gate).endOpenCalls();
  await succeedsWithin(CLOSE_STEP_MS, app.close());
  await succeedsWithin(CLOSE_STEP_MS, app.get(JobQueue).close());
}

export async function runService({ database }: OpenDatabase, role: ServiceRole): Promise<RunningService> {
  await migrate(database);
  collectDefaultMetrics({ register: metrics });
  const root: DynamicModule = {
    module: AppModule,
    imports: [PlatformModule.on(database, role), ...(await importFeatureModules())],
  };
  const http = role.servesApi ? await (await import('./http-app.js')).createHttpApp(root) : undefined;
  const app = http ?? (await NestFactory.createApplicationContext(root, NEST_OPTIONS));
  const server: Server = http ? (await http.init()).getHttpServer() : createWorkerMonitor(app);
  const url = role.port === undefined ? undefined : await listen(server, role.port);
  const newAdminKey = http && (await app.get(KeysService).ensureAdminKey());
  if (role.concurrentJobs > 0) app.get(JobWorker).start(role.concurrentJobs);
  if (http && settings().exampleSession) {
    solveExampleSession(app).catch((err) => log.warn({ err }, 'The example session could not be made'));
  }
  log.info({ url, concurrentJobs: role.concurrentJobs, queue: settings().redisUrl ? 'redis' : 'postgres' }, 'Started');
  return { url, newAdminKey, stop: () => stop(app) };
}
