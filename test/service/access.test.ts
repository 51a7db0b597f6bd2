import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { ApiClient } from '../support/api-client.js';
import { eventually } from '../support/processes.js';
import { startServer, type TestServer } from '../support/server.js';
import { type Endpoint, findEndpoints, oneOfEachKind, ownedRows } from './api-walk.js';
import { fillArchive, SAMPLE_VALUES } from './sample-archive.js';
import { smallSession } from './sample-sessions.js';

const MAY_CALL = {
  nobody: ['anyone', 'public'],
  reader: ['anyone', 'public', 'reader'],
  analyst: ['anyone', 'public', 'reader', 'analyst'],
  admin: ['anyone', 'public', 'reader', 'analyst', 'admin'],
};
const UNUSED_ID = '00000000-0000-4000-8000-000000000000';

let server: TestServer;
let endpoints: Endpoint[];
let rules: Map<string, string>;
let clients: Record<keyof typeof MAY_CALL | 'owner', ApiClient>;

beforeAll(async () => {
  server = await startServer();
  const listed = execFileSync(process.execPath, [fileURLToPath(new URL('probe/list-rules.js', import.meta.url))]);
  rules = new Map(JSON.parse(`${listed}`).map(({ name, rule }) => [name, rule]));
  endpoints = await findEndpoints(server);
  const [reader, analyst, owner] = await Promise.all(
    ['reader', 'analyst', 'analyst'].map((role) => server.withNewKey(role)),
  );
  clients = { nobody: server.nobody, reader, analyst, admin: server, owner };
});
afterAll(() => server?.stop());

/** What a caller learns, without what differs from call to call. */
async function outcome(endpoint: Endpoint, client: ApiClient, parameter?: string, id = '') {
  const { status, text } = await endpoint.call(client, { ...SAMPLE_VALUES, ...(parameter && { [parameter]: id }) });
  const plain = text.replace(/"requestId":"[^"]*"|"locations":\[[^\]]*\]|^%=.*/g, '');
  return `${status} ${id ? plain.replaceAll(id, 'ID') : plain}`;
}

describe('every route and GraphQL field', () => {
  it('has a rule, and is described', () => {
    expect([...rules].filter(([, rule]) => !MAY_CALL.admin.includes(rule))).toEqual([]);
    expect(endpoints.map(({ name }) => name).sort()).toEqual([...rules.keys()].sort());
  });

  it('needs an analyst or admin if it writes, and only health is open whatever the settings', () => {
    const looseWrites = endpoints.filter(({ name, writes }) => writes && MAY_CALL.reader.includes(rules.get(name)!));
    expect(looseWrites.map(({ name }) => name)).toEqual([]);
    expect([...rules.keys()].filter((name) => rules.get(name) === 'anyone').sort()).toEqual([
      'GET /health',
      'GET /health/live',
    ]);
  });

  it.each(['nobody', 'reader', 'analyst', 'admin'] as const)('admits or refuses %s by its rule', async (role) => {
    const wrong = [];
    for (const endpoint of endpoints) {
      // An empty idempotency key fails validation, which comes after the rule, so that the walk starts no job.
      const { status, text } = await endpoint.call(clients[role], { idempotencyKey: '' });
      const refusal = role === 'nobody' ? 401 : 403;
      const allowed = MAY_CALL[role].includes(rules.get(endpoint.name)!);
      if (allowed ? [401, 403, 500].includes(status) : status !== refusal)
        wrong.push(`${endpoint.name}: ${status} ${text}`);
    }
    expect(wrong).toEqual([]);
  });
});

describe("an analyst's private data", () => {
  const strangers = ['nobody', 'reader', 'analyst'] as const;
  const reads = () => endpoints.filter(({ name, writes }) => !writes && rules.get(name) === 'public');
  const readAll = async (client: ApiClient) => {
    const outcomes: Record<string, string> = {};
    for (const endpoint of reads()) outcomes[endpoint.name] = await outcome(endpoint, client);
    return outcomes;
  };
  const before: Record<string, object> = {};
  let resources: { kind: string; id: string }[];

  beforeAll(async () => {
    for (const role of strangers) before[role] = await readAll(clients[role]);
    await fillArchive(clients.owner);
    resources = await oneOfEachKind(server, clients.owner);
  });

  it('changes nothing in any list, series or statistic that others read', async () => {
    for (const role of strangers) expect(await readAll(clients[role])).toEqual(before[role]);
    const own = await readAll(clients.owner);
    const showing = Object.keys(own).filter((name) => own[name] !== before.analyst[name]);
    expect(showing).toEqual(
      expect.arrayContaining(['GET /v1/sessions', 'GET /v1/jobs', 'Query solutions', 'Query eopSeries']),
    );
  });

  it('is to others as if it did not exist, in reads, downloads and events', async () => {
    const shownToOwner = new Set<string>();
    for (const endpoint of reads()) {
      for (const parameter of endpoint.idParameters) {
        const outcomesOf = (client: ApiClient, ids: string[]) =>
          Promise.all([UNUSED_ID, ...ids].map((id) => outcome(endpoint, client, parameter, id)));
        const [absent, ...own] = await outcomesOf(
          clients.owner,
          resources.map(({ id }) => id),
        );
        const shown = resources.filter((_resource, i) => own[i] !== absent);
        for (const { kind } of shown) shownToOwner.add(kind);
        for (const role of shown.length > 0 ? strangers : []) {
          const label = `${role}: ${endpoint.name} with ${parameter}`;
          const [unused, ...others] = await outcomesOf(
            clients[role],
            shown.map(({ id }) => id),
          );
          expect([label, others]).toEqual([label, others.map(() => unused)]);
        }
      }
    }
    expect([...shownToOwner].sort()).toEqual(resources.map(({ kind }) => kind).sort());
  });

  it('cannot be changed by another analyst, or used in their jobs', async () => {
    const results = async () => (await ownedRows(server)).filter(({ kind }) => kind !== 'job');
    const rows = await results();
    for (const endpoint of endpoints.filter(({ name }) => rules.get(name) === 'analyst')) {
      for (const parameter of endpoint.idParameters) {
        const statusWith = async (id: string) => (await endpoint.call(clients.analyst, { [parameter]: id })).status;
        const [unused, ...statuses] = await Promise.all([UNUSED_ID, ...resources.map(({ id }) => id)].map(statusWith));
        expect([endpoint.name, parameter, statuses]).toEqual([endpoint.name, parameter, statuses.map(() => unused)]);
      }
    }
    // A batch is accepted whatever its sessions, and fails on each that it cannot see.
    await eventually(async () => (await server.sql(`SELECT 1 FROM job WHERE phase <> 'finished'`)).length === 0);
    expect(await results()).toEqual(rows);
  });

  it('does not show through the nested fields of what is published', async () => {
    for (const { kind, id } of resources) {
      await server.sql(`UPDATE "${kind}" SET published = true WHERE id = $1`, [id]);
      let shown = '';
      for (const endpoint of reads().filter(({ name }) => name.startsWith('Query'))) {
        shown += (await endpoint.call(server.nobody, { ...SAMPLE_VALUES, id })).text;
      }
      await server.sql(`UPDATE "${kind}" SET published = false WHERE id = $1`, [id]);
      expect([kind, shown.includes(`"id":"${id}"`), shown.includes('"published":false')]).toEqual([kind, true, false]);
    }
  });
});

describe('publishing and deleting', () => {
  it('opens a solution to all, and keeps what it was made from until it is private again', async () => {
    const { owner, analyst, nobody, admin } = clients;
    const session = await owner.upload(smallSession({ seed: 77 }).ngs);
    const { solutionId } = await owner.runJob({ type: 'solve', sessionId: session.id });
    const [sessionPath, solutionPath] = [`/v1/sessions/${session.id}`, `/v1/solutions/${solutionId}`];
    const status = async (client: ApiClient, method: string, path: string) =>
      (await client.request(method, path)).status;

    await owner.post(`${solutionPath}/publish`);
    expect(await status(nobody, 'GET', `${solutionPath}/sinex`)).toBe(200);
    expect(await status(nobody, 'GET', `${sessionPath}/file`)).toBe(404);
    expect(await status(analyst, 'POST', `${solutionPath}/unpublish`)).toBe(403);
    expect(await status(analyst, 'DELETE', solutionPath)).toBe(403);
    expect((await admin.request('DELETE', `${sessionPath}?cascade=true`)).body).toMatchObject({
      status: 409,
      detail: expect.stringContaining(`published solution ${solutionId}`),
    });

    await owner.post(`${solutionPath}/unpublish`);
    expect(await status(nobody, 'GET', solutionPath)).toBe(404);
    expect(await status(owner, 'DELETE', sessionPath)).toBe(409);
    expect(await status(owner, 'DELETE', `${sessionPath}?cascade=true`)).toBe(204);
    expect(await status(owner, 'GET', solutionPath)).toBe(404);
    expect(await server.sql('SELECT 1 FROM session_file WHERE content_hash = $1', [session.contentHash])).toEqual([]);
  });

  it('gives two who upload one file a session each', async () => {
    const { ngs } = smallSession({ seed: 78 });
    const [mine, theirs] = await Promise.all([clients.owner.upload(ngs), clients.analyst.upload(ngs)]);
    await clients.owner.ok('DELETE', `/v1/sessions/${mine.id}`);
    expect(await clients.analyst.get(`/v1/sessions/${theirs.id}/file`)).toBe(ngs);
  });
});

describe('a key', () => {
  it('stops working when revoked, and a successor takes over what it owned', async () => {
    const { keyId, ownerId } = await clients.owner.get('/v1/me');
    const sessions = await clients.owner.get('/v1/sessions');
    await server.ok('DELETE', `/v1/keys/${keyId}`);
    expect(await clients.owner.request('GET', '/v1/sessions')).toMatchObject({
      status: 401,
      body: { code: 'invalid-key' },
    });
    const { key } = await server.post('/v1/keys', { name: 'successor', role: 'analyst', ownerId });
    expect(await new ApiClient(server.url, key).get('/v1/sessions')).toEqual(sessions);
    expect(JSON.stringify(await server.get('/v1/keys'))).not.toMatch(/kalvi_|hash/);
  });

  it('is needed for everything but health once the archive is closed', async () => {
    await server.restart('SIGTERM', { KALVI_CLOSED_ARCHIVE: 'true' });
    const open = [];
    for (const endpoint of endpoints) if ((await endpoint.call(server.nobody)).status !== 401) open.push(endpoint.name);
    expect(open.sort()).toEqual(['GET /health', 'GET /health/live']);
    expect((await clients.reader.request('GET', '/v1/solutions')).status).toBe(200);
  });
});
