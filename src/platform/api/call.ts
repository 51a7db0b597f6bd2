import type { IncomingHttpHeaders } from 'node:http';
import DataLoader from 'dataloader';
import type { Caller } from '../access/caller.js';

export interface Upload {
  bytes: Buffer;
  /** Without folders or control characters. */
  fileName?: string;
  /** The media type without its parameters. */
  contentType?: string;
}

/** One call of an operation, over REST or GraphQL. */
export interface Call {
  caller: Caller;
  /** Aborts when the client goes away or the service stops. */
  signal: AbortSignal;
  headers: IncomingHttpHeaders;
  /** The input as it was sent, without defaults. */
  given: Record<string, unknown>;
  /** The file, for an operation that declares `upload`. */
  upload?: Upload;
  /** Set these to change the REST reply. */
  reply: { status?: number; headers: Record<string, string> };
  /** Gathers the keys that one request asks for under this name, and fetches their values together, in order. */
  batch<K, V>(name: string, key: K, fetch: (keys: readonly K[]) => Promise<V[]>): Promise<V>;
}

export function createCall(caller: Caller, signal: AbortSignal, headers: IncomingHttpHeaders): Call {
  const loaders = new Map<string, unknown>();
  return {
    caller,
    signal,
    headers,
    given: {},
    reply: { headers: {} },
    batch<K, V>(name: string, key: K, fetch: (keys: readonly K[]) => Promise<V[]>) {
      // Nothing is cached, since a subscription's call outlives changes to the data.
      if (!loaders.has(name)) loaders.set(name, new DataLoader(fetch, { cache: false }));
      return (loaders.get(name) as DataLoader<K, V>).load(key);
    },
  };
}
