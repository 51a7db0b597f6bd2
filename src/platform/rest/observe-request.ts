import { randomUUID } from 'node:crypto';
import type { NextFunction, Request, Response } from 'express';
import type { PreparedRequest } from '../api/operation.js';
import { log, withLogContext } from '../log.js';
import { requestSeconds } from '../metrics.js';

/** Gives a request its id, then logs and times it. Headers and query strings are never logged. */
export function observeRequest(request: Request, response: Response, next: NextFunction): void {
  const offered = request.get('X-Request-Id');
  const requestId = offered && /^[\w.-]{1,64}$/.test(offered) ? offered : randomUUID();
  const { method, path } = request;
  const stopTimer = requestSeconds.startTimer();
  response.set({ 'X-Request-Id': requestId, 'X-Content-Type-Options': 'nosniff' });
  response.once('close', () => {
    const status = response.statusCode;
    const seconds = stopTimer({ method, route: request.route?.path ?? 'other', status });
    const keyId = (request as Request & Partial<PreparedRequest>).call?.caller.keyId;
    const routine = /^\/(health|metrics|console|docs)/.test(path) && status < 400;
    log[routine ? 'debug' : 'info'](
      { requestId, method, path, status, ms: Math.round(seconds * 1000), keyId },
      'Request',
    );
  });
  withLogContext({ requestId }, next);
}
