// `npm run bench -- streams [replay | latency | join | campaign | external]`, by default all five.
import { execFileSync } from 'node:child_process';
import { solveContinuous } from '../dist/vlbi/analysis/solve-continuous.js';
import { solveSession } from '../dist/vlbi/analysis/solve-session.js';
import { ProductSet } from '../src/vlbi/apriori/product-set.js';
import type { SolveResult } from '../src/vlbi/data/solution.js';
import { median, quantile, rms } from '../src/vlbi/numerics/statistics.js';
import { groupIntoScans, observationsOf } from '../src/vlbi/realtime/live-scans.js';
import { openingOf, scanToJson } from '../src/vlbi/realtime/scan-json.js';
import type { LiveEvent } from '../src/vlbi/realtime/stream-events.js';
import { RandomStream } from '../src/vlbi/simulation/random.js';
import { simulateCampaign, simulateSession } from '../src/vlbi/simulation/simulate.js';
import { toDate } from '../src/vlbi/time/epoch.js';
import { productsOf, radiometerCsv } from '../test/streams/external.js';
import { startServer } from '../test/support/server.js';
import { baselineDifferencesMm, expectedRows, realProducts, realSession, realSessionPaths } from './real-sessions.js';
import { benchData, cpuSeconds, machine, peakMemoryMb, printTable } from './report.js';

/** The analysts' epochs can be 20 minutes off, and a station's next scan may be as long again after a break. */
const SAME_BREAK_MS = 45 * 60_000;

const isAt = (a: { station?: string; epoch?: string }, station: string, timeMs: number): boolean =>
  a.station === station && Math.abs(Date.parse(a.epoch!) - timeMs) < SAME_BREAK_MS;

function replay(): void {
  const text = { type: 'text' } as const;
  const analysts = expectedRows('ivs-clock-breaks.csv', {
    database: text,
    station: text,
    epoch_utc: { type: 'epoch' },
  });
  const total = {
    differencesMm: [] as number[],
    medians: [] as number[],
    late: [] as number[],
    set: 0,
    others: 0,
    confirmed: 0,
    scans: 0,
    seconds: 0,
  };
  const rows = realSessionPaths('ngs/2019').map((path) => {
    const session = realSession(path);
    const raised: LiveEvent[] = [];
    const onEvent = (event: LiveEvent): unknown => event.kind === 'clock-break' && raised.push(event);
    const start = cpuSeconds();
    const live = solveSession(session, realProducts(), { mode: 'real-time' }, { onEvent }).solution;
    total.seconds += cpuSeconds() - start;
    const smoothed = solveSession(session, realProducts()).solution;
    const differencesMm = baselineDifferencesMm(live.stations, smoothed.stations);
    const set = analysts.filter(({ database }) => database === session.name);
    const matches = set.flatMap(
      ({ station, epoch_utc }) => raised.find((event) => isAt(event, station, +toDate(epoch_utc))) ?? [],
    );
    const others = raised.filter((event) => !matches.includes(event));
    total.differencesMm.push(...differencesMm);
    total.medians.push(median(differencesMm));
    total.late.push(...matches.map(({ scansLate }) => scansLate!));
    total.set += set.length;
    total.others += others.length;
    total.confirmed += others.filter((event) =>
      smoothed.clockBreaks.some(({ station, epoch }) => isAt(event, station, Date.parse(epoch))),
    ).length;
    total.scans += session.scans.length;
    return [session.name, median(differencesMm).toFixed(1), `${matches.length} of ${set.length}`, others.length];
  });
  printTable(['Session', 'Median baseline difference, mm', "Analysts' breaks raised", 'Other breaks raised'], rows);
  printTable(
    ['Replay of 2019 against the smoother', ''],
    [
      ['Median difference of all baselines, mm', median(total.differencesMm).toFixed(1)],
      ['Largest median of a session, mm', Math.max(...total.medians).toFixed(1)],
      ["Analysts' breaks raised", `${total.late.length} of ${total.set}`],
      ['Scans of the station late: median, most', `${median(total.late)}, ${Math.max(...total.late)}`],
      ['Other breaks raised; of those, also set by the smoother', `${total.others}; ${total.confirmed}`],
      ['CPU per scan, ms', ((1000 * total.seconds) / total.scans).toFixed(1)],
    ],
  );
}

/** Of the server and its compute processes. */
function residentMb(pid: number): number {
  const lines = execFileSync('ps', ['-o', 'rss=,args=', '-p', `${pid}`, '--ppid', `${pid}`], {
    encoding: 'utf8',
  }).split('\n');
  return lines.filter((line) => line.includes('node')).reduce((sum, line) => sum + parseInt(line) / 1024, 0);
}

async function latency(): Promise<void> {
  const session = realSession('vgosdb/14MAY06XA.tgz');
  const scans = groupIntoScans(observationsOf(session)).map(scanToJson);
  const server = await startServer({ KALVI_APRIORI_DIR: benchData('apriori') });
  try {
    const { id } = await server.post('/v1/streams', openingOf(session));
    const rows: (string | number)[][] = [];
    const row = (label: string, ms: number[]): string[] => [
      label,
      ...[0.5, 0.95, 1].map((share) => quantile(ms, share).toFixed(0)),
    ];
    const ms: number[] = [];
    for (let quarter = 1; quarter <= 4; quarter++) {
      const first = ms.length;
      for (const scan of scans.slice(first, Math.round((quarter * scans.length) / 4))) {
        const start = performance.now();
        await server.post(`/v1/streams/${id}/scans`, scan);
        ms.push(performance.now() - start);
      }
      const [{ bytes }] = await server.sql('SELECT length(state) + length(settled) AS bytes FROM stream_checkpoint');
      rows.push([
        ...row(`${first + 1} to ${ms.length}`, ms.slice(first)),
        residentMb(server.process.child.pid!).toFixed(0),
        (bytes / 1000).toFixed(0),
      ]);
    }
    printTable(
      ['Scans of 14MAY06XA over HTTP', 'Median, ms', '95 %, ms', 'Longest, ms', 'Memory, MB', 'State, kB'],
      [...rows, [...row('All', ms), '', '']],
    );
  } finally {
    await server.stop();
  }
}

function join(): void {
  const sessions = ['20APR06XA', '20APR07XA'].map((name) => realSession(`vgosdb/${name}.tgz`));
  const steps = ([first, second]: SolveResult[]): { owner: string; gapMin: number; stepMm: number }[] =>
    first.series.flatMap(({ quantity, owner, mjd, value }) =>
      second.series
        .filter((after) => quantity === 'zwd' && after.quantity === 'zwd' && after.owner === owner)
        .map((after) => ({
          owner,
          gapMin: 1440 * (after.mjd[0] - mjd.at(-1)!),
          stepMm: after.value[0] - value.at(-1)!,
        })),
    );
  const alone = steps(sessions.map((session) => solveSession(session, realProducts())));
  printTable(
    ['Station', 'Between its scans, min', 'Step in ZWD, solved apart, mm', 'Solved as one, mm'],
    steps(solveContinuous(sessions, realProducts())).map(({ owner, gapMin, stepMm }, k) => [
      owner,
      gapMin.toFixed(0),
      alone[k].stepMm.toFixed(1),
      stepMm.toFixed(1),
    ]),
  );
}

function campaign(): void {
  const sessions = simulateCampaign(new ProductSet(), { stationCount: 17, scanIntervalS: 180 }, 15).map(
    ({ session }) => session,
  );
  const rows = [3, 7, 15].map((days) => {
    const start = cpuSeconds();
    const results = solveContinuous(sessions.slice(0, days), new ProductSet());
    const seconds = cpuSeconds() - start;
    const observations = results.reduce((sum, { solution }) => sum + solution.statistics.observationsTotal, 0);
    return [
      days,
      observations,
      seconds.toFixed(1),
      (seconds / days).toFixed(1),
      peakMemoryMb().toFixed(0),
      rms(results[0].solution.stations.map(({ upMm }) => upMm)).toFixed(2),
    ];
  });
  printTable(
    ['Days of 17 stations', 'Observations', 'CPU, s', 'Per day, s', 'Peak memory so far, MB', 'RMS height error, mm'],
    rows,
  );
}

function external(): void {
  const [biasMm, noiseMm] = [20, 2];
  const errors = { none: [] as number[], biased: [] as number[], calibrated: [] as number[], bias: [] as number[] };
  for (let seed = 1; seed <= 20; seed++) {
    const { session, truth } = simulateSession(new ProductSet(), { seed, scanIntervalS: 300 });
    const random = new RandomStream(seed);
    const solve = (offsetMm: number, uses?: object): SolveResult['solution'] => {
      const products = productsOf(radiometerCsv(truth.series, () => offsetMm + noiseMm * random.normal(), noiseMm));
      const externalZwd = uses ? truth.series.map(({ station }) => ({ station, ...uses })) : [];
      return solveSession(session, products, { externalZwd, parameters: { sources: { process: 'fixed' } } }).solution;
    };
    const solutions = { none: solve(0), biased: solve(biasMm, {}), calibrated: solve(0, { bias: false }) };
    for (const name of ['none', 'biased', 'calibrated'] as const)
      errors[name].push(...solutions[name].stations.map(({ upMm }) => upMm));
    errors.bias.push(...solutions.biased.externalZwd!.map((use) => use.biasMm! - biasMm));
  }
  printTable(
    ['20 simulated days of 8 stations', 'RMS error, mm'],
    [
      ['Height, VLBI alone', rms(errors.none).toFixed(2)],
      [`Height, radiometers with a bias of ${biasMm} mm, estimated`, rms(errors.biased).toFixed(2)],
      ['Height, calibrated radiometers', rms(errors.calibrated).toFixed(2)],
      ['The estimated bias', rms(errors.bias).toFixed(2)],
    ],
  );
}

const PARTS = { replay, latency, join, campaign, external };

console.log(machine());
const wanted = process.argv.slice(2);
for (const [name, part] of Object.entries(PARTS)) if (wanted.length === 0 || wanted.includes(name)) await part();
