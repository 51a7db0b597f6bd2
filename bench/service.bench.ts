// The service as a whole: `npm run bench -- service [reads | workers | overhead | refusals]`, by default all four.
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { Readable } from 'node:stream';
import { json } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { median, quantile } from '../src/vlbi/numerics/statistics.js';
import { runKalvi } from '../test/support/processes.js';
import { startServer, type TestServer } from '../test/support/server.js';
import { pinTree, treeCpuSeconds } from './process-tree.js';
import { benchData, machine, printTable } from './report.js';

const ORDINARY_SESSION = 'sessions/vgosdb/19JAN02XA.tgz';
const LARGE_SESSION = 'sessions/vgosdb/14MAY06XA.tgz';
const [WARM_UP_JOBS, JOBS] = [8, 30];
const READERS = 4;
const REPEATS = 3;

async function seconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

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

/** A worker that is not pinned also uses the second core, to compile and to collect garbage. */
async function workers(): Promise<void> {
  const rows: string[][] = [];
  for (const pinned of [false, true]) {
    await withServer(0, async (server) => {
      const session = await upload(server, ORDINARY_SESSION);
      const perMinute: number[] = [];
      for (const count of [1, 2]) {
        const worker = await server.startWorker({ KALVI_CONCURRENT_JOBS: '1' });
        if (pinned) pinTree(worker.child.pid!, count - 1);
        // Untimed: the new worker parses its products and compiles its hot code.
        await solve(server, session.id, WARM_UP_JOBS * count);
        perMinute.push((60 * JOBS) / (await seconds(() => solve(server, session.id, JOBS))));
      }
      const label = pinned ? 'each pinned to a core' : 'sharing the cores';
      rows.push([label, ...perMinute.map((rate) => rate.toFixed(0)), (perMinute[1] / perMinute[0]).toFixed(2)]);
    });
  }
  printTable(['Workers', 'Jobs a minute with one', 'With two', 'Ratio'], rows);
}

/** Elapsed time, and the CPU time of a process with its descendants. */
async function cost(pid: number, work: () => Promise<unknown>): Promise<[number, number]> {
  const before = treeCpuSeconds(pid);
  return [await seconds(work), treeCpuSeconds(pid) - before];
}

async function solveCommand(path: string): Promise<void> {
  const out = mkdtempSync(join(tmpdir(), 'kalvi-bench-'));
  const { status, stderr } = await runKalvi([
    'solve',
    benchData(path),
    '--apriori',
    benchData('apriori'),
    '--out',
    out,
  ]);
  rmSync(out, { recursive: true });
  if (status !== 0) throw new Error(stderr);
}

async function overhead(): Promise<void> {
  const rows: string[][] = [];
  for (const path of [LARGE_SESSION, ORDINARY_SESSION]) {
    const costs = { command: [] as number[][], first: [] as number[][], later: [] as number[][] };
    for (let run = 0; run < REPEATS; run++) {
      costs.command.push(await cost(process.pid, () => solveCommand(path)));
      await withServer(2, async (server) => {
        for (const list of [costs.first, costs.later]) {
          let id = '';
          const work = async () => solve(server, (id = (await upload(server, path)).id), 1);
          list.push(await cost(server.process.child.pid!, work));
          await server.ok('DELETE', `/v1/sessions/${id}?cascade=true`);
        }
      });
    }
    ['elapsed', 'CPU'].forEach((measure, k) => {
      const [base, ...service] = Object.values(costs).map((runs) => median(runs.map((one) => one[k])));
      const cells = service.map((time) => `${time.toFixed(1)} (${(time / base).toFixed(2)})`);
      rows.push([`${basename(path, '.tgz')}, ${measure}`, base.toFixed(1), ...cells]);
    });
  }
  printTable(['Seconds (ratio)', '`kalvi solve`', "A new server's first job", 'Its second'], rows);
}

/** Sends the chunks until the reply comes, and gives the code in that. */
async function refusalOf({ url, key }: TestServer, path: string, chunks: Buffer[]): Promise<string> {
  const length = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  const headers = { authorization: `Bearer ${key}`, 'content-type': 'application/json', 'content-length': length };
  const sending = request(url + path, { method: 'POST', headers }).on('error', () => {});
  Readable.from(chunks).pipe(sending);
  const [reply] = await once(sending, 'response');
  const { code } = (await json(reply)) as { code: string };
  sending.destroy();
  return code;
}

const refusals = () =>
  withServer(2, async (server) => {
    const query = `{ job(id: "a") ${'{ parent '.repeat(50_000)}${'}'.repeat(50_001)}`;
    const bodies: [string, string, Buffer[]][] = [
      ['2 GB of zeros, gzipped', '/v1/sessions', Array(128).fill(gzipSync(Buffer.alloc(2 ** 24)))],
      ['An upload of 300 MB', '/v1/sessions', Array(300).fill(Buffer.alloc(2 ** 20))],
      ['A query 50,000 deep', '/graphql', [Buffer.from(JSON.stringify({ query }))]],
    ];
    const rows: (string | number)[][] = [];
    for (const [name, path, chunks] of bodies) {
      let code = '';
      const time = await seconds(async () => (code = await refusalOf(server, path, chunks)));
      rows.push([name, code, time.toFixed(2)]);
    }
    printTable(['Refusal of', 'Code', 'Time, s'], rows);
  });

const parts: Record<string, () => Promise<void>> = { reads, workers, overhead, refusals };
const chosen = process.argv.slice(2);
console.log(machine());
for (const name of Object.keys(parts)) if (chosen.length === 0 || chosen.includes(name)) await parts[name]();
