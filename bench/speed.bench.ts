// CPU time of the built product, stage by stage and as whole commands, beside the textbook filter on NumPy.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { adjust } from '../dist/vlbi/adjustment/adjustment.js';
import { solveResult } from '../dist/vlbi/adjustment/solution-document.js';
import { SeriesProbes } from '../dist/vlbi/adjustment/state-series.js';
import { prepareSolve } from '../dist/vlbi/analysis/prepare-solve.js';
import { solveSession } from '../dist/vlbi/analysis/solve-session.js';
import { loadProductFolder } from '../dist/vlbi/apriori/product-folder.js';
import { ProductSet } from '../dist/vlbi/apriori/product-set.js';
import { removeFirstClocks } from '../dist/vlbi/estimation/first-clocks.js';
import { fitSession } from '../dist/vlbi/estimation/fit.js';
import { readSessionAt } from '../dist/vlbi/formats/read-session.js';
import { observationsCsv, residualsCsv, seriesCsv } from '../dist/vlbi/formats/solution-csv.js';
import { multiply } from '../dist/vlbi/numerics/matrix.js';
import { simulateSession } from '../dist/vlbi/simulation/simulate.js';
import { prepareSolution } from '../dist/solutions/prepared-solution.js';
import { benchData, cpuSeconds, machine, peakMemoryMb, printTable } from './report.js';

const CONT14_DAY = benchData('sessions/vgosdb/14MAY06XA.tgz');
const BASELINE = process.env.KALVI_BASELINE ?? benchData('../tools/textbook_filter.py');
const KERNEL_SIZE = 384;

function timed<T>(work: () => T): [T, number] {
  const start = cpuSeconds();
  return [work(), cpuSeconds() - start];
}

/** The JSON that a Python program prints, or undefined without Python and its libraries. */
function python(...args: string[]) {
  for (const command of ['python3', '/usr/bin/python3']) {
    const { status, stdout } = spawnSync(command, args, {
      encoding: 'utf8',
      env: { ...process.env, OPENBLAS_NUM_THREADS: '1' },
    });
    if (status === 0) return JSON.parse(stdout);
  }
}

function solveCommand(files: string[]): { cpuSeconds: number; memoryMb: number; wallSeconds: number } {
  const out = mkdtempSync(join(tmpdir(), 'kalvi-bench-'));
  const args = [
    '--import',
    './bench/report-usage.js',
    'dist/cli/main.js',
    'solve',
    ...files,
    '--apriori',
    benchData('apriori'),
    '--out',
    out,
  ];
  const start = performance.now();
  const { status, output } = spawnSync(process.execPath, args, {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const wallSeconds = (performance.now() - start) / 1000;
  rmSync(out, { recursive: true });
  if (status !== 0) throw new Error(`kalvi solve failed: ${output[2]}`);
  return { ...JSON.parse(output[3]!), wallSeconds };
}

const baselineSeconds: number | undefined = python(BASELINE, CONT14_DAY)?.cpuSeconds;
console.log(
  `${machine()}. Textbook filter on 14MAY06XA: ${baselineSeconds ?? 'not run (it needs Python with NumPy, SciPy and netCDF4)'} s`,
);
const ofBaseline = (seconds: number): string => (baselineSeconds ? (seconds / baselineSeconds).toFixed(3) : '');

const stages: string[][] = [];
function stage<T>(name: string, work: () => T): T {
  const [result, seconds] = timed(work);
  stages.push([name, seconds.toFixed(2), ofBaseline(seconds), peakMemoryMb().toFixed(0)]);
  return result;
}

const session = stage('Reading', () => readSessionAt(CONT14_DAY));
const products = loadProductFolder(benchData('apriori'));
const adjustment = stage('Products and delay model', () => prepareSolve(session, products, {}));
const result = stage('Editing, with the last filter and smoother pass', () =>
  solveResult(adjustment, adjust(adjustment)),
);
stage('Storing: SINEX, JSON and CSV', () => [
  prepareSolution(result),
  JSON.stringify(result.solution),
  ...[observationsCsv, residualsCsv].map((write) => write(result.residuals)),
  seriesCsv(result.series),
]);

// As in the baseline: every source, 61 baseline clock offsets, and the errors of all series.
const baselineClocks = result.solution.baselines
  .filter(
    ({ station1, station2, observationsUsed }) =>
      observationsUsed > 0 && station1 !== 'BADARY' && station2 !== 'BADARY',
  )
  .slice(0, 61)
  .map(({ station1, station2 }) => ({ station1, station2 }));
const { data, edits, options } = prepareSolve(session, products, {
  preset: 'book',
  baselineClocks,
  parameters: { sources: { minimumObservations: 2 } },
});
removeFirstClocks(data, edits, options);
const { normals } = stage('Filter alone, all sources and 61 baseline clocks', () =>
  fitSession(data, edits, options, { depth: 'constants' }),
);
stage(`Filter and smoother with errors, ${normals.size} constants`, () => {
  const probes = new SeriesProbes(data, edits, options);
  return probes.read(fitSession(data, edits, options, { depth: 'full', probes: probes.rowsFor }));
});
printTable(['14MAY06XA', 'CPU, s', 'of the baseline', 'peak memory so far, MB'], stages);

const folder = benchData('sessions/ngs/2019');
const commands = {
  '14MAY06XA': [CONT14_DAY],
  'The 30 sessions of 2019': readdirSync(folder).map((file) => join(folder, file)),
};
printTable(
  ['`kalvi solve`', 'CPU, s', 'of the baseline', 'elapsed, s', 'peak memory, MB'],
  Object.entries(commands).map(([name, files]) => {
    const { cpuSeconds: seconds, wallSeconds, memoryMb } = solveCommand(files);
    return [name, seconds.toFixed(1), ofBaseline(seconds), wallSeconds.toFixed(1), memoryMb.toFixed(0)];
  }),
);

function solveSimulated(stationCount: number, scanIntervalS: number): (string | number)[] {
  const { session } = simulateSession(new ProductSet(), {
    stationCount,
    scanIntervalS,
    troposphere: { model: 'random-walk' },
  });
  const [, seconds] = timed(() =>
    solveSession(session, new ProductSet(), { parameters: { sources: { process: 'fixed' } } }),
  );
  const { count } = session.observations;
  return [stationCount, scanIntervalS, count, seconds.toFixed(2), ((1e6 * seconds) / count).toFixed(0)];
}

// Unrecorded, or the compiler's work would fall on the first size and flatter the growth.
solveSimulated(8, 120);
printTable(
  ['simulated stations', 'a scan every, s', 'observations', 'CPU, s', 'µs per observation'],
  [
    ...[660, 60].map((scanIntervalS) => solveSimulated(8, scanIntervalS)),
    ...[5, 10, 20, 40].map((stationCount) => solveSimulated(stationCount, 300)),
  ],
);

const matrix = Float64Array.from({ length: KERNEL_SIZE ** 2 }, (_, i) => Math.sin(i));
const [, kernelSeconds] = timed(() =>
  Array.from({ length: 50 }, () => multiply(matrix, matrix, KERNEL_SIZE, KERNEL_SIZE, KERNEL_SIZE)[0]),
);
const blasSeconds = python(
  '-c',
  `import os, time\nfor name in ('OPENBLAS_CORETYPE', 'OPENBLAS_L2_SIZE'): os.environ.pop(name, None)\nimport numpy\na = numpy.random.rand(${KERNEL_SIZE}, ${KERNEL_SIZE})\nt = time.process_time()\nfor _ in range(50): a @ a\nprint(time.process_time() - t)`,
);
const gflops = (seconds?: number): string =>
  seconds ? ((100 * KERNEL_SIZE ** 3) / seconds / 1e9).toFixed(1) : 'not run';
printTable(
  [`Product of order ${KERNEL_SIZE}, one thread`, 'GFLOP/s'],
  [
    ['WebAssembly kernel', gflops(kernelSeconds)],
    ['OpenBLAS', gflops(blasSeconds)],
  ],
);
