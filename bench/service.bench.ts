// The service as a whole: `npm run bench -- service [reads | workers | overhead | refusals]`, by default all four.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { runKalvi } from '../test/support/processes.js';
import { startServer, type TestServer } from '../test/support/server.js';
import { benchData, machine, printTable } from './report.js';

const ORDINARY_SESSION = 'sessions/vgosdb/19JAN02XA.tgz';
const LARGE_SESSION = 'sessions/vgosdb/14MAY06XA.tgz';
const JOBS = 24;
const READERS = 4;
const REPEATS = 3;

async function seconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

const quantile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];

async function withServer(concurrentJobs: number, work: (server: TestServer) => Promise<void>): Promise<void> {
  const server = await startServer({
    KALVI_APRIORI_DIR: benchData('apriori'),
    KALVI_CONCURRENT_JOBS: String(concurrentJobs),
  });
  await work(server).finally(() => server.stop());
}

const upload = (server: TestServer, path: string) => server.upload(readFileSync(benchData(path)));

const solve = (server: TestServer, sessionId: string, count: number) =>
  Promise.all(Array.from({ length: count }, () => server.runJob({ type: 'solve', sessionId })));

/** With the workers in the API's own process, which is the harder case. */
const reads = () =>
  withServer(2, async (server) => {
    const session = await upload(server, ORDINARY_SESSION);
    const [{ solutionId }] = await solve(server, session.id, 2);
    const requests: Record<string, () => Promise<unknown>> = {
      'List of jobs': () => server.get('/v1/jobs?limit=50'),
      'List of solutions': () => server.get('/v1/solutions?limit=50'),
      'One solution': () => server.get(`/v1/solutions/${solutionId}`),
      GraphQL: () => server.graphql(`{ solution(id: "${solutionId}") { statistics { wrmsPs } stations { name xM } } }`),
    };
    const ms = Object.fromEntries(Object.keys(requests).map((name) => [name, [] as number[]]));
    let busy = true;
    const read = async (): Promise<void> => {
      while (busy) for (const name in requests) ms[name].push(1000 * (await seconds(requests[name])));
    };
    await Promise.all([
      solve(server, session.id, JOBS).finally(() => (busy = false)),
      ...Array.from({ length: READERS }, read),
    ]);
    printTable(
      [
        `Read, by ${READERS} clients without pause, while two jobs run`,
        'Requests',
        'Median, ms',
        '95th percentile, ms',
      ],
      Object.entries(ms).map(([name, times]) => [
        name,
        times.length,
        ...[0.5, 0.95].map((q) => quantile(times, q).toFixed(0)),
      ]),
    );
  });

const workers = () =>
  withServer(0, async (server) => {
    const session = await upload(server, ORDINARY_SESSION);
    const perMinute: number[] = [];
    for (const count of [1, 2]) {
      await server.startWorker({ KALVI_CONCURRENT_JOBS: '1' });
      // Untimed: the new worker parses its products and compiles its hot code.
      await solve(server, session.id, 4 * count);
      perMinute.push((60 * JOBS) / (await seconds(() => solve(server, session.id, JOBS))));
    }
    printTable(
      ['Workers', `Jobs a minute (${JOBS} of ${session.name})`, 'Against one'],
      perMinute.map((rate, i) => [i + 1, rate.toFixed(1), (rate / perMinute[0]).toFixed(2)]),
    );
  });

async function commandSeconds(path: string): Promise<number> {
  const out = mkdtempSync(join(tmpdir(), 'kalvi-bench-'));
  return seconds(async () => {
    const { status, stderr } = await runKalvi([
      'solve',
      benchData(path),
      '--apriori',
      benchData('apriori'),
      '--out',
      out,
    ]);
    if (status !== 0) throw new Error(stderr);
  }).finally(() => rmSync(out, { recursive: true }));
}

async function overhead(): Promise<void> {
  const rows: (string | number)[][] = [];
  for (const path of [LARGE_SESSION, ORDINARY_SESSION]) {
    await withServer(2, async (server) => {
      const command: number[] = [];
      const service: number[] = [];
      for (let run = 0; run <= REPEATS; run++) {
        command.push(await commandSeconds(path));
        let id = '';
        service.push(await seconds(async () => solve(server, (id = (await upload(server, path)).id), 1)));
        await server.ok('DELETE', `/v1/sessions/${id}?cascade=true`);
      }
      const [base, first, later] = [quantile(command, 0.5), service[0], quantile(service.slice(1), 0.5)];
      rows.push([
        path.split('/').at(-1)!,
        ...[base, first, first / base, later, later / base].map((x) => x.toFixed(2)),
      ]);
    });
  }
  printTable(
    ['Wall time', 'kalvi solve, s', 'Upload to finished on a new server, s', 'Ratio', 'Later, s', 'Ratio'],
    rows,
  );
}

const refusals = () =>
  withServer(2, async (server) => {
    const bodies: [string, string, unknown][] = [
      ['2 GB of zeros, gzipped', '/v1/sessions', Buffer.concat(Array(128).fill(gzipSync(Buffer.alloc(2 ** 24))))],
      ['An upload of 300 MB', '/v1/sessions', Buffer.alloc(300 * 2 ** 20)],
      [
        'A query 50,000 deep',
        '/graphql',
        { query: `{ job(id: "a") ${'{ parent '.repeat(50_000)}${'}'.repeat(50_001)}` },
      ],
    ];
    const rows: (string | number)[][] = [];
    for (const [name, path, body] of bodies) {
      let code = '';
      const time = await seconds(async () => (code = (await server.request('POST', path, body)).body.code));
      rows.push([name, code, time.toFixed(2)]);
    }
    printTable(['Refusal of', 'Code', 'Time, s'], rows);
  });

const parts: Record<string, () => Promise<void>> = { reads, workers, overhead, refusals };
const chosen = process.argv.slice(2);
console.log(machine());
for (const name of Object.keys(parts)) if (chosen.length === 0 || chosen.includes(name)) await parts[name]();
