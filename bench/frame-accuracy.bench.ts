// `npm run bench -- frame-accuracy [SOLVED]`: the GNSS series and, given the output of `kalvi solve`, the real frames.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadProductFolder } from '../src/vlbi/apriori/product-folder.js';
import { ProductSet } from '../src/vlbi/apriori/product-set.js';
import { importSinex } from '../src/vlbi/combination/import-sinex.js';
import { Stack } from '../src/vlbi/combination/stack/stack.js';
import type { Frame } from '../src/vlbi/data/frame.js';
import type { HelmertValues, LocalDifference } from '../src/vlbi/data/helmert-parameters.js';
import type { NormalEquations } from '../src/vlbi/data/normal-equations.js';
import { compareFrames } from '../src/vlbi/frames/compare-frames.js';
import { filterFrame } from '../src/vlbi/frames/filter-frame.js';
import { type FrameView, viewOfFrame, viewOfProducts } from '../src/vlbi/frames/frame-view.js';
import { positionsFromEquations } from '../src/vlbi/frames/positions-from-equations.js';
import { daysBetween } from '../src/vlbi/time/epoch.js';
import * as gnss from '../test/frames/gnss-series.js';
import { benchData, printTable } from './report.js';

const load = (name: 'J550' | 'POTS'): gnss.GnssSeries =>
  gnss.gnssSeries(name, readFileSync(benchData('series', 'gnss', gnss.GNSS_STATIONS[name].file), 'utf8'));

function printTohoku(): void {
  const { sessions } = load('J550');
  const breaks = [gnss.TOHOKU];
  const cases = {
    'linear, with the break, no outlier rule': {
      model: 'linear',
      breaks,
      outliers: { enabled: false },
      jumps: { enabled: false },
    },
    'random walk, with the break': { breaks },
    'random walk, no options': {},
    'random walk, with the break, no post-seismic scaling': { breaks, postSeismic: { shape: 'none' } },
    'integrated random walk, with the break': { model: 'integrated-random-walk', breaks },
  };
  const rows = Object.entries(cases).map(([name, options]) => {
    const result = filterFrame(sessions, new ProductSet(), options);
    return [name, ...[1, Infinity].map((years) => gnss.misfitAfterTohokuMm(result, years).toFixed(1))];
  });
  printTable(['J550', 'first year, mm', 'all years after, mm'], rows);
}

function printAnnual(): void {
  const series = load('POTS');
  const [{ seasonal = [] }] = filterFrame(series.sessions, new ProductSet()).frame.stations;
  const rows = seasonal.slice(0, 3).map(({ axis, cosineMm, sineMm, sigmaAmplitudeMm }, k) => {
    const fit = gnss.annualFit(series, k);
    const apartMm = Math.hypot(cosineMm - fit.cosineMm, sineMm - fit.sineMm);
    const figures = [Math.hypot(cosineMm, sineMm), sigmaAmplitudeMm, Math.hypot(fit.cosineMm, fit.sineMm), apartMm];
    return [axis, ...figures.map((one) => one.toFixed(2))];
  });
  printTable(['POTS', 'filter, mm', 'its error', 'least squares, mm', 'difference, phase included'], rows);
}

const triple = ({ upMm, eastMm, northMm }: LocalDifference): string =>
  [upMm, eastMm, northMm].map((one) => one.toFixed(1)).join(' / ');

function helmertCells({ txMm, tyMm, tzMm, rxMas, ryMas, rzMas, scalePpb }: HelmertValues, decimals: number): string[] {
  const join = (values: number[], digits: number): string => values.map((one) => one.toFixed(digits)).join(' / ');
  return [
    join([txMm, tyMm, tzMm], decimals),
    join([rxMas, ryMas, rzMas], decimals + 1),
    join([scalePpb], decimals + 1),
  ];
}

function stackOf(equations: NormalEquations[], products: ProductSet): Frame {
  const stack = new Stack(products, {});
  for (const one of equations) stack.list(one);
  for (const one of equations) stack.add(one);
  return stack.solve([]);
}

function printRealFrames(folder: string): void {
  const products = loadProductFolder(benchData('apriori'));
  const equations = readdirSync(folder)
    .map((name) => join(folder, name, 'solution.snx'))
    .filter(existsSync)
    .map((file) => importSinex(readFileSync(file)).equations)
    .filter(({ start, end }) => daysBetween(start, end) > 0.75);
  const kalman = (covariance: 'diagonal' | 'full', model?: string): Frame =>
    filterFrame(
      equations.map((one) => positionsFromEquations(one, covariance)),
      products,
      { covariance, model },
    ).frame;
  const frames = {
    diagonal: kalman('diagonal'),
    full: kalman('full'),
    linear: kalman('full', 'linear'),
    stack: stackOf(equations, products),
  };
  printTable(
    ['frame', 'sessions', 'stations', 'breaks', 'outliers'],
    Object.entries(frames).map(([name, { sessions, stations, breaks }]) => [
      ...[name, sessions, stations.length, breaks.length],
      stations.reduce((sum, { outliers = 0 }) => sum + outliers, 0),
    ]),
  );

  const views: Record<string, FrameView> = { ITRF2020: viewOfProducts(products)! };
  for (const [name, frame] of Object.entries(frames)) views[name] = viewOfFrame(frame);
  const pairs = ['ITRF2020', 'stack'].flatMap((to) =>
    Object.keys(frames).flatMap((from) => (from === to ? [] : { from, to })),
  );
  const fits = pairs.map(({ from, to }) => {
    return { name: `${from} → ${to}`, ...compareFrames(views[from], views[to], { epoch: '2019-04-01' }) };
  });
  printTable(
    ['at 2019-04-01', 'stations', 'translation, mm', 'rotation, mas', 'scale, ppb', 'WRMS up / east / north, mm'],
    fits.map(({ name, residuals, values, wrms }) => [name, residuals.length, ...helmertCells(values, 1), triple(wrms)]),
  );
  printTable(
    ['per year', 'translation, mm', 'rotation, mas', 'scale, ppb', 'WRMS up / east / north, mm'],
    fits.map((fit) => [fit.name, ...helmertCells(fit.ratesPerYear!, 2), triple(fit.velocityWrmsPerYear!)]),
  );
  for (const { name, leftOut } of fits) {
    console.log(
      `Left out of ${name}: ${leftOut.map(({ station, reason }) => `${station} (${reason})`).join(', ') || 'none'}`,
    );
  }
}

printTohoku();
printAnnual();
if (process.argv[2]) printRealFrames(process.argv[2]);
