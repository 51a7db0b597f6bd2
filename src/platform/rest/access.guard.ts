import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import type { Request } from 'express';
import { type AccessRule, assertAllowed, NOBODY } from '../access/caller.js';
import { type Call, createCall } from '../api/call.js';
import { Gate } from '../api/gate.js';
import { operationOf } from '../api/operation.js';
import { Problem } from '../problem.js';

/** Gives a request its call, and refuses it unless the caller meets the rule. */
export async function admitRequest(rule: AccessRule, gate: Gate, request: Request): Promise<void> {
  const { headers, ip: address, res: response } = request;
  const onEnd = (end: () => void): unknown => (response!.closed ? end() : response!.once('close', end));
  // Health checks must answer while the database, which holds the keys, is down.
  const call: Call =
    rule === 'anyone'
      ? createCall(NOBODY, new AbortController().signal, headers)
      : await gate.admit({ headers, address }, onEnd);
  Object.assign(request, { call });
  assertAllowed(rule, call.caller);
}

/** Applies a route's access rule before its body is read. A route without a rule is closed to all. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(private readonly gate: Gate) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const rule = operationOf(context.getHandler())?.access;
    if (!rule) throw new Problem(403, 'no-access-rule', 'This route declares no access rule.');
    await admitRequest(rule, this.gate, context.switchToHttp().getRequest());
    return true;
  }
}
