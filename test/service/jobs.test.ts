import { existsSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { isRunning } from '../../src/platform/database/folder-lock.js';
import { eventually } from '../support/processes.js';
import { startServer, type TestServer } from '../support/server.js';
import { smallSession } from './sample-sessions.js';

let server: TestServer;
let files = 0;

beforeAll(async () => {
  server = await startServer({
    PRELOAD: new URL('probe/register.js', import.meta.url).href,
    KALVI_CONCURRENT_JOBS: '1',
    KALVI_JOB_MEMORY_LIMIT_MB: '400',
    KALVI_JOB_ATTEMPTS: '2',
    KALVI_SHUTDOWN_GRACE_SECONDS: '0.2',
  });
});
afterAll(() => server?.stop());

const newFile = () => join(server.dataDir, `signal-${files++}`);
const submit = (fields: object = {}) => server.post('/v1/jobs', { type: 'probe', ...fields });
const outcomeOf = async (fields: object = {}) => server.finished((await submit(fields)).id);
const read = (id: string) => server.get(`/v1/jobs/${id}`);

async function startBlocked() {
  const file = newFile();
  const { id } = await submit({ behaviour: 'block', file });
  await eventually(async () => (await read(id)).stage === 'blocked');
  return { id, release: () => writeFileSync(file, '') };
}

describe('a job', () => {
  it('is accepted with 202, echoes its request, and computes in another process that is used again', async () => {
    const reply = await server.request('POST', '/v1/jobs', { type: 'probe' });
    expect(reply.status).toBe(202);
    expect(reply.headers.get('location')).toBe(`/v1/jobs/${reply.body.id}`);
    expect(reply.body).toMatchObject({ status: 'accepted', progress: 0, priority: 'normal' });
    const first = await server.finished(reply.body.id);
    expect(first).toMatchObject({ status: 'successful', progress: 1, attempts: 1, result: { answer: 21 } });
    expect(first.request).toEqual({});
    expect(first.result.pid).not.toBe(server.process.child.pid);
    expect((await outcomeOf()).result.pid).toBe(first.result.pid);
  });

  it('is submitted and validated through GraphQL with no default added', async () => {
    const { submitProbeJob: job } = await server.graphql('mutation { submitProbeJob(file: null) { id request } }');
    expect(job.request).toEqual({});
    expect(await server.graphql('query ($id: ID!) { job(id: $id, wait: 100) { status } }', job)).toEqual({
      job: { status: 'successful' },
    });
    const { errors } = await server.post('/graphql', { query: '{ validateProbeJob(behaviour: "sulk") { valid } }' });
    expect(errors[0].extensions).toMatchObject({ code: 'invalid-option', field: 'behaviour', status: 400 });
  });

  it('is not made by a dry run', async () => {
    const count = () => server.sql('SELECT count(*) FROM job');
    const before = await count();
    const reply = await server.request('POST', '/v1/jobs', { type: 'probe', validateOnly: true });
    expect(reply).toMatchObject({ status: 200, body: { valid: true, type: 'probe' } });
    expect(await count()).toEqual(before);
  });

  it('reports progress by server-sent events and by subscription, up to its final state', async () => {
    const { id, release } = await startBlocked();
    const events = await server.events(`/v1/jobs/${id}/events`);
    const results = server.subscribe('subscription ($id: ID!) { jobEvents(id: $id) { status progress } }', { id });
    expect((await events.next()).value?.data).toMatchObject({ status: 'running', progress: 0.5, stage: 'blocked' });
    expect((await results.next()).value.data.jobEvents).toEqual({ status: 'running', progress: 0.5 });
    release();
    const last = [];
    for await (const { data } of events) last[0] = data.status;
    for await (const { data } of results) last[1] = data.jobEvents.status;
    expect(last).toEqual(['successful', 'successful']);
  });

  it('is returned unfinished when the wait runs out', async () => {
    const { id, release } = await startBlocked();
    expect((await server.get(`/v1/jobs/${id}?wait=0.1`)).status).toBe('running');
    release();
  });

  it('is cancelled while it waits and while it computes', async () => {
    const { pid } = (await outcomeOf()).result;
    const running = await startBlocked();
    const waiting = await submit();
    expect((await server.ok('DELETE', `/v1/jobs/${waiting.id}`)).status).toBe('dismissed');
    expect((await server.post(`/v1/jobs/${running.id}/cancel`)).status).toBe('dismissed');
    await eventually(() => !isRunning(pid));
    const next = await outcomeOf();
    expect(next.status).toBe('successful');
    expect(await read(waiting.id)).toMatchObject({ status: 'dismissed', attempts: 0 });
    expect((await server.request('POST', `/v1/jobs/${next.id}/cancel`)).body.code).toBe('job-finished');
  });

  it('goes before those of lower priority', async () => {
    const { release } = await startBlocked();
    const ids = [];
    for (const priority of ['low', 'normal', 'high']) ids.push((await submit({ priority })).id);
    await eventually(async () => (await server.sql(`SELECT id FROM job WHERE phase = 'queued'`)).length === 3);
    release();
    const [low, normal, high] = (await Promise.all(ids.map(server.finished))).map((job) => Date.parse(job.startedAt));
    expect(high).toBeLessThan(normal);
    expect(normal).toBeLessThan(low);
  });

  it('is made once for one idempotency key, however many send it at once', async () => {
    const send = (fields = {}) =>
      server.request('POST', '/v1/jobs', { type: 'probe', ...fields }, { 'Idempotency-Key': 'k' });
    const replies = await Promise.all([send(), send(), send(), send()]);
    expect(replies.map(({ status }) => status)).toEqual([202, 202, 202, 202]);
    expect(new Set(replies.map(({ body }) => body.id)).size).toBe(1);
    for (const change of [{ behaviour: 'bug' }, { publish: true }, { priority: 'high' }]) {
      expect(await send(change)).toMatchObject({ status: 409, body: { code: 'idempotency-key-reused' } });
    }
    const urgent = { idempotencyKey: 'urgent', priority: 'high', publish: true };
    expect((await submit(urgent)).id).toBe((await submit(urgent)).id);
    expect((await send({ ...urgent, priority: undefined })).status).toBe(409);
    const other = await server.withNewKey('analyst');
    expect((await other.post('/v1/jobs', { type: 'probe', idempotencyKey: 'k' })).id).not.toBe(replies[0].body.id);
  });
});

describe('a fault', () => {
  it.each([
    ['bad-input', { code: 'bad-card', line: 7, detail: 'line 7: The card is not a card.' }],
    ['bug', { code: 'computation-failed', detail: expect.stringContaining('undefined is not a station') }],
    ['fill-typed-arrays', { code: 'memory-limit', detail: expect.stringContaining('400 MB') }],
    ['fill-wasm', { code: 'memory-limit' }],
  ])('of the kind %s fails the job with its reason, without a retry', async (behaviour, error) => {
    expect(await outcomeOf({ behaviour })).toMatchObject({ status: 'failed', attempts: 1, error });
  });

  it('that passes is retried', async () => {
    const job = await outcomeOf({ behaviour: 'crash', file: newFile() });
    expect(job).toMatchObject({ status: 'successful', attempts: 2 });
    expect(job.error).toBeUndefined();
  });

  it('that stays is given up', async () => {
    const error = { code: 'compute-interrupted', detail: expect.stringContaining('after 2 attempts') };
    expect(await outcomeOf({ behaviour: 'crash' })).toMatchObject({ status: 'failed', attempts: 2, error });
  });
});

describe('a parent job', () => {
  it('finishes after its children, and lists those that failed or were refused', async () => {
    const job = await server.runJob({
      type: 'probe-parent',
      behaviours: ['succeed', 'bad-input', 'no-such', 'succeed'],
    });
    expect(job.children).toEqual({ total: 4, finished: 4, failed: 2 });
    expect(job.result.statuses).toEqual(['successful', 'failed', 'failed', 'successful']);
    const { items } = await server.get(`/v1/jobs?parentId=${job.id}&status=failed`);
    expect(items.map(({ error }) => error.code).sort()).toEqual(['bad-card', 'invalid-option']);
  });

  it('finishes without children', async () => {
    expect((await server.runJob({ type: 'probe-parent', behaviours: [] })).result.statuses).toEqual([]);
  });

  it('has one figure of progress, and takes its children along when cancelled', async () => {
    const { id } = await submit({ type: 'probe-parent', behaviours: ['succeed', 'block', 'block', 'block'] });
    await eventually(async () => (await read(id)).children?.finished === 1);
    expect(await read(id)).toMatchObject({ status: 'running', progress: expect.closeTo(0.25, 1) });
    await server.post(`/v1/jobs/${id}/cancel`);
    await eventually(async () => (await server.get(`/v1/jobs?parentId=${id}&status=dismissed`)).items.length === 3);
    expect((await outcomeOf()).status).toBe('successful');
  });

  it('keeps the records of its children until it has finished', async () => {
    const { id } = await submit({ type: 'probe-parent', behaviours: ['succeed', 'block'] });
    const child = await eventually(
      async () => (await server.get(`/v1/jobs?parentId=${id}&status=successful`)).items[0],
    );
    const { body } = await server.request('DELETE', `/v1/jobs/${child.id}`);
    await server.post(`/v1/jobs/${id}/cancel`);
    expect(body).toMatchObject({ status: 409, code: 'in-use', detail: expect.stringContaining(id) });
    await server.ok('DELETE', `/v1/jobs/${child.id}`);
  });
});

describe('while slow requests hold all their compute processes', () => {
  async function holdAll() {
    const held = [newFile(), newFile()];
    const dryRuns = held.map((file) => submit({ behaviour: 'block', file, validateOnly: true }));
    await eventually(() => held.every((file) => existsSync(`${file}.awaited`)));
    return () => {
      for (const file of held) writeFileSync(file, '');
      return Promise.all(dryRuns);
    };
  }

  it('a live scan is filtered', async () => {
    const stations = [
      { name: 'EAST', xM: 4_075_540, yM: 931_735, zM: 4_801_629 },
      { name: 'WEST', xM: 1_492_207, yM: -4_458_131, zM: 4_296_016 },
    ];
    const { id } = await server.post('/v1/streams', { stations, sources: [{ name: 'POLAR', raDeg: 0, decDeg: 85 }] });
    const release = await holdAll();
    const observations = [{ station1: 'EAST', station2: 'WEST', delayS: 0.001, sigmaS: 1e-11 }];
    const scan = { epoch: '2020-01-06T00:00:00Z', source: 'POLAR', observations };
    const { scans } = await server.post(`/v1/streams/${id}/scans`, scan).finally(release);
    expect(scans).toMatchObject([{ status: 'filtered' }]);
  });

  it('an upload whose client has left is dropped', async () => {
    const release = await holdAll();
    const headers = { authorization: `Bearer ${server.key}`, 'x-request-id': 'leaving' };
    const leaving = request(`${server.url}/v1/sessions`, { method: 'POST', headers }).on('error', () => {});
    await new Promise<void>((sent) => leaving.end(smallSession({ durationHours: 1 }).ngs, sent));
    await server.get('/v1/jobs?limit=1');
    leaving.destroy();
    await eventually(() => server.process.logs().includes('"requestId":"leaving"'));
    await release();
    const { id } = await server.upload(smallSession().ngs);
    expect(await server.sql('SELECT id FROM session')).toEqual([{ id }]);
  });
});

describe('after SIGTERM', () => {
  it('running work has been handed back, and then meets the time limit of the next server', async () => {
    const { id } = await startBlocked();
    expect(await server.process.stop('SIGTERM')).toBe(0);
    await server.restart('SIGTERM', { KALVI_JOB_TIME_LIMIT_SECONDS: '1' });
    expect(await server.finished(id)).toMatchObject({ status: 'failed', attempts: 2, error: { code: 'time-limit' } });
    expect(await server.sql('SELECT faults FROM job WHERE id = $1', [id])).toEqual([{ faults: 0 }]);
  });
});
