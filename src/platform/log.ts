import { AsyncLocalStorage } from 'node:async_hooks';
import { destination, pino, stdTimeFunctions } from 'pino';
import { settings } from './settings.js';

interface LogContext {
  requestId?: string;
  jobId?: string;
}

const context = new AsyncLocalStorage<LogContext>();

/** Errors of the database driver carry the statement's parameters, so only these fields are written. */
const describeError = (error: Error & { code?: string }): object => ({
  type: error?.name,
  code: error?.code,
  message: error?.message ?? String(error),
  stack: error?.stack,
});

/** One JSON object a line on standard error, with the id of the request or job at hand. */
export const log = pino(
  {
    level: settings().logLevel,
    timestamp: stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
    serializers: { err: describeError },
    mixin: () => ({ ...context.getStore() }),
  },
  destination({ fd: 2, sync: true }),
);

export const withLogContext = <T>(fields: LogContext, work: () => T): T => context.run(fields, work);
