import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';

export type Answer = string | Uint8Array | ((request: IncomingMessage, response: ServerResponse) => void);

/** A provider of products on loopback. A path's answers are used in turn, and the last of them from then on. */
export async function startProvider() {
  const answers = new Map<string, Answer[]>();
  const requests: IncomingMessage[] = [];
  const server = createServer((request, response) => {
    requests.push(request);
    const queue = answers.get(request.url!) ?? [];
    const answer = queue.length > 1 ? queue.shift() : queue[0];
    if (typeof answer === 'function') answer(request, response);
    else response.writeHead(answer === undefined ? 404 : 200).end(answer);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests,
    serve: (path: string, ...inTurn: Answer[]) => void answers.set(path, inTurn),
    stop: () => server.close().closeAllConnections(),
  };
}

export type Provider = Awaited<ReturnType<typeof startProvider>>;

/** Answers 304 to a client that has this version. */
export const withEtag =
  (content: string, etag: string): Answer =>
  (request, response) =>
    request.headers['if-none-match'] === etag
      ? response.writeHead(304).end()
      : response.writeHead(200, { etag }).end(content);
