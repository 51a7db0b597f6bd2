import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { ApiClient } from '../support/api-client.js';
import { eventually } from '../support/processes.js';
import { startServer, type TestServer } from '../support/server.js';
import { type Endpoint, findEndpoints, mapConcurrently, oneOfEachKind, ownedRows } from './api-walk.js';
import { fillArchive, SAMPLE_VALUES } from './sample-archive.js';
import { smallSession } from './sample-sessions.js';

const MAY_CALL = {
  nobody: ['anyone', 'public'],
  reader: ['anyone', 'public', 'reader'],
  analyst: ['anyone', 'public', 'reader', 'analyst'],
  admin: ['anyone', 'public', 'reader', 'analyst', 'admin'],
};
const UNUSED_ID = '00000000-0000-4000-8000-000000000000';

/**
 * The nested resolvers that declare no rule, since whoever may see the parent may call them. Each gives only the
 * parent's own content, or other resources as far as the caller may see them.
 */
const OPEN_WITH_PARENT = {
  Frame: 'alignment aprioriProductIds breaks chi2PerDof options position proposedBreaks sources stations warnings',
  Job: 'frame monteCarloRun parent schedule session solution',
  NormalEquations: 'solutionSeries',
  Schedule: 'scans',
  Session: 'solutions truth',
  Solution: `aprioriProductIds baselineClocks baselines clockBreaks continuousSessions decisions eop externalZwd job
    normalEquations options replayOptions solutionSeries sources stations storedSession warnings`,
  SolvedSession: 'id',
  Stream: 'estimate',
};

let server: TestServer;
let endpoints: Endpoint[];
let rules: Map<string, string>;
let nestedFields: { name: string; rule?: string }[];
let clients: Record<keyof typeof MAY_CALL | 'owner', ApiClient>;

beforeAll(async () => {
  const listing = promisify(execFile)(process.execPath, [
    fileURLToPath(new URL('probe/list-rules.js', import.meta.url)),
  ]);
  // A line in the log for each of thousands of requests takes time.
  server = await startServer({ KALVI_LOG_LEVEL: 'warn' });
  const listed = JSON.parse((await listing).stdout);
  rules = new Map(listed.rules.map(({ name, rule }) => [name, rule]));
  nestedFields = listed.nested;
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

  it('that is nested has a rule, or is known to need none but that of its parent', () => {
    const withoutRule = nestedFields.filter(({ rule }) => !rule).map(({ name }) => name);
    const known = Object.entries(OPEN_WITH_PARENT).flatMap(([type, names]) =>
      names.split(/\s+/).map((name) => `${type}.${name}`),
    );
    expect(withoutRule.sort()).toEqual(known.sort());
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
    const wrong: string[] = [];
    await mapConcurrently(endpoints, async (endpoint) => {
      // An empty idempotency key fails validation, which comes after the rule, so that the walk starts no job.
      const { status, text } = await endpoint.call(clients[role], { idempotencyKey: '' });
      const refusal = role === 'nobody' ? 401 : 403;
      const allowed = MAY_CALL[role].includes(rules.get(endpoint.name)!);
      if (allowed ? [401, 403, 500].includes(status) : status !== refusal)
        wrong.push(`${endpoint.name}: ${status} ${text}`);
    });
    expect(wrong).toEqual([]);
  });
});

describe("an analyst's private data", () => {
  const strangers = ['nobody', 'reader', 'analyst'] as const;
  const reads = () => endpoints.filter(({ name, writes }) => !writes && rules.get(name) === 'public');
  const readAll = async (client: ApiClient): Promise<Record<string, string>> =>
    Object.fromEntries(await mapConcurrently(reads(), async (each) => [each.name, await outcome(each, client)]));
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
    // A parameter takes one kind of resource, most often that which the last parameter of its name took.
    const lastShown: Record<string, typeof resources> = {};
    for (const endpoint of reads()) {
      for (const parameter of endpoint.idParameters) {
        const outcomesOf = (client: ApiClient, ids: string[]) =>
          Promise.all([UNUSED_ID, ...ids].map((id) => outcome(endpoint, client, parameter, id)));
        const shownOf = async (candidates: typeof resources) => {
          const [absent, ...own] = await outcomesOf(
            clients.owner,
            candidates.map(({ id }) => id),
          );
          return candidates.filter((_resource, i) => own[i] !== absent);
        };
        const likely = lastShown[parameter] ? await shownOf(lastShown[parameter]) : [];
        const shown = likely.length > 0 ? likely : await shownOf(resources);
        if (shown.length > 0) lastShown[parameter] = shown;
        for (const { kind } of shown) shownToOwner.add(kind);
        await mapConcurrently(shown.length > 0 ? strangers : [], async (role) => {
          const label = `${role}: ${endpoint.name} with ${parameter}`;
          const [unused, ...others] = await outcomesOf(
            clients[role],
            shown.map(({ id }) => id),
          );
          expect([label, others]).toEqual([label, others.map(() => unused)]);
        });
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
      const queries = reads().filter(({ name }) => name.startsWith('Query'));
      const replies = await mapConcurrently(queries, (query) => query.call(server.nobody, { ...SAMPLE_VALUES, id }));
      const shown = replies.map(({ text }) => text).join();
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

  it('keeps the private solution of published normal equations, and the equations of a published solution', async () => {
    const { owner, nobody } = clients;
    const session = await owner.upload(smallSession({ seed: 79 }).ngs);
    const { solutionId } = await owner.runJob({ type: 'solve', sessionId: session.id });
    const { id } = (await owner.graphql(`{ solution(id: "${solutionId}") { normalEquations { id } } }`)).solution
      .normalEquations;
    const [solutionPath, equationsPath] = [`/v1/solutions/${solutionId}`, `/v1/normal-equations/${id}`];
    const expectNeededBy = async (path: string, by: string) =>
      expect((await owner.request('DELETE', `${path}?cascade=true`)).body).toMatchObject({
        status: 409,
        detail: expect.stringContaining(by),
      });

    await owner.post(`${equationsPath}/publish`);
    await expectNeededBy(`/v1/sessions/${session.id}`, `published normal equations ${id}`);
    await expectNeededBy(solutionPath, `published normal equations ${id}`);
    expect((await nobody.request('GET', `${equationsPath}/sinex`)).status).toBe(200);

    await owner.post(`${solutionPath}/publish`);
    await expectNeededBy(equationsPath, `published solution ${solutionId}`);
    await owner.ok('DELETE', solutionPath);
    expect((await owner.request('GET', equationsPath)).status).toBe(404);
  });

  it("never cascades to another owner's result, even for an admin", async () => {
    const { admin, owner } = clients;
    const session = await owner.upload(smallSession({ seed: 80 }).ngs);
    await owner.post(`/v1/sessions/${session.id}/publish`);
    const { solutionId } = await clients.analyst.runJob({ type: 'solve', sessionId: session.id });
    const refusalTo = async (client: ApiClient) =>
      (await client.request('DELETE', `/v1/sessions/${session.id}?cascade=true`)).body;
    const needed = `The session ${session.id} is needed by another owner's solution`;
    expect(await refusalTo(owner)).toMatchObject({ status: 409, detail: `${needed}.` });
    expect(await refusalTo(admin)).toMatchObject({ status: 409, detail: `${needed} ${solutionId}.` });
    await admin.ok('DELETE', `/v1/solutions/${solutionId}`);
    await admin.ok('DELETE', `/v1/sessions/${session.id}`);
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
    const replies = await mapConcurrently(endpoints, (endpoint) => endpoint.call(server.nobody));
    const open = endpoints.filter((_endpoint, i) => replies[i].status !== 401).map(({ name }) => name);
    expect(open.sort()).toEqual(['GET /health', 'GET /health/live']);
    expect((await clients.reader.request('GET', '/v1/solutions')).status).toBe(200);
  });
});
