import { setTimeout as sleep } from 'node:timers/promises';
import { VERSION } from '../../vlbi/data/version.js';

/** What lets a server answer that a file is unchanged. */
export interface Validators {
  etag?: string | null;
  lastModified?: string | null;
}

export interface DownloadLimits {
  timeoutSeconds: number;
  retries: number;
  maxBytes: number;
  signal?: AbortSignal;
}

export interface Downloaded extends Validators {
  bytes: Buffer;
  /** Whether the reply marked its end, so that a connection closed early would have shown. */
  delimited: boolean;
}

export class DownloadError extends Error {
  constructor(
    message: string,
    /** Whether another attempt may do better. */
    readonly passing: boolean,
    readonly httpStatus?: number,
  ) {
    super(message);
  }
}

const FIRST_PAUSE_MS = 250;

async function readBody(response: Response, maxBytes: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let totalBytes = 0;
  for await (const chunk of response.body ?? []) {
    totalBytes += chunk.length;
    if (totalBytes > maxBytes)
      throw new DownloadError(`The file is larger than the limit of ${maxBytes} bytes.`, false);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function request(
  url: string,
  known: Validators,
  maxBytes: number,
  signal: AbortSignal,
): Promise<Downloaded | 'unchanged'> {
  const headers = {
    'user-agent': `Kalvi/${VERSION}`,
    ...(known.etag && { 'if-none-match': known.etag }),
    ...(known.lastModified && { 'if-modified-since': known.lastModified }),
  };
  const response = await fetch(url, { headers, signal });
  const { status } = response;
  if (status === 304 && (known.etag || known.lastModified)) return 'unchanged';
  if (status !== 200) {
    await response.body?.cancel();
    throw new DownloadError(
      `The server answered ${status}.`,
      status >= 500 || status === 408 || status === 429,
      status,
    );
  }
  return {
    bytes: await readBody(response, maxBytes),
    delimited: response.headers.has('content-length') || response.headers.has('transfer-encoding'),
    etag: response.headers.get('etag'),
    lastModified: response.headers.get('last-modified'),
  };
}

function explain(error: unknown, timeoutSeconds: number): DownloadError {
  if (error instanceof DownloadError) return error;
  const { name, message, cause } = error as Error & { cause?: Error };
  if (name === 'TimeoutError') return new DownloadError(`The download took more than ${timeoutSeconds} s.`, true);
  const what = message === 'terminated' ? 'The download was cut off' : 'The request failed';
  return new DownloadError(`${what} (${cause?.message || message}).`, true);
}

/** Tries again after passing trouble, with pauses that double. */
export async function download(
  url: string,
  known: Validators,
  limits: DownloadLimits,
): Promise<Downloaded | 'unchanged'> {
  const { timeoutSeconds, retries, maxBytes, signal } = limits;
  for (let attempt = 0; ; attempt++) {
    const timeout = AbortSignal.timeout(Math.round(1000 * timeoutSeconds));
    try {
      return await request(url, known, maxBytes, signal ? AbortSignal.any([signal, timeout]) : timeout);
    } catch (thrown) {
      signal?.throwIfAborted();
      const error = explain(timeout.aborted ? timeout.reason : thrown, timeoutSeconds);
      if (!error.passing || attempt >= retries) throw error;
      await sleep(FIRST_PAUSE_MS * 2 ** attempt, undefined, { signal });
    }
  }
}
