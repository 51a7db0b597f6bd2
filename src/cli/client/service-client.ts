import { setTimeout as sleep } from 'node:timers/promises';
import type { ProblemDocument } from '../../platform/problem.js';
import { InputError, type InputPosition } from '../../vlbi/data/diagnostics.js';
import { CommandError } from '../offline/output.js';
import { type ClientFlags, DEFAULT_URL } from './flags.js';

/** Query parameters. Undefined ones are left out, and a list repeats its name. */
export type Query = Record<string, string | number | boolean | string[] | undefined>;

export interface SendOptions {
  query?: Query;
  /** The request has no further effect if it arrives twice, so it is sent again after a passing fault. */
  repeatable?: boolean;
}

/** The service refused, or did not answer; then `status` is undefined. */
export class ServiceError extends CommandError {
  constructor(
    code: string,
    message: string,
    readonly status?: number,
    position?: InputPosition,
  ) {
    super(code, message, position);
  }
}

/** Together long enough for a service to restart. */
const RETRY_DELAYS_S = [0.5, 1, 2, 4, 8, 15, 30];
const PASSING_STATUSES = [429, 502, 503, 504];
const LONGEST_PAGE = 1000;

const NETWORK_REASONS: Record<string, string | undefined> = {
  ECONNREFUSED: 'nothing listens there',
  ENOTFOUND: 'the host is not known',
  EAI_AGAIN: 'the host is not known',
  ECONNRESET: 'the connection was broken off',
  UND_ERR_SOCKET: 'the connection was broken off',
  ERR_SSL_WRONG_VERSION_NUMBER: 'it does not speak HTTPS',
};

/** A path of the API with each value as one segment, whatever it holds. */
export const route = (parts: TemplateStringsArray, ...values: string[]): string =>
  String.raw(parts, ...values.map(encodeURIComponent));

export function toServiceError(problem: ProblemDocument): ServiceError {
  const { code, detail, status, file, line, byteOffset, field } = problem;
  const hint = status === 401 ? ' Give your key by --key or KALVI_KEY.' : '';
  return new ServiceError(code, detail + hint, status, { file, line, byteOffset, field });
}

/** Undefined if the service has no such thing for this caller. */
export function unlessMissing<T>(reply: Promise<T>): Promise<T | undefined> {
  return reply.catch((error: unknown) => {
    if (error instanceof ServiceError && error.code === 'not-found') return undefined;
    throw error;
  });
}

function baseUrl(given: string): string {
  const text = given.trim() || DEFAULT_URL;
  const url = URL.parse(text.includes('://') ? text : `http://${text}`);
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new InputError('invalid-option', `Expected an address such as ${DEFAULT_URL}.`, { field: '--url' });
  }
  return url.origin + url.pathname.replace(/\/+$/, '');
}

function authorization(key = ''): Record<string, string> {
  if (!key.trim()) return {};
  if (/^[!-~]+$/.test(key.trim())) return { authorization: `Bearer ${key.trim()}` };
  throw new InputError('invalid-option', 'A key holds only ASCII characters, and no blanks.', { field: '--key' });
}

function parseJson(bytes: Buffer): unknown {
  try {
    return JSON.parse(bytes.toString());
  } catch {
    return undefined;
  }
}

/** The REST API of one service, with one key or none. Every failure is a ServiceError, worded for the user. */
export class ServiceClient {
  readonly url: string;
  private readonly authorization: Record<string, string>;
  private hasAnswered = false;

  constructor({ url, key }: Pick<ClientFlags, 'url' | 'key'>) {
    this.url = baseUrl(url);
    this.authorization = authorization(key);
  }

  get hasKey(): boolean {
    return 'authorization' in this.authorization;
  }

  async get<T>(path: string, query?: Query): Promise<T> {
    return this.asJson(await this.download(path, query));
  }

  download(path: string, query?: Query): Promise<Buffer> {
    return this.send(path, { method: 'GET' }, { query, repeatable: true });
  }

  /** Bytes and text are sent as they are, anything else as JSON. */
  async post<T>(path: string, body: object | string = {}, options: SendOptions = {}): Promise<T> {
    const isRaw = typeof body === 'string' || body instanceof Uint8Array;
    const headers = { 'content-type': isRaw ? 'application/octet-stream' : 'application/json' };
    const request = { method: 'POST', headers, body: isRaw ? (body as string) : JSON.stringify(body) };
    return this.asJson(await this.send(path, request, options));
  }

  /** The first items of a list, over as many pages as that takes. */
  async list<T>(path: string, query: Query, count: number): Promise<T[]> {
    const items: T[] = [];
    let cursor: string | undefined;
    do {
      const limit = Math.min(count - items.length, LONGEST_PAGE);
      const page = await this.get<{ items: T[]; nextCursor: string | null }>(path, { ...query, limit, cursor });
      items.push(...page.items);
      cursor = page.nextCursor ?? undefined;
    } while (cursor && items.length < count);
    return items;
  }

  private async send(path: string, request: RequestInit, { query = {}, repeatable }: SendOptions): Promise<Buffer> {
    const url = new URL(this.url + path);
    for (const [name, values] of Object.entries(query)) {
      for (const value of [values ?? []].flat()) url.searchParams.append(name, String(value));
    }
    for (const delayS of RETRY_DELAYS_S) {
      try {
        return await this.sendOnce(url, request);
      } catch (error) {
        if (!this.isWorthRepeating(error as ServiceError, repeatable)) throw error;
        await sleep(delayS * 1000);
      }
    }
    return this.sendOnce(url, request);
  }

  /** A service that has never answered is more likely a wrong address than a restart. */
  private isWorthRepeating({ status }: ServiceError, repeatable = false): boolean {
    if (status === 429) return true;
    return repeatable && this.hasAnswered && (status === undefined || PASSING_STATUSES.includes(status));
  }

  private async sendOnce(url: URL, request: RequestInit): Promise<Buffer> {
    const headers = { ...request.headers, ...this.authorization };
    let response: Response, bytes: Buffer;
    try {
      // Following a redirect would turn a POST into a GET.
      response = await fetch(url, { ...request, headers, redirect: 'manual' });
      bytes = Buffer.from(await response.arrayBuffer());
    } catch (error) {
      throw this.unreachable(error as Error);
    }
    if (!response.ok) throw this.refusal(response, bytes);
    this.hasAnswered = true;
    return bytes;
  }

  private unreachable(error: Error): ServiceError {
    const { code = '', message } = (error.cause ?? error) as NodeJS.ErrnoException;
    const advice = this.hasAnswered ? '' : ' Start it with "kalvi serve", or give its address by --url or KALVI_URL.';
    const reason = NETWORK_REASONS[code] ?? (message || code);
    return new ServiceError('unreachable', `The service at ${this.url} does not answer: ${reason}.${advice}`);
  }

  private refusal({ status, statusText, headers }: Response, bytes: Buffer): ServiceError {
    const problem = parseJson(bytes) as Partial<ProblemDocument> | undefined;
    if (problem?.code && problem.detail) return toServiceError({ ...(problem as ProblemDocument), status });
    const target = headers.has('location') ? ` and points to ${headers.get('location')}` : '';
    return this.unexpected(`answers ${`${status} ${statusText}`.trim()}${target}`, status);
  }

  private asJson<T>(bytes: Buffer): T {
    const value = parseJson(bytes);
    if (typeof value === 'object' && value) return value as T;
    throw this.unexpected('does not answer in JSON', 200);
  }

  private unexpected(what: string, status: number): ServiceError {
    return new ServiceError('unexpected-reply', `${this.url} ${what}. Is it the address of a Kalvi service?`, status);
  }
}
