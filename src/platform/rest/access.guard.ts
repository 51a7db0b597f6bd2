import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import type { Request } from 'express';
import { assertAllowed, NOBODY } from '../access/caller.js';
import { type Call, createCall } from '../api/call.js';
import { Gate } from '../api/gate.js';
import { operationOf, type PreparedRequest } from '../api/operation.js';
import { Problem } from '../problem.js';

export const admitRequest = (gate: Gate, request: Request): Promise<Call> =>
  gate.admit({ headers: request.headers, address: request.ip }, (end) =>
    request.res!.closed ? end() : request.res!.once('close', end),
  );

/** Applies a route's access rule before its body is read. A route without a rule is closed to all. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(private readonly gate: Gate) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<Request & PreparedRequest>();
    const rule = operationOf(context.getHandler())?.access;
    if (!rule) throw new Problem(403, 'no-access-rule', 'This route declares no access rule.');
    // Health checks must answer while the database, which holds the keys, is down.
    request.call =
      rule === 'anyone'
        ? createCall(NOBODY, new AbortController().signal, request.headers)
        : await admitRequest(this.gate, request);
    assertAllowed(rule, request.call.caller);
    return true;
  }
}
