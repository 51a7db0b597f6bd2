// How fast an archive of 10,000 solutions answers. `npm run bench -- archive [SOLUTIONS]`; it needs no real data.
import { uploadSimulated } from '../test/archive/simulated.js';
import { COUNTING, statementsOfNestedQuery } from '../test/archive/statements.js';
import { startServer, type TestServer } from '../test/support/server.js';
import { quantile } from '../src/vlbi/numerics/statistics.js';
import { machine, printTable } from './report.js';

const SOLUTIONS = Number(process.argv[2] ?? 10_000);
/** Documents are read only a page at a time, so the older copies do without. */
const COPIES_WITH_DOCUMENT = 1000;
const [WARM_UP_REQUESTS, TIMED_REQUESTS] = [5, 100];

const copyId = `md5(n::text)::uuid::text`;
const daysEarlier = (column: string): string => `${column} - n * interval '1 day'`;
const POINT = {
  solution_id: copyId,
  mjd: 'mjd - n',
  epoch: `to_char(${daysEarlier('epoch::timestamp')}, 'YYYY-MM-DD"T"HH24:MI:SS"Z"')`,
};

/** Copies each row of a table `count` times; copy n has the columns that `changes` computes from n. */
async function copyRows(
  server: TestServer,
  table: string,
  changes: Record<string, string>,
  count: number,
  where = 'TRUE',
): Promise<void> {
  const columns = await server.sql('SELECT column_name AS name FROM information_schema.columns WHERE table_name = $1', [
    table,
  ]);
  const names: string[] = columns.map(({ name }) => name);
  await server.sql(
    `INSERT INTO ${table} (${names}) SELECT ${names.map((name) => changes[name] ?? name)}
     FROM generate_series(1, ${count}) n CROSS JOIN ${table} WHERE ${where} ORDER BY n DESC`,
  );
}

/** One solved session of eight stations, and a copy of it on each day before. SIMHUDSN takes part in 40 % of them. */
async function fillArchive(server: TestServer): Promise<void> {
  const session = await uploadSimulated(server, { stationCount: 8, vgos: false });
  await server.runJob({ type: 'solve', sessionId: session.id, publish: true });
  const copies = SOLUTIONS - 1;
  const solution = {
    id: copyId,
    session_key: `'S' || n`,
    session_name: `'S' || n`,
    session_type: `CASE WHEN n % 10 = 0 THEN 'vgos' ELSE 'standard' END`,
    station_names: `CASE WHEN n % 5 < 2 THEN station_names ELSE array_remove(station_names, 'SIMHUDSN') END`,
    ...Object.fromEntries(['created_at', 'session_start', 'session_end'].map((name) => [name, daysEarlier(name)])),
  };
  await copyRows(server, 'solution', solution, copies);
  await copyRows(server, 'solution_station', POINT, copies, `station <> 'SIMHUDSN' OR n % 5 < 2`);
  for (const table of ['solution_baseline', 'solution_source', 'solution_eop'])
    await copyRows(server, table, POINT, copies);
  await copyRows(
    server,
    'solution_content',
    { ...POINT, residuals: `''::bytea` },
    Math.min(copies, COPIES_WITH_DOCUMENT),
  );
  await server.sql('VACUUM ANALYZE');
}

async function request(server: TestServer, path: string): Promise<Response> {
  const response = await fetch(server.url + path, { headers: { authorization: `Bearer ${server.key}` } });
  if (!response.ok) throw new Error(`${path} gave ${await response.text()}`);
  return response;
}

/** Up to the last byte of the reply. The timed replies are dropped, or the client's own garbage would count. */
async function timeRequest(server: TestServer, path: string): Promise<(string | number)[]> {
  const text = await (await request(server, path)).text();
  const rows = path.includes('.csv') ? text.trimEnd().split('\n').length - 1 : JSON.parse(text).items.length;
  const timesMs: number[] = [];
  for (let i = -WARM_UP_REQUESTS; i < TIMED_REQUESTS; i++) {
    const start = performance.now();
    let bytes = 0;
    for await (const chunk of (await request(server, path)).body!) bytes += chunk.length;
    if (i >= 0) timesMs.push(performance.now() - start);
    if (bytes !== Buffer.byteLength(text)) throw new Error(`The reply to ${path} changed.`);
  }
  const times = [0.5, 0.95].map((fraction) => quantile(timesMs, fraction).toFixed(0));
  return [`\`${path}\``, rows, (text.length / 1e6).toFixed(1), ...times];
}

const PATHS = [
  '/v1/solutions?station=SIMHUDSN&sessionType=vgos&from=2005-01-01&to=2015-01-01',
  '/v1/solutions?estimator=least-squares',
  '/v1/series/positions?simulated&station=SIMHUDSN',
  '/v1/series/positions?simulated&station=SIMALPS&limit=10000',
  '/v1/series/positions.csv?simulated&station=SIMALPS',
  '/v1/series/baselines?simulated&station1=SIMALPS&station2=SIMJAPAN&limit=10000',
];

const server = await startServer({ ...COUNTING, KALVI_LOG_LEVEL: 'warn' });
try {
  await fillArchive(server);
  console.log(`${SOLUTIONS} stored solutions, ${TIMED_REQUESTS} requests each; ${machine()}`);
  const timings = [];
  for (const path of PATHS) timings.push(await timeRequest(server, path));
  printTable(['request', 'rows', 'MB', 'median, ms', '95th percentile, ms'], timings);
  const counts = [];
  for (const limit of [1, 10, 100, 1000]) counts.push(await statementsOfNestedQuery(server, limit));
  printTable(
    ['solutions on a GraphQL page', 'SQL statements'],
    counts.map(({ items, statements }) => [items, statements]),
  );
} finally {
  await server.stop();
}
