import type { LoggerService } from '@nestjs/common';
import { log } from '../platform/index.js';

const logger: LoggerService = {
  log: (message) => log.debug(String(message)),
  warn: (message) => log.warn(String(message)),
  error: (message) => log.error(String(message)),
};

/** Nest logs through our logger, and throws where it would end the process. */
export const NEST_OPTIONS = { logger, abortOnError: false };
