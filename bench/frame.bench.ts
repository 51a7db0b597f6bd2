// `npm run bench -- frame [CASE…]`: frames of the size of Soja's (2016), each in a process of its own for its memory.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ProductSet } from '../src/vlbi/apriori/product-set.js';
import { isoToMjd, mjdToIso, positionOf } from '../src/vlbi/data/frame-motion.js';
import { writeFrameSeriesCsv } from '../src/vlbi/formats/frame-export/index.js';
import { filterFrame } from '../src/vlbi/frames/filter-frame.js';
import { readPositionsCsv } from '../src/vlbi/frames/positions-csv.js';
import type { SessionPositions } from '../src/vlbi/frames/session-positions.js';
import { rms } from '../src/vlbi/numerics/statistics.js';
import { add, distance, type Vector3 } from '../src/vlbi/numerics/vector3.js';
import {
  annualUp,
  FIRST_MJD,
  globalSites,
  observe,
  positionsCsv,
  type Site,
  truePositionM,
} from '../test/frames/synthetic.js';
import { cpuSeconds, machine, peakMemoryMb, printTable } from './report.js';

const [STATIONS, SESSIONS, YEARS] = [104, 4239, 33];
const QUAKE_MJD = FIRST_MJD + 20 * 365.25;

const CASES: Record<string, { sessions: number; networkSize: number; covariance: string }> = {
  diagonal: { sessions: SESSIONS, networkSize: 8, covariance: 'diagonal' },
  tenfold: { sessions: 10 * SESSIONS, networkSize: 8, covariance: 'diagonal' },
  dense: { sessions: SESSIONS, networkSize: STATIONS, covariance: 'diagonal' },
  full: { sessions: SESSIONS, networkSize: 8, covariance: 'full' },
};

const isShaken = (index: number): boolean => index % 10 === 3;

/** Every station spans all the years and so has every seasonal signal, which is the costliest case. */
const sites = globalSites(STATIONS).map((site, i): Site => {
  const quakeM = (years: number): Vector3 => [0, isShaken(i) && years > 0 ? 0.5 + 0.02 * Math.log1p(years * 5) : 0, 0];
  return { ...site, localM: (mjd) => add(annualUp(0.004, 7 * i)(mjd), quakeM((mjd - QUAKE_MJD) / 365.25)) };
});
const breaks = sites
  .filter((_, i) => isShaken(i))
  .map(({ name }) => ({ station: name, epoch: mjdToIso(QUAKE_MJD), kind: 'earthquake' }));

function correlated(session: SessionPositions): SessionPositions {
  const sigmasM = session.stations.flatMap(({ sigmaM }) => sigmaM);
  const covarianceM2 = Float64Array.from(sigmasM.flatMap((a, i) => sigmasM.map((b, j) => a * b * (i === j ? 1 : 0.2))));
  return { ...session, covarianceM2 };
}

/** From the CSV's bytes to the text of series.csv. */
function measure(name: string, file: string): void {
  const { covariance } = CASES[name];
  const [startCpu, startMs] = [cpuSeconds(), performance.now()];
  const read = readPositionsCsv(readFileSync(file));
  const readCpu = cpuSeconds() - startCpu;
  const input = covariance === 'full' ? read.map(correlated) : read;
  const { frame, series } = filterFrame(input, new ProductSet(), { covariance, breaks });
  const rows = writeFrameSeriesCsv(series).split('\n').length - 2;
  const seconds = [(performance.now() - startMs) / 1000, cpuSeconds() - startCpu, readCpu].map((one) => one.toFixed(1));
  const errorsM = frame.stations.map((one, i) =>
    distance(positionOf(one), truePositionM(sites[i], isoToMjd(one.epoch))),
  );
  console.log(
    JSON.stringify([
      name,
      frame.sessions,
      rows,
      ...seconds,
      peakMemoryMb().toFixed(0),
      (1000 * rms(errorsM)).toFixed(1),
    ]),
  );
}

function runCase(name: string, folder: string): (string | number)[] {
  if (!CASES[name]) throw new Error(`Choose from ${Object.keys(CASES).join(', ')}.`);
  const file = join(folder, `${name}.csv`);
  writeFileSync(file, positionsCsv(observe(sites, { ...CASES[name], years: YEARS, noiseM: 0.004 })));
  const command = [...process.execArgv, process.argv[1], 'frame', '--measure', name, file];
  return JSON.parse(execFileSync(process.execPath, command, { encoding: 'utf8' })) as (string | number)[];
}

const [first, ...rest] = process.argv.slice(2);
if (first === '--measure') {
  measure(rest[0], rest[1]);
} else {
  const folder = mkdtempSync(join(tmpdir(), 'kalvi-frame-'));
  try {
    const rows = (first ? [first, ...rest] : Object.keys(CASES)).map((name) => runCase(name, folder));
    console.log(`${STATIONS} simulated stations over ${YEARS} years. ${machine()}`);
    printTable(['case', 'sessions', 'positions', 'wall s', 'CPU s', 'of it reading', 'peak MB', 'RMS error mm'], rows);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
