import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { getIntrospectionQuery } from 'graphql';
import { Header, type HeaderData } from 'tar';
import { startServer, type TestServer } from '../support/server.js';
import { smallSession } from './sample-sessions.js';

const MB = 2 ** 20;
const RATE_LIMIT = 300;
const { ngs } = smallSession();
let server: TestServer;

beforeAll(async () => {
  server = await startServer({
    KALVI_MAX_UPLOAD_MB: '4',
    KALVI_MAX_JSON_MB: '1',
    KALVI_MAX_ARCHIVE_ENTRIES: '50',
    KALVI_JOB_MEMORY_LIMIT_MB: '400',
    KALVI_MAX_REQUESTS_PER_MINUTE: String(RATE_LIMIT),
  });
});
afterAll(() => server?.stop());

function tarOf(...entries: HeaderData[]) {
  const blocks = entries.map((entry) => {
    const block = Buffer.alloc(512);
    new Header({ type: 'File', size: 0, mode: 0o644, mtime: new Date(0), ...entry }).encode(block);
    return block;
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

/** Two gigabytes of zeros in two megabytes. */
const bomb = () => Buffer.concat(Array(128).fill(gzipSync(Buffer.alloc(16 * MB))));

/** The most memory that the API has held, on Linux. */
const peakMb = () =>
  process.platform === 'linux'
    ? parseInt(readFileSync(`/proc/${server.process.child.pid}/status`, 'utf8').split('VmHWM:')[1]) / 1024
    : 0;

describe('an upload', () => {
  it.each([
    ['cut in mid-card', () => ngs.slice(0, ngs.indexOf('\n', ngs.length / 2) + 30), { line: expect.any(Number) }],
    ['cut in its gzip stream', () => gzipSync(ngs).subarray(0, 2000), { code: 'truncated-file' }],
    ['of another kind', () => '%=SNX 2.02\n', { code: 'not-a-session', detail: expect.stringContaining('SINEX') }],
    ['that is empty', () => '', { status: 400, code: 'empty-file' }],
    ['that is a decompression bomb', bomb, { code: 'unpacked-size-limit' }],
    [
      'that is too large',
      () => Buffer.alloc(5 * MB),
      { status: 413, detail: expect.stringContaining('4 MB (KALVI_MAX_UPLOAD_MB)') },
    ],
    [
      'with too many entries',
      () => tarOf(...Array.from({ length: 51 }, (_, i) => ({ path: `a/${i}` }))),
      { code: 'entry-count-limit' },
    ],
    ['with an absolute path', () => tarOf({ path: '/a/Head.nc' }), { code: 'unsafe-path' }],
    ['with a path that leads up', () => tarOf({ path: 'a/../../Head.nc' }), { code: 'unsafe-path' }],
    ['with a link', () => tarOf({ path: 'a/Head.nc', type: 'SymbolicLink', linkpath: 'b' }), { code: 'unsafe-path' }],
  ])('%s is refused with the cause, and nothing is stored', async (_title, file, problem) => {
    const reply = await server.request('POST', '/v1/sessions', file());
    expect(reply.headers.get('content-type')).toMatch(/^application\/problem\+json/);
    expect(reply.body).toMatchObject({ status: 422, requestId: reply.headers.get('x-request-id'), ...problem });
    expect(reply.status).toBe(reply.body.status);
    expect(await server.sql('SELECT 1 FROM session UNION ALL SELECT 1 FROM session_file')).toEqual([]);
  });

  it('of unstated length is refused at the limit, and the rest is not kept', async () => {
    const before = peakMb();
    const outgoing = request(`${server.url}/v1/sessions`, {
      method: 'POST',
      headers: { authorization: `Bearer ${server.key}` },
    });
    let sentMb = 0;
    const refusal = new Promise((resolve) =>
      outgoing.on('response', (reply) => resolve([reply.resume().statusCode, sentMb < 100])),
    );
    for (const chunk = Buffer.alloc(MB); sentMb < 300; sentMb++)
      await new Promise((sent) => outgoing.write(chunk, sent));
    outgoing.end();
    expect(await refusal).toEqual([413, true]);
    expect(peakMb() - before).toBeLessThan(150);
  });

  it('is kept once by its content, as raw body or multipart, and comes back as it was', async () => {
    const form = new FormData();
    form.set('file', new Blob([ngs]), 'Höhe.ngs');
    const first = await server.request('POST', '/v1/sessions', form);
    const again = await server.request('POST', '/v1/sessions', ngs);
    expect(first).toMatchObject({ status: 201, body: { fileName: 'Höhe.ngs' } });
    expect(again).toMatchObject({ status: 200, body: { id: first.body.id } });
    const download = await server.request('GET', `/v1/sessions/${first.body.id}/file`);
    expect(download.body).toBe(ngs);
    const held = { 'if-none-match': download.headers.get('etag')! };
    expect((await server.request('GET', `/v1/sessions/${first.body.id}/file`, undefined, held)).status).toBe(304);
  });

  it('keeps its file name as text in headers and logs', async () => {
    const { id, fileName } = await server.upload(gzipSync(ngs), '../up/"a"\r\nX-Added: 1.gz');
    expect(fileName).toBe('_a___X-Added_ 1.gz');
    const { headers } = await server.request('GET', `/v1/sessions/${id}/file`, undefined, { 'x-request-id': 'mine-1' });
    expect(headers.get('content-disposition')).toBe(`attachment; filename="${fileName}"`);
    await server.request('GET', '/v1/sessions/a%0Ab%22');
    const lines = server.process
      .logs()
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(lines).toContainEqual(expect.objectContaining({ requestId: 'mine-1', status: 200 }));
    expect(server.process.logs()).not.toContain(server.key);
  });
});

describe('a request', () => {
  it.each([
    [{ options: { estimater: 'kalman' } }, { status: 400, code: 'unknown-option', field: 'options.estimater' }],
    [{ options: { estimator: 'guess' } }, { status: 400, code: 'invalid-option', field: 'options.estimator' }],
    [{ colour: 'red' }, { status: 400, code: 'unknown-option', field: 'colour' }],
    [{ priority: 3 }, { status: 400, field: 'priority' }],
    [{ type: 'brew' }, { status: 400, field: 'type', detail: expect.stringContaining('solve') }],
    [{ type: 'monte-carlo-part' }, { status: 400, field: 'type', detail: expect.not.stringContaining('-part') }],
    [{ sessionId: 'none' }, { status: 404, code: 'not-found' }],
    [{ sessionId: 'a\0b' }, { status: 400 }],
  ])('for a job with %j is refused, and no job is made', async (fields, problem) => {
    const { id } = await server.upload(ngs);
    expect((await server.request('POST', '/v1/jobs', { type: 'solve', sessionId: id, ...fields })).body).toMatchObject(
      problem,
    );
    expect(await server.sql('SELECT 1 FROM job')).toEqual([]);
  });

  it.each([
    ['POST', '/v1/jobs', '{"type": "solve",\n oops}', { status: 400, code: 'invalid-json', line: 2 }],
    ['POST', '/v1/jobs', '[]', { status: 400, code: 'invalid-json' }],
    ['POST', '/v1/jobs', ' '.repeat(2 * MB), { status: 413, detail: expect.stringContaining('KALVI_MAX_JSON_MB') }],
    ['GET', '/v1/sessions?limit=1001', undefined, { status: 400, detail: 'limit: The page size is limited to 1000' }],
    ['GET', '/v1/sessions?cursor=abc', undefined, { status: 400, field: 'cursor' }],
    ['GET', `/v1/sessions?cursor=${btoa('["x","y"]')}`, undefined, { status: 400 }],
    ['GET', '/v1/sessions?statoin=X', undefined, { status: 400, field: 'statoin' }],
    ['GET', '/v1/sessions/%E0', undefined, { status: 400 }],
    ['GET', '/v1/nothing', undefined, { status: 404, code: 'no-such-route' }],
  ])('%s %s with a mistake gets a problem document', async (method, path, body, problem) => {
    expect((await server.request(method, path, body)).body).toMatchObject(problem);
  });

  it('for pages gets every item once', async () => {
    const ids = [];
    for (let cursor = '', more = true; more;) {
      const page = await server.get(`/v1/sessions?limit=1${cursor}`);
      ids.push(...page.items.map(({ id }) => id));
      [cursor, more] = [`&cursor=${page.nextCursor}`, page.nextCursor !== null];
    }
    expect(ids.sort()).toEqual((await server.sql('SELECT id FROM session ORDER BY id')).map(({ id }) => id));
    expect(ids).toHaveLength(2);
  });

  it('past the rate limit is told when to come back, and holds up no other key', async () => {
    const hasty = await server.withNewKey('reader');
    const replies = await Promise.all(Array.from({ length: RATE_LIMIT + 1 }, () => hasty.request('GET', '/v1/me')));
    const refused = replies.filter(({ status }) => status !== 200);
    expect(refused).toMatchObject([{ status: 429, body: { code: 'rate-limit' } }]);
    expect(Number(refused[0].headers.get('retry-after'))).toBeGreaterThan(0);
    expect((await server.request('GET', '/v1/me')).status).toBe(200);
  });
});

describe('a GraphQL query', () => {
  const nested = (depth: number) => `{ job(id: "a") { ${'parent { '.repeat(depth)} id ${'} '.repeat(depth)} } }`;
  const doubling = Array.from({ length: 40 }, (_, i) => `fragment F${i} on Job { ...F${i + 1} ...F${i + 1} }`).join(
    ' ',
  );
  const pages = Array.from({ length: 60 }, (_, i) => `p${i}: jobs(limit: 1000) { ...Page }`).join(' ');

  it.each([
    ['deep', nested(20), 'query-depth-limit'],
    ['very deep', nested(50_000), expect.stringMatching(/^query-(depth|length)-limit$/)],
    ['doubled by fragments', `{ job(id: "a") { ...F0 } } ${doubling} fragment F40 on Job { id }`, 'query-cost-limit'],
    ['costly', `{ ${pages} } fragment Page on JobPage { items { id parent { id } } }`, 'query-cost-limit'],
  ])('that is %s is refused over HTTP and WebSocket', async (_title, query, code) => {
    const errors = [{ extensions: { code } }];
    expect(await server.request('POST', '/graphql', { query })).toMatchObject({ status: 400, body: { errors } });
    await expect(server.subscribe(query).next()).rejects.toMatchObject(errors);
  });

  it('for a missing id gives null and an error, and keeps the other fields', async () => {
    const { id } = await server.upload(ngs);
    const query = `{ job(id: "none") { id } session(id: "${id}") { id } }`;
    expect(await server.post('/graphql', { query })).toMatchObject({
      data: { job: null, session: { id } },
      errors: [{ path: ['job'], extensions: { code: 'not-found', status: 404 } }],
    });
  });

  it('cannot submit a job of an internal type', async () => {
    const query = 'mutation { submitMonteCarloPartJob(part: 0) { id } }';
    const { body } = await server.request('POST', '/graphql', { query });
    expect(body.errors[0].message).toContain('Cannot query field "submitMonteCarloPartJob"');
  });

  it('for the whole schema is within the limits', async () => {
    expect((await server.nobody.graphql(getIntrospectionQuery())).__schema.queryType.name).toBe('Query');
  });

  it('that is malformed or has a wrong variable gets its cause and no stack trace', async () => {
    const query = 'query ($limit: Int) { jobs(limit: $limit) { nextCursor } }';
    for (const [body, cause] of [
      [{ query: '{ jobs {' }, 'Syntax Error'],
      [{ query, variables: { limit: 'x' } }, '$limit'],
    ]) {
      const reply = await server.request('POST', '/graphql', body);
      expect(reply).toMatchObject({
        status: 400,
        body: { errors: [{ message: expect.stringContaining(cause as string) }] },
      });
      expect(`${reply.bytes}`).not.toContain('stack');
    }
  });
});
