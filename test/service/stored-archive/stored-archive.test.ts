import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { ApiClient } from '../../support/api-client.js';
import { runKalvi } from '../../support/processes.js';
import { startServer, type TestServer } from '../../support/server.js';
import { smallSession } from '../sample-sessions.js';
import { readAbridged, type Recording } from './replies.js';

const HERE = fileURLToPath(new URL('.', import.meta.url));
const archives = readdirSync(HERE).filter((name) => name.endsWith('.tar'));
const scratch = mkdtempSync(join(tmpdir(), 'kalvi-stored-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const restore = (file: string, folder: string) =>
  runKalvi(['restore', file], { KALVI_DATA_DIR: join(scratch, folder) });

/** Without a worker, so that jobs wait until the test starts one. */
const serve = (folder: string) => startServer({ KALVI_DATA_DIR: join(scratch, folder), KALVI_CONCURRENT_JOBS: '0' });

describe.each(archives)('the archive %s', (archive) => {
  const recording: Recording = JSON.parse(readFileSync(join(HERE, archive.replace(/tar$/, 'json')), 'utf8'));
  let server: TestServer;
  let copy: TestServer | undefined;
  beforeAll(async () => {
    expect(await restore(join(HERE, archive), archive)).toMatchObject({ status: 0, stderr: '' });
    server = await serve(archive);
  });
  afterAll(() => Promise.all([server?.stop(), copy?.stop()]));

  it('gives each of its keys, and a caller without one, the replies that it gave when it was written', async () => {
    expect(Object.keys(recording.owner.replies).length).toBeGreaterThan(100);
    for (const [caller, { key, replies }] of Object.entries(recording)) {
      const client = new ApiClient(server.url, key);
      for (const [path, reply] of Object.entries(replies)) {
        const label = `${caller}: ${path}`;
        expect({ [label]: await readAbridged(client, path) }).toMatchObject({ [label]: reply });
      }
    }
  });

  it('still knows its idempotency keys, and what its published results need', async () => {
    const owner = new ApiClient(server.url, recording.owner.key);
    const [{ id, type, request }] = (await server.nobody.get('/v1/jobs')).items;
    const again = await owner.post('/v1/jobs', { type, ...request, publish: true, idempotencyKey: 'published' });
    expect(again.id).toBe(id);
    expect((await owner.request('DELETE', `/v1/sessions/${request.sessionId}?cascade=true`)).status).toBe(409);
  });

  it('is backed up while it is served, and restored to the same rows, keys, unfinished jobs and change feed', async () => {
    const file = join(scratch, 'backup.tar');
    const [old] = (await server.get('/v1/solutions?limit=1')).items;
    const { key } = await server.withNewKey('admin');
    const job = await server.post('/v1/jobs', { type: 'solve', sessionId: old.sessionId });
    const backup = await runKalvi(['backup', file, '--json'], { KALVI_DATA_DIR: server.dataDir });
    const folder = `copy of ${archive}`;
    expect((await restore(file, folder)).status).toBe(0);
    expect(await restore(file, folder)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('holds an archive'),
    });

    copy = await serve(folder);
    const digests = JSON.parse(backup.stdout)
      .tables.filter(({ name }) => !['job', 'service_state'].includes(name))
      .map(({ name }) => `SELECT '${name}' AS name, md5(string_agg(t::text, '' ORDER BY t::text)) FROM "${name}" t`)
      .join(' UNION ALL ');
    expect(await copy.sql(`${digests} ORDER BY name`)).toEqual(await server.sql(`${digests} ORDER BY name`));
    expect((await copy.request('GET', '/v1/keys', undefined, { authorization: `Bearer ${key}` })).status).toBe(200);

    const queueName = `SELECT value FROM service_state WHERE name = 'queue'`;
    expect(await copy.sql(queueName)).not.toEqual(await server.sql(queueName));

    const { cursor } = await copy.get('/v1/normal-equations/changes?simulated=true');
    await copy.startWorker();
    const { solutionId } = await copy.finished(job.id);
    const { statistics } = await copy.get(`/v1/solutions/${solutionId}`);
    expect(statistics.observationsTotal).toBe(old.statistics.observationsTotal);
    const changes = await copy.get(`/v1/normal-equations/changes?simulated=true&cursor=${cursor}`);
    expect(changes.items).toMatchObject([{ solutionId }]);
  });

  it('goes on with its open stream, stacks its normal equations and extends its frame', async () => {
    const [stream] = (await copy!.get('/v1/streams?status=open')).items;
    const later = smallSession({ start: '2020-01-06T02:30:00Z', durationHours: 1 }).ngs;
    expect((await copy!.post(`/v1/streams/${stream.id}/ngs`, later)).estimate.scanCount).toBeGreaterThan(
      stream.scanCount,
    );
    const { frameId } = await copy!.runJob({ type: 'stack', filter: { simulated: true } });
    expect((await copy!.get(`/v1/frames/${frameId}`)).stations).toHaveLength(4);
    const [published] = (await copy!.nobody.get('/v1/frames')).items;
    expect((await copy!.runJob({ type: 'frame', extendFrameId: published.id })).result.version).toBe(3);
  });
});

it.each([
  ['cut short', (bytes: Buffer) => bytes.subarray(0, bytes.length / 2 + 100)],
  ['of another kind', () => Buffer.from('Not a backup at all.')],
])('a backup that is %s is refused before a database is made', async (_title, spoil) => {
  const file = join(scratch, 'spoilt.tar');
  writeFileSync(file, spoil(readFileSync(join(HERE, archives[0]))));
  const stderr = expect.stringMatching(/^kalvi: .* is (damaged|cut short|not a backup).*\n$/);
  expect(await restore(file, 'unmade')).toMatchObject({ status: 1, stderr });
  expect(readdirSync(scratch)).not.toContain('unmade');
});
