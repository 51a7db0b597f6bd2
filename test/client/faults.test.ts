// Faults that a sound service does not show on demand, from a stand-in on loopback.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from '@jest/globals';
import { submitJob } from '../../src/cli/client/jobs.js';
import { ServiceClient } from '../../src/cli/client/service-client.js';
import { contentHash } from '../../src/platform/content-hash.js';
import { environmentWith, KALVI, runKalvi } from '../support/processes.js';

type Answer = (response: ServerResponse, url: URL, body: string) => unknown;

let answer: Answer;
let url: string;
const service = createServer(async (request, response) =>
  answer(response, new URL(request.url!, url), (await request.toArray()).join('')),
);

async function listen(server = service) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

beforeAll(async () => void (url = await listen()));
afterAll(() => void service.close().closeAllConnections());

describe('the client', () => {
  it('says where nothing listens', async () => {
    const gone = createServer();
    const address = await listen(gone);
    await once(gone.close(), 'close');
    const { status, stdout, stderr } = await runKalvi(['jobs', '--json', '--url', address.replace('http://', '')]);
    expect([status, JSON.parse(stdout).error.code]).toEqual([1, 'unreachable']);
    expect(stderr).toMatch(new RegExp(`^kalvi: The service at ${address} does not answer: nothing listens.*\n$`));
  });

  it.each<[string, Answer, RegExp]>([
    ['a web page', (response) => response.end('<html>'), /does not answer in JSON/],
    ['an error page', (response) => response.writeHead(404).end('<html>'), /answers 404 Not Found/],
    ['a redirect', (response) => response.writeHead(301, { location: '/new' }).end(), /points to \/new/],
  ])('does not take %s for the service', async (_what, reply, message) => {
    answer = reply;
    await expect(new ServiceClient({ url }).get('/v1/jobs')).rejects.toThrow(message);
  });

  it('refuses an address or a key that cannot be sent, without showing the key', () => {
    expect(() => new ServiceClient({ url: 'ftp://127.0.0.1' })).toThrow(/^--url: Expected an address/);
    expect(() => new ServiceClient({ url, key: 'secret\nkey' })).toThrow(/^--key: (?!.*secret)/);
  });

  it('sends a job again under the same idempotency key when the reply is lost, but no other POST', async () => {
    const client = new ServiceClient({ url });
    const bodies: string[] = [];
    answer = (response, _url, body) => (body && bodies.push(body) !== 2 ? response.destroy() : response.end('{}'));
    await client.get('/health');
    await submitJob(client, { type: 'solve' });
    expect(bodies).toEqual([expect.stringContaining('idempotencyKey'), bodies[0]]);
    await expect(client.post('/v1/keys')).rejects.toThrow(/broken off/);
    expect(bodies).toHaveLength(3);
  });

  it('follows a list over its pages, below the path of a proxy', async () => {
    answer = (response, { pathname, searchParams }) => {
      const page = Number(searchParams.get('cursor'));
      response.end(JSON.stringify({ items: [`${pathname} ${page}`], nextCursor: String(page + 1) }));
    };
    const items = await new ServiceClient({ url: `${url}/kalvi/` }).list('/v1/jobs', {}, 2);
    expect(items).toEqual(['/kalvi/v1/jobs 0', '/kalvi/v1/jobs 1']);
  });
});

describe('pull', () => {
  let root: string;
  let mirror: string;
  beforeEach(() => void (mirror = join((root = mkdtempSync(join(tmpdir(), 'kalvi-pull-'))), 'mirror')));
  afterEach(() => rmSync(root, { recursive: true }));

  const item = (id: string, fileName = `${id}.snx`, ownerId = 'ada') => ({
    id,
    fileName,
    ownerId,
    origin: 'solution',
    sha256: contentHash(`text of ${id}`),
  });

  /** A feed with two items on a page. */
  function serve(items: object[], faults: Record<string, (response: ServerResponse) => unknown> = {}) {
    answer = (response, { pathname, searchParams }) => {
      const id = pathname.split('/')[3];
      if (id !== 'changes') return id in faults ? faults[id](response) : response.end(`text of ${id}`);
      const from = Number(searchParams.get('cursor'));
      const to = Math.min(from + 2, items.length);
      response.end(JSON.stringify({ items: items.slice(from, to), cursor: String(to), more: to < items.length }));
    };
  }

  async function pull() {
    const { status, stdout } = await runKalvi(['pull', mirror, '--url', url, '--json']);
    return [status, ...JSON.parse(stdout).files.map((file) => `${file.id} ${file.error?.code ?? file.status}`)];
  }

  const read = (path: string) => readFileSync(join(mirror, path), 'utf8');

  it('keeps no damaged download, goes on, and comes back for it', async () => {
    const items = ['a', 'b', 'c', 'd', 'e'].map((id) => item(id));
    const gone = (response: ServerResponse) => response.writeHead(404).end('{"code": "not-found", "detail": "Gone."}');
    serve(items, { b: gone, c: (response) => response.end('text of') });
    expect(await pull()).toEqual([1, 'a new', 'b withdrawn', 'c checksum-mismatch', 'd new', 'e new']);
    expect(readdirSync(mirror).sort()).toEqual(['.kalvi-pull.json', 'SHA256SUMS', 'a.snx', 'd.snx', 'e.snx']);
    serve(items);
    expect(await pull()).toEqual([0, 'c new', 'd unchanged', 'e unchanged']);
  });

  it('finishes what a killed run began', async () => {
    const items = ['a', 'b', 'c', 'd'].map((id) => item(id));
    serve(items, { d: (response) => response.write('text', () => child.kill('SIGKILL')) });
    const child = spawn(process.execPath, [KALVI, 'pull', mirror, '--url', url], { env: environmentWith({}) });
    await once(child, 'exit');
    serve(items);
    expect(await pull()).toEqual([0, 'c unchanged', 'd new']);
    expect(read('SHA256SUMS')).toBe(items.map(({ sha256, fileName }) => `${sha256}  ${fileName}\n`).join(''));
  });

  it('writes only SINEX names inside the folder', async () => {
    const names = ['../up.snx', join(root, 'absolute.snx'), '..\\up.snx', '.kalvi-pull.json', 'SHA256SUMS'];
    serve(names.map((name) => item('a', name)));
    expect(await pull()).toEqual([1, ...names.map(() => 'a unsafe-path')]);
    expect([readdirSync(root), read('SHA256SUMS')]).toEqual([['mirror'], '']);
  });

  it("overwrites neither the user's file nor a namesake, also when its record is damaged", async () => {
    mkdirSync(mirror);
    writeFileSync(join(mirror, 'x.snx'), 'mine');
    serve([item('a', 'x.snx'), item('b', 'x.snx', 'ben')]);
    expect(await pull()).toEqual([0, 'a new', 'b new']);
    writeFileSync(join(mirror, '.kalvi-pull.json'), '{"version": 1, "curs');
    expect(await pull()).toEqual([0, 'a unchanged', 'b unchanged']);
    expect(['x.snx', '2/x.snx', '3/x.snx'].map(read)).toEqual(['mine', 'text of a', 'text of b']);
  });
});
