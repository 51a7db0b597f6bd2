import { once } from 'node:events';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Response } from 'express';
import { type Download, safeFileName } from '../api/download.js';
import type { OperationSpec } from '../api/operation.js';
import { project } from './project.js';
import { log } from '../log.js';
import { Problem, type ProblemDocument, toProblemDocument } from '../problem.js';

const KEEP_ALIVE_MS = 15_000;

/** The problem document for a client. What the client did not cause is logged. */
export function reportProblem(err: unknown): ProblemDocument {
  const problem = toProblemDocument(err);
  if (problem.status >= 500 && !(err instanceof Problem)) log.error({ err }, 'A request failed');
  return problem;
}

/** For GraphQL clients, the document also has the `errors` that they look for. */
export function sendProblem(response: Response, error: unknown, client: 'rest' | 'graphql' = 'rest'): void {
  const problem = reportProblem(error);
  if (response.headersSent) return void response.destroy();
  for (const header of ['ETag', 'Content-Disposition']) response.removeHeader(header);
  if (problem.status === 401) response.set('WWW-Authenticate', 'Bearer');
  if (problem.status === 429 || problem.status === 503) {
    response.set('Retry-After', String((error as Problem).retryAfterSeconds ?? 1));
  }
  const requestId = response.get('X-Request-Id');
  response.status(problem.status);
  if (client === 'rest') return void response.type('application/problem+json').json({ ...problem, requestId });
  const { detail: message, code, status } = problem;
  response.json({ ...problem, requestId, errors: [{ message, extensions: { code, status } }] });
}

export async function sendDownload(response: Response, { content, options }: Download): Promise<void> {
  if (options.etag) {
    const etag = `"${options.etag}"`;
    response.set('ETag', etag);
    const held = response.req.headers['if-none-match']?.split(',').map((tag) => tag.trim().replace(/^W\//, ''));
    if (held?.includes(etag)) return void response.status(304).end();
  }
  const body = typeof content === 'function' ? await content() : content;
  if (options.fileName) response.attachment(safeFileName(options.fileName));
  response.type(options.contentType);
  if (typeof body === 'string' || body instanceof Uint8Array) return void response.send(body);
  await pipeline(Readable.from(body), response).catch((error) => {
    if (error.code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
  });
}

/** Sends server-sent events. An error in mid-stream becomes a last event named `error`. */
export async function sendEvents(
  response: Response,
  events: AsyncIterable<unknown>,
  spec: OperationSpec,
  signal: AbortSignal,
): Promise<void> {
  response.writeHead(200, {
    'Content-Type': 'text/event-stream',
    'Cache-Control': 'no-store',
    'X-Accel-Buffering': 'no',
  });
  response.write(': open\n\n');
  const keepAlive = setInterval(() => response.write(': keep-alive\n\n'), KEEP_ALIVE_MS);
  try {
    for await (const item of events) {
      const { name, id } = spec.event?.(item as never) ?? {};
      const labels = (name ? `event: ${name}\n` : '') + (id === undefined ? '' : `id: ${id}\n`);
      const data = JSON.stringify(project(spec.output!, item));
      if (!response.write(`${labels}data: ${data}\n\n`)) await once(response, 'drain', { signal });
    }
  } catch (error) {
    if (!signal.aborted) response.write(`event: error\ndata: ${JSON.stringify(reportProblem(error))}\n\n`);
  } finally {
    clearInterval(keepAlive);
    response.end();
  }
}
