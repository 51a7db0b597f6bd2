import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { Request } from 'express';
import { Problem } from '../problem.js';
import { sendProblem } from './reply.js';

/** The router and the file server refuse in their own terms. */
function fromFramework(error: unknown, request: Request): unknown {
  if (error instanceof Problem || !(error instanceof Error)) return error;
  const status = error instanceof HttpException ? error.getStatus() : (error as { status?: number }).status;
  if (status === 404) {
    return new Problem(404, 'no-such-route', `There is no ${request.method} ${request.path}. The routes are at /docs.`);
  }
  return status && status >= 400 && status < 500 ? new Problem(status, 'bad-request', error.message) : error;
}

@Catch()
export class ProblemFilter implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost): void {
    const request = host.switchToHttp().getRequest<Request>();
    sendProblem(request.res!, fromFramework(error, request));
  }
}
