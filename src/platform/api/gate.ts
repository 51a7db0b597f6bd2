import { Injectable } from '@nestjs/common';
import { RateLimiterMemory, RateLimiterRes } from 'rate-limiter-flexible';
import { type AccessRule, assertAllowed, Authenticator, type Caller } from '../access/caller.js';
import { refusedRequests } from '../metrics.js';
import { overLimit, Problem } from '../problem.js';
import { settings } from '../settings.js';
import { type Call, createCall } from './call.js';

/** What work fails with when its call ends. It is no fault of the service, and a client may send again. */
const CALL_ENDED = new Problem(503, 'unavailable', 'The service is stopping, or the client has gone.');

export interface Client {
  headers: Call['headers'];
  address: string | undefined;
}

/** The one way in for REST, GraphQL and WebSocket: it identifies callers, limits their rate, and ends their calls. */
@Injectable()
export class Gate {
  private readonly limiter = new RateLimiterMemory({ points: settings().maxRequestsPerMinute, duration: 60 });
  private readonly openCalls = new Set<AbortController>();

  constructor(private readonly authenticator: Authenticator) {}

  /** `onEnd` is given the function to call when the client has gone. */
  async admit({ headers, address }: Client, onEnd: (end: () => void) => void): Promise<Call> {
    const controller = new AbortController();
    this.openCalls.add(controller);
    onEnd(() => {
      this.openCalls.delete(controller);
      controller.abort(CALL_ENDED);
    });
    let caller: Caller | undefined;
    try {
      caller = await this.authenticator.identify(headers.authorization);
      return createCall(caller, controller.signal, headers);
    } finally {
      await this.countRequest(caller?.keyId ?? `address ${address}`);
    }
  }

  /** Passes events on for as long as the key stays good, since a stream can outlive its revocation. */
  async *whileAllowed<T>(events: AsyncIterable<T>, rule: AccessRule, call: Call): AsyncGenerator<T> {
    for await (const event of events) {
      assertAllowed(rule, await this.authenticator.identify(call.headers.authorization));
      yield event;
    }
  }

  /** Ends event streams and long waits. */
  endOpenCalls(): void {
    for (const controller of this.openCalls) controller.abort(CALL_ENDED);
  }

  private async countRequest(client: string): Promise<void> {
    try {
      await this.limiter.consume(client);
    } catch (refusal) {
      if (!(refusal instanceof RateLimiterRes)) throw refusal;
      refusedRequests.inc();
      const what = `The request rate is limited to ${settings().maxRequestsPerMinute} a minute`;
      const problem = overLimit(429, 'rate-limit', what, 'maxRequestsPerMinute');
      problem.retryAfterSeconds = Math.ceil(refusal.msBeforeNext / 1000);
      throw problem;
    }
  }
}
