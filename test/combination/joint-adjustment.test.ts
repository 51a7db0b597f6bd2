import { expect, it } from '@jest/globals';
import { solveSession } from '../../src/vlbi/analysis/solve-session.js';
import { ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { importSinex } from '../../src/vlbi/combination/import-sinex.js';
import { stackEquations } from '../../src/vlbi/combination/stack/stack.js';
import { isoToMjd, positionOf, velocityOf } from '../../src/vlbi/data/frame-motion.js';
import type { Session } from '../../src/vlbi/data/session.js';
import { linearise } from '../../src/vlbi/delay/linearise.js';
import { modelOptionsSchema } from '../../src/vlbi/delay/model-options.js';
import { writeSinex } from '../../src/vlbi/formats/sinex/index.js';
import { Cholesky } from '../../src/vlbi/numerics/cholesky.js';
import { innerProduct } from '../../src/vlbi/numerics/matrix.js';
import { RAD_PER_DEG, RAD_PER_MAS, SPEED_OF_LIGHT_M_PER_S as C } from '../../src/vlbi/numerics/units.js';
import { cross, type Vector3 } from '../../src/vlbi/numerics/vector3.js';
import { simulateSession } from '../../src/vlbi/simulation/simulate.js';
import { NO_NOISE, QUICK_SIMULATION } from '../../src/vlbi/simulation/simulation-options.js';
import { daysBetween, toMjd } from '../../src/vlbi/time/epoch.js';
import { largestDifference } from '../support/synthetic-equations.js';
import { figure } from './measures.js';

const EPOCH = '2021-01-01T00:00:00Z';
const REPAIR = { station: 'SIMJAPAN', epoch: '2021-03-01T00:00:00Z', kind: 'repair' };
const DATUM = ['SIMALPS', 'SIMHUDSN', 'SIMARCTC'];
const AXES = [0, 1, 2];
const products = new ProductSet();

type Terms = [name: string, partial: number][];

/** Least squares over named unknowns, with nothing reduced. */
function adjust(rows: { terms: Terms; value: number; sigma: number }[]) {
  const index = new Map(
    [...new Set(rows.flatMap(({ terms }) => terms.map(([name]) => name)))].map((name, i) => [name, i]),
  );
  const { size } = index;
  const [matrix, vector] = [new Float64Array(size * size), new Float64Array(size)];
  for (const { terms, value, sigma } of rows) {
    const columns = terms.map(([name]) => index.get(name)!);
    terms.forEach(([, a], i) => {
      vector[columns[i]] += (a * value) / sigma ** 2;
      terms.forEach(([, b], j) => (matrix[columns[i] * size + columns[j]] += (a * b) / sigma ** 2));
    });
  }
  const factor = new Cholesky(matrix, size);
  const [values, covariance] = [factor.solve(vector), factor.inverse()];
  return {
    value: (name: string) => values[index.get(name)!],
    sigma: (name: string) => Math.sqrt(covariance[index.get(name)! * (size + 1)]),
    squareSum: rows.reduce((sum, { value, sigma }) => sum + (value / sigma) ** 2, 0) - innerProduct(values, vector),
  };
}

/** In metres, metres a year, mas and ms. */
function observationRows(session: Session, estimatedSources: Set<string>) {
  const { observations, scans, stations, sources, name: own } = session;
  const { computedS, partials, sight, referenceEpoch } = linearise(session, products, modelOptionsSchema.parse({}));
  const years = (toMjd(referenceEpoch) - isoToMjd(EPOCH)) / 365.25;
  return Array.from(computedS, (computed, i) => {
    const scan = scans[observations.scan[i]];
    const days = daysBetween(referenceEpoch, scan.epoch);
    const terms: Terms = [];
    for (const [end, sign] of [
      [2 * i, -1],
      [2 * i + 1, 1],
    ]) {
      const { name } = stations[observations.station[end]];
      const segment = name === REPAIR.station && toMjd(referenceEpoch) > isoToMjd(REPAIR.epoch) ? 1 : 0;
      for (const axis of AXES) {
        const partial = sign * C * partials.position[3 * i + axis];
        terms.push([`position ${name} ${segment} ${axis}`, partial], [`velocity ${name} ${axis}`, partial * years]);
      }
      terms.push([`zwd ${own} ${name}`, sign * sight.wetMapping[end]]);
      if (name !== DATUM[0]) terms.push([`clock ${own} ${name}`, sign], [`drift ${own} ${name}`, sign * days]);
    }
    const [x, y, dX, dY, ra, dec] = (['xPole', 'yPole', 'dX', 'dY', 'ra', 'dec'] as const).map(
      (key) => C * RAD_PER_MAS * partials[key][i],
    );
    const ut1 = (C / 1000) * partials.ut1[i];
    const eop = { XPO: x, YPO: y, UT: ut1, XPOR: x * days, YPOR: y * days, LOD: -ut1 * days, NUT_X: dX, NUT_Y: dY };
    for (const [type, partial] of Object.entries(eop)) terms.push([`${type} ${own}`, partial]);
    const source = sources[scan.source].name;
    if (estimatedSources.has(source)) terms.push([`ra ${source}`, ra], [`dec ${source}`, dec]);
    return { terms, value: C * (observations.delayS[i] - computed), sigma: C * observations.sigmaS[i] };
  });
}

function datumRows({ stations }: Session) {
  const units: Vector3[] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const motions = units.flatMap((unit) => [() => unit, (at: Vector3) => cross(unit, at).map((x) => x / 6.4e6)]);
  return [(name: string) => `position ${name} 0`, (name: string) => `velocity ${name}`].flatMap((label) =>
    motions.map((motion) => {
      const members = stations.filter(({ name }) => DATUM.includes(name));
      const terms = members.flatMap(({ name, positionM }): Terms =>
        AXES.map((axis) => [`${label(name)} ${axis}`, motion(positionM)[axis]]),
      );
      return { terms, value: 0, sigma: 1e-6 };
    }),
  );
}

it('stacking equals one joint adjustment of the same simulated observations', () => {
  const stationMotions = [
    { station: 'SIMHAWAI', kind: 'velocity', epoch: EPOCH, eastMm: -60, northMm: 30 },
    { station: 'SIMJAPAN', kind: 'step', epoch: REPAIR.epoch, upMm: 40 },
  ];
  const sessions = ['2020-01-06', '2020-09-01', '2021-06-15', '2022-02-01'].map((start, seed) => {
    const options = {
      ...QUICK_SIMULATION,
      ...NO_NOISE,
      scanIntervalS: 1200,
      whiteNoisePs: 20,
      start,
      seed,
      stationMotions,
    };
    return simulateSession(products, options).session;
  });
  const counts = (session: Session, name: string) =>
    session.observations.scan.filter((scan) => session.sources[session.scans[scan].source].name === name).length;
  const estimated = sessions[0].sources
    .map(({ name }) => name)
    .filter((name) => sessions.every((session) => counts(session, name) >= 6))
    .slice(0, 3);
  expect(estimated).toHaveLength(3);
  const parameters = {
    clock: { process: 'constant', polynomialDegree: 1 },
    zwd: { process: 'constant' },
    gradients: { process: 'fixed' },
    sources: { process: 'fixed', bySource: estimated.map((source) => ({ source, process: 'constant' })) },
  };
  const equations = sessions.map((session, k) => {
    const options = {
      estimator: k % 2 ? 'kalman' : 'least-squares',
      parameters,
      noise: { addedMm: 0 },
      editing: { enabled: false },
      elevationCutoffDeg: 0,
    };
    return importSinex(Buffer.from(writeSinex(solveSession(session, products, options).normalEquations))).equations;
  });
  const options = { epoch: EPOCH, breaks: [REPAIR], datum: { stations: DATUM }, minVelocitySpanYears: 0.5 };
  const frame = stackEquations(equations, products, options);
  const joint = adjust([
    ...sessions.flatMap((session) => observationRows(session, new Set(estimated))),
    ...datumRows(sessions[0]),
  ]);

  const segments = frame.stations.flatMap(({ name, segments: own }) => own.map((segment, k) => ({ name, k, segment })));
  const aprioriM = (name: string) => sessions[0].stations.find((station) => station.name === name)!.positionM;
  const positionsM = segments.flatMap(({ name, k }) =>
    AXES.map((axis) => aprioriM(name)[axis] + joint.value(`position ${name} ${k} ${axis}`)),
  );
  const velocities = segments.flatMap(({ name }) => AXES.map((axis) => joint.value(`velocity ${name} ${axis}`)));
  expect(segments).toHaveLength(6);
  expect(
    figure(
      'joint: positions, mm',
      1000 *
        largestDifference(
          segments.flatMap(({ segment }) => positionOf(segment)),
          positionsM,
        ),
    ),
  ).toBeLessThan(0.01);
  expect(
    figure(
      'joint: velocities, mm/y',
      1000 *
        largestDifference(
          segments.flatMap(({ segment }) => velocityOf(segment)),
          velocities,
        ),
    ),
  ).toBeLessThan(0.01);
  expect(Math.hypot(...velocityOf(frame.stations.find(({ name }) => name === 'SIMHAWAI')!.segments[0]))).toBeCloseTo(
    0.067,
    2,
  );
  for (const { name, k, segment } of segments)
    expect(segment.sigmaXM / joint.sigma(`position ${name} ${k} 0`)).toBeCloseTo(1, 3);

  const declinationsMas = frame.sources.map(
    ({ name, decDeg }) =>
      (decDeg * RAD_PER_DEG - sessions[0].sources.find((s) => s.name === name)!.decRad) / RAD_PER_MAS,
  );
  expect(frame.sources).toHaveLength(3);
  expect(
    figure(
      'joint: declinations, mas',
      largestDifference(
        declinationsMas,
        frame.sources.map(({ name }) => joint.value(`dec ${name}`)),
      ),
    ),
  ).toBeLessThan(0.0003);

  const inSigmas = frame.sessionParameters.flatMap(({ session, parameters: recovered }, k) =>
    recovered.map(({ type, value, sigma }) => {
      expect(sigma / joint.sigma(`${type} ${session}`)).toBeCloseTo(1, 3);
      return (
        Math.abs(
          value - equations[k].parameters.find((p) => p.type === type)!.apriori - joint.value(`${type} ${session}`),
        ) / sigma
      );
    }),
  );
  expect(inSigmas).toHaveLength(32);
  expect(figure('joint: recovered EOP, in formal errors', Math.max(...inSigmas))).toBeLessThan(0.005);
  expect(
    figure('joint: square sum, relative', Math.abs(frame.statistics.weightedSquareSum / joint.squareSum - 1)),
  ).toBeLessThan(0.001);
});
