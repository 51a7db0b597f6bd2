import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { contentHash } from '../../src/platform/content-hash.js';
import { ProductSet, simulateSession, writeNgs } from '../../src/vlbi/index.js';
import { runKalvi } from '../support/processes.js';
import { startServer, type TestServer } from '../support/server.js';
import { vgosDbFiles } from '../support/vgosdb-writer.js';

const dir = mkdtempSync(join(tmpdir(), 'kalvi-client-'));
const at = (...parts: string[]) => join(dir, ...parts);
const simulated = (name: string) =>
  simulateSession(new ProductSet(), { name, stationCount: 4, sourceCount: 30, scanIntervalS: 600, durationHours: 6 })
    .session;

let server: TestServer;
let key: string;

const kalvi = (...args: string[]) => runKalvi(args, { KALVI_URL: server.url, KALVI_KEY: key });

async function json(...args: string[]) {
  const { status, stdout, stderr } = await kalvi(...args, '--json');
  return { status, stderr, ...JSON.parse(stdout) };
}

beforeAll(async () => {
  server = await startServer();
  key = (await server.withNewKey('analyst')).key!;
  writeFileSync(at('first.ngs'), writeNgs(simulated('FIRST')));
  writeFileSync(at('notes.txt'), 'Dear colleague,\n');
  for (const [path, content] of Object.entries(vgosDbFiles(simulated('SECOND')))) {
    mkdirSync(dirname(at('db', path)), { recursive: true });
    writeFileSync(at('db', path), content);
  }
});

afterAll(async () => {
  await server.stop();
  rmSync(dir, { recursive: true });
});

describe('submit, jobs and get', () => {
  let first: Record<string, string>;

  it('solves a file and a folder, saves their results, and goes on after bad files', async () => {
    const files = ['first.ngs', 'notes.txt', 'missing.ngs', 'db'].map((name) => at(name));
    const { status, stderr, results } = await json('submit', ...files, '--out', at('results'));
    expect(results).toMatchObject([
      { status: 'solved', session: 'FIRST', folder: at('results', 'FIRST') },
      { status: 'failed', error: { code: 'not-a-session', line: 1 } },
      { status: 'failed', error: { code: 'file-access' } },
      { status: 'solved', session: 'SECOND' },
    ]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^kalvi: .*notes\.txt.*\nkalvi: .*missing\.ngs.*\n$/)]);
    [first] = results;
    const saved = (name: string) => readFileSync(at('results', 'FIRST', name), 'utf8');
    expect(JSON.parse(saved('solution.json'))).toEqual(await server.get(`/v1/solutions/${first.solutionId}`));
    expect(saved('solution.snx')).toBe(await server.get(`/v1/solutions/${first.solutionId}/sinex`));
    expect(saved('observations.csv')).toMatch(/^epoch,station1/);
  });

  it('returns at once without --wait, knows a folder again, and passes on options', async () => {
    const { results } = await json('submit', at('db'), '--options', '{"estimator": "least-squares"}', '--publish');
    expect(results).toMatchObject([{ status: 'submitted' }]);
    const solution = await json('get', results[0].jobId, '--wait');
    expect(solution).toMatchObject({ status: 0, estimator: 'least-squares', published: true });
    expect((await server.get('/v1/sessions?name=SECOND')).items).toHaveLength(1);
  });

  it('stops at a refusal that every file would meet', async () => {
    const { status, results, error } = await json('submit', at('first.ngs'), at('db'), '--options', '{"estimater": 1}');
    expect([status, error]).toMatchObject([1, { code: 'unknown-option', field: 'options.estimater' }]);
    expect(results).toMatchObject([{ status: 'not-submitted' }, { status: 'not-submitted' }]);
    const anonymous = await runKalvi(['submit', at('first.ngs'), at('db'), '--url', server.url]);
    expect(anonymous).toMatchObject({ status: 1, stderr: expect.stringMatching(/^kalvi: .*KALVI_KEY\.\n$/) });
  });

  it('finds a result by its id or by the name of its session', async () => {
    expect((await kalvi('get', 'first')).stdout).toMatch(/^FIRST: WRMS \d+\.\d ps on \d+ of \d+ observations\n$/);
    await kalvi('get', first.sessionId, '--out', at('upload'));
    expect(readFileSync(at('upload', 'first.ngs'))).toEqual(readFileSync(at('first.ngs')));
    expect(await json('get', '../keys')).toMatchObject({ status: 1, error: { code: 'not-found' } });
  });

  it('lists jobs, cancels one, and tells that it has no result', async () => {
    const { stdout } = await kalvi('jobs', '--status', 'successful,failed');
    expect(stdout).toMatch(new RegExp(`^${first.jobId} +solve +successful .* ${first.solutionId}$`, 'm'));
    const { id } = await server.post('/v1/jobs', { type: 'monte-carlo', realisations: 1000 });
    const asAdmin = ['--key', server.key!];
    expect(await json('get', id, ...asAdmin)).toMatchObject({ status: 1, error: { code: 'job-unfinished' } });
    const cancelled = await json('jobs', 'no-such-job', id, '--cancel', '--wait', ...asAdmin);
    expect(cancelled).toMatchObject({ status: 1, stderr: expect.stringContaining('no-such-job') });
    expect(cancelled.jobs).toMatchObject([{ id, status: 'dismissed' }]);
  });
});

describe('pull', () => {
  const pull = async (...flags: string[]) => (await json('pull', '--out', at('mirror'), ...flags)).files;
  const named = (name: string, status: string) => ({ file: expect.stringContaining(`${name}_`), status });

  it('fetches the latest version of each session once, and then what is solved anew', async () => {
    const files = await pull();
    expect(files).toMatchObject([named('FIRST', 'new'), named('SECOND', 'new')]);
    expect(await pull()).toEqual([]);

    await kalvi('submit', at('first.ngs'), '--wait', '--options', '{"estimator": "least-squares"}');
    const [newer, ...others] = await pull();
    expect([newer, others]).toMatchObject([{ file: files[0].file, status: 'updated' }, []]);
    expect(readFileSync(newer.file, 'utf8')).toBe(await server.get(`/v1/normal-equations/${newer.id}/sinex`));
    const sums = readFileSync(at('mirror', 'SHA256SUMS'), 'utf8').trim().split('\n');
    expect(sums.map((line) => line.slice(0, 64))).toEqual(files.map(({ file }) => contentHash(readFileSync(file))));
    expect(readFileSync(at('mirror', '.kalvi-pull.json'), 'utf8')).not.toContain(key);
  });

  it('keeps a cursor for each caller and filter', async () => {
    expect(await pull('--key', '')).toMatchObject([named('SECOND', 'unchanged')]);
    expect(await pull('--from', '2000-01-01')).toHaveLength(2);
    // A vgosDB has no mark for a simulated session.
    expect(await pull('--no-simulated')).toMatchObject([named('SECOND', 'unchanged')]);
  });

  it('puts back with --all what has gone from the folder', async () => {
    rmSync(
      at(
        'mirror',
        readdirSync(at('mirror')).find((name) => name.startsWith('SECOND'))!,
      ),
    );
    expect(await pull('--all')).toMatchObject([named('SECOND', 'new'), named('FIRST', 'unchanged')]);
  });
});
