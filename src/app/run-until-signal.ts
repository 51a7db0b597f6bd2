import { openDatabase } from '../platform/database/open-database.js';
import { log } from '../platform/log.js';
import type { ServiceRole } from '../platform/service-role.js';
import type { RunningService } from './run-service.js';

const SIGNALS = ['SIGTERM', 'SIGINT', 'SIGHUP'] as const;

/** Runs the service until it is told to stop, and ends the process, since a failed start can leave connections open. */
export async function runUntilSignal(
  role: ServiceRole,
  onFailure: (error: unknown) => void,
  onReady: (service: RunningService) => void,
): Promise<never> {
  // The handlers stay: npm passes on a Ctrl-C that the terminal has already sent, and that must not cut the stop short.
  const signal = new Promise((resolve) => SIGNALS.forEach((name) => process.on(name, () => resolve(name))));
  process.on('unhandledRejection', (err) => log.error({ err }, 'A background task failed'));
  // Otherwise graphql-js checks each of its type tests for a second copy of itself, which slows every query.
  process.env.NODE_ENV ??= 'production';
  // The modules load while the database starts.
  const loading = import('./run-service.js');
  const database = await openDatabase(role.servesApi ? 'start' : 'join');
  let status = 0;
  try {
    const { runService } = await loading;
    const service = await runService(database, role);
    onReady(service);
    log.info({ signal: await signal }, 'Stopping');
    await service.stop();
  } catch (err) {
    log.debug({ err }, 'The service failed');
    onFailure(err);
    status = 1;
  }
  await database.close();
  process.exit(status);
}
