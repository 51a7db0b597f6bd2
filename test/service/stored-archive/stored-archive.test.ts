import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { runKalvi } from '../../support/processes.js';
import { startServer, type TestServer } from '../../support/server.js';
import { smallSession } from '../sample-sessions.js';
import { readAbridged } from './replies.js';

const HERE = fileURLToPath(new URL('.', import.meta.url));
const archives = readdirSync(HERE).filter((name) => name.endsWith('.tar'));
const scratch = mkdtempSync(join(tmpdir(), 'kalvi-stored-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const restore = (file: string, folder: string) =>
  runKalvi(['restore', file], { KALVI_DATA_DIR: join(scratch, folder) });

/** Without a worker, so that jobs wait until the test starts one. */
const serve = (folder: string) => startServer({ KALVI_DATA_DIR: join(scratch, folder), KALVI_CONCURRENT_JOBS: '0' });

describe.each(archives)('the archive %s', (archive) => {
  let server: TestServer;
  let copy: TestServer | undefined;
  beforeAll(async () => {
    expect(await restore(join(HERE, archive), archive)).toMatchObject({ status: 0, stderr: '' });
    server = await serve(archive);
  });
  afterAll(() => Promise.all([server?.stop(), copy?.stop()]));

  it('gives the replies that it gave when it was written', async () => {
    const replies = JSON.parse(readFileSync(join(HERE, archive.replace(/tar$/, 'json')), 'utf8'));
    expect(Object.keys(replies).length).toBeGreaterThan(20);
    for (const path of Object.keys(replies)) {
      expect({ [path]: await readAbridged(server, path) }).toMatchObject({ [path]: replies[path] });
    }
  });

  it('is backed up while it is served, and restored to the same rows, keys and unfinished jobs', async () => {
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
      .tables.filter(({ name }) => name !== 'job')
      .map(({ name }) => `SELECT '${name}' AS name, md5(string_agg(t::text, '' ORDER BY t::text)) FROM "${name}" t`)
      .join(' UNION ALL ');
    expect(await copy.sql(`${digests} ORDER BY name`)).toEqual(await server.sql(`${digests} ORDER BY name`));
    expect((await copy.request('GET', '/v1/keys', undefined, { authorization: `Bearer ${key}` })).status).toBe(200);

    await copy.startWorker();
    const { statistics } = await copy.get(`/v1/solutions/${(await copy.finished(job.id)).solutionId}`);
    expect(statistics.observationsTotal).toBe(old.statistics.observationsTotal);
  });

  it('goes on with its open stream, and stacks its normal equations', async () => {
    const [stream] = (await copy!.get('/v1/streams?status=open')).items;
    const later = smallSession({ start: '2020-01-06T02:30:00Z', durationHours: 1 }).ngs;
    expect((await copy!.post(`/v1/streams/${stream.id}/ngs`, later)).estimate.scanCount).toBeGreaterThan(
      stream.scanCount,
    );
    const { frameId } = await copy!.runJob({ type: 'stack', filter: { simulated: true } });
    expect((await copy!.get(`/v1/frames/${frameId}`)).stations).toHaveLength(4);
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
