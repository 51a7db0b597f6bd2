import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { Cholesky } from '../../numerics/cholesky.js';
import { innerProduct, multiplyVector } from '../../numerics/matrix.js';
import { ConstrainedSolution } from '../constrained-solution.js';
import { adaptiveInflation } from './adaptive.js';
import { runFilter } from './filter.js';
import {
  gaussMarkov,
  gridPosition,
  integratedRandomWalk,
  oscillator,
  piecewiseLinear,
  randomWalk,
  whiteNoise,
} from './processes.js';
import { SystemBuilder } from './system-builder.js';
import { stateCountOf } from './system.js';

const PROCESSES = [
  randomWalk(0.7, 2),
  randomWalk(0.3),
  whiteNoise(0.4),
  gaussMarkov(1.1, 0.8),
  integratedRandomWalk(0.5, 0.2, [1, 0.3]),
  oscillator(2.3, 0.1, 1.5),
  piecewiseLinear({ origin: 0, interval: 0.7 }, 0.6),
];

function randomSystem(seed, processes, constantCount) {
  const draws = fc.sample(fc.noBias(fc.integer({ min: -1e6, max: 1e6 })), { seed, numRuns: 5000 });
  const draw = () => draws.pop() / 1e6;
  const builder = new SystemBuilder();
  for (let row = 0, time = 0; row < 30 + constantCount; row++) {
    if (draw() > 0 && row > 0) time += 1 + draw();
    for (let i = 0; i < stateCountOf(processes); i++) if (draw() > -0.3) builder.states.add(i, draw());
    for (let j = 0; j < constantCount; j++) builder.constants.add(j, draw());
    builder.endRow(time, 3 * draw(), row % 4 === 3 ? Infinity : 0.6 + draw() / 2);
  }
  return builder.build(processes, constantCount);
}

/** Each row as a dense function of all unknowns: the constants, then every independent unit shock to the states. */
function unrolledRows({ processes, constantCount, times, firstRow, stateRows, constantRows }) {
  const size = constantCount + stateCountOf(processes) * (times.length + 1);
  let next = constantCount;
  const shock = (sigma) => new Float64Array(size).fill(sigma, next, ++next);
  const combine = (...terms) => terms[0][1].map((_, i) => terms.reduce((sum, [f, v]) => sum + f * v[i], 0));
  let blocks = processes.map((process) => process.initialVariance.map((v) => shock(Math.sqrt(v))));
  const rows = [];
  times.forEach((time, epoch) => {
    blocks = blocks.map(([a, b], k) => {
      const s = { f00: 1, f01: 0, f10: 0, f11: 1, q00: 0, q01: 0, q11: 0 };
      processes[k].step(times[Math.max(0, epoch - 1)], time, s);
      const [l00, first] = [Math.sqrt(s.q00), shock(1)];
      if (!b) return [combine([s.f00, a], [l00, first])];
      const l10 = l00 && s.q01 / l00;
      const second = shock(Math.sqrt(s.q11 - l10 ** 2));
      return [
        combine([s.f00, a], [s.f01, b], [l00, first]),
        combine([s.f10, a], [s.f11, b], [l10, first], [1, second]),
      ];
    });
    for (let row = firstRow[epoch]; row < firstRow[epoch + 1]; row++) {
      let dense = new Float64Array(size);
      for (let at = constantRows.start[row]; at < constantRows.start[row + 1]; at++)
        dense[constantRows.index[at]] = constantRows.value[at];
      for (let at = stateRows.start[row]; at < stateRows.start[row + 1]; at++)
        dense = combine([1, dense], [stateRows.value[at], blocks.flat()[stateRows.index[at]]]);
      rows.push(dense);
    }
  });
  return rows;
}

function batchAdjustment(rows, observed, variance, priorWeight) {
  const size = rows[0].length;
  const [matrix, vector] = [new Float64Array(size * size), new Float64Array(size)];
  for (let i = 0; i < size; i++) matrix[i * size + i] = priorWeight(i);
  rows.forEach((row, r) =>
    row.forEach((x, i) => {
      vector[i] += (x * observed[r]) / variance[r];
      if (x) for (let j = 0; j < size; j++) matrix[i * size + j] += (x * row[j]) / variance[r];
    }),
  );
  const factor = new Cholesky(matrix, size);
  const [values, covariance] = [factor.solve(vector), factor.inverse()];
  const logVariances = variance.reduce((sum, v) => sum + (v < Infinity ? Math.log(v) : 0), 0);
  return {
    values,
    residual: rows.map((row, r) => observed[r] - innerProduct(row, values)),
    fitVariance: rows.map((row) => innerProduct(row, multiplyVector(covariance, row))),
    chi2: observed.reduce((sum, y, r) => sum + y ** 2 / variance[r], 0) - innerProduct(values, vector),
    logDeterminant: factor.logDeterminant() + logVariances,
  };
}

const solve = (system) =>
  runFilter(system, (run) => {
    const forward = run.forward();
    const constants = new ConstrainedSolution(forward.normals, []);
    return { forward, constants, ...run.smooth(constants) };
  });

const expectClose = (actual, expected, digits = 8) => {
  expect(actual.length).toBe(expected.length);
  expected.forEach((x, i) => expect(actual[i]).toBeCloseTo(x, digits));
};

it('equals a batch adjustment in states, covariances and likelihood', () => {
  const chosen = fc.shuffledSubarray(PROCESSES, { minLength: 1 });
  fc.assert(
    fc.property(fc.nat(), chosen, fc.constantFrom(0, 1, 3, 9, 34), (seed, processes, constantCount) => {
      const system = randomSystem(seed, processes, constantCount);
      const prior = (i) => (i < constantCount ? 0 : 1);
      const batch = batchAdjustment(unrolledRows(system), system.observed, system.variance, prior);
      const { forward, constants, residual, fitVariance } = solve(system);
      expectClose(constants.values, batch.values.slice(0, constantCount));
      expectClose(residual, batch.residual);
      expectClose(fitVariance, batch.fitVariance, 7);
      expect(constants.squareSum).toBeCloseTo(batch.chi2, 8);
      expect(forward.logDeterminant + constants.logDeterminant()).toBeCloseTo(batch.logDeterminant, 8);
    }),
    { seed: 3, numRuns: 25 },
  );
});

it('finds the jump that one more column would', () => {
  const system = randomSystem(5, [randomWalk(0.7), gaussMarkov(1, 2)], 2);
  const { jumpScore, jumpInformation } = solve(system);
  const epoch = 6;
  const builder = new SystemBuilder();
  const { stateRows: h, constantRows: a } = system;
  system.times.forEach((time, k) => {
    for (let row = system.firstRow[k]; row < system.firstRow[k + 1]; row++) {
      for (let at = h.start[row]; at < h.start[row + 1]; at++) {
        builder.states.add(h.index[at], h.value[at]);
        if (k >= epoch && h.index[at] === 0) builder.constants.add(2, h.value[at]);
      }
      for (let at = a.start[row]; at < a.start[row + 1]; at++) builder.constants.add(a.index[at], a.value[at]);
      builder.endRow(time, system.observed[row], system.variance[row]);
    }
  });
  const { constants } = solve(builder.build(system.processes, 3));
  expect(jumpScore[2 * epoch] / jumpInformation[2 * epoch]).toBeCloseTo(constants.values[2], 9);
  expect(jumpInformation[2 * epoch] ** -0.5).toBeCloseTo(constants.sigma(2), 9);
});

it('gives the slope of the restricted likelihood in the process noise', () => {
  const at = (factor) => solve(randomSystem(7, [integratedRandomWalk(0.5 * factor, 0.2 * factor), whiteNoise(1)], 3));
  const deviance = ({ forward, constants }) =>
    forward.logDeterminant + constants.squareSum + constants.logDeterminant();
  const { noiseSeen: seen, noiseExpected: expected } = at(1);
  const slope = (deviance(at(1.0001)) - deviance(at(0.9999))) / 0.0002;
  expect(expected[0] + expected[1] - seen[0] - seen[1]).toBeCloseTo(slope, 5);
});

it('goes on from where an earlier run ended', () => {
  const whole = randomSystem(9, PROCESSES, 3);
  const head = { ...whole, times: whole.times.slice(0, 5) };
  const first = runFilter(head, (run) => run.forward());
  const tail = { ...whole, times: whole.times.slice(5), firstRow: whole.firstRow.slice(5), initial: first.end };
  const expected = solve(whole);
  runFilter(tail, (run) => {
    const { normals } = run.forward();
    expectClose(
      normals.matrix.map((x, i) => x + first.normals.matrix[i]),
      expected.forward.normals.matrix,
    );
    const { residual, fitVariance } = run.smooth(expected.constants);
    expectClose(residual.slice(whole.firstRow[5]), expected.residual.slice(whole.firstRow[5]));
    expectClose(fitVariance.slice(whole.firstRow[5]), expected.fitVariance.slice(whole.firstRow[5]));
  });
});

it('solves a piecewise-linear function as classical least squares with relative constraints does', () => {
  const [grid, nodeCount, relativeVariance] = [{ origin: 0, interval: 1 }, 9, 0.3];
  const times = [0.2, 0.5, 1, 1.7, 2.1, 2.2, 5.5, 5.9, 6.4, 7.8];
  const builder = new SystemBuilder();
  const rows = times.map((time) => {
    const [node, q] = [Math.floor(time), gridPosition(grid, time) % 1];
    builder.states.add(0, 1 - q);
    builder.states.add(1, q);
    builder.constants.add(0, 1);
    builder.endRow(time, Math.sin(time), 0.05);
    return new Float64Array(nodeCount).fill(1 - q, node, node + 1).fill(q, node + 1, node + 2);
  });
  const ties = Array.from({ length: nodeCount - 1 }, (_, n) =>
    new Float64Array(nodeCount).fill(-1, n, n + 1).fill(1, n + 1, n + 2),
  );
  const observed = [...times.map(Math.sin), ...ties.map(() => 0)];
  const variance = [...times.map(() => 0.05), ...ties.map(() => relativeVariance)];
  const classical = batchAdjustment([...rows, ...ties], observed, variance, () => 0);
  const { residual, fitVariance, constants } = solve(builder.build([piecewiseLinear(grid, relativeVariance)], 1));
  expectClose(residual, classical.residual.slice(0, times.length));
  expectClose(fitVariance, classical.fitVariance.slice(0, times.length));
  expect(constants.squareSum).toBeCloseTo(classical.chi2, 9);
});

it('adapts only where the data leave the model', () => {
  const builder = new SystemBuilder();
  for (let time = 0; time < 40; time++) {
    builder.states.add(0, 1);
    builder.endRow(time, 0.1 * Math.sin(7 * time) + (time >= 20 ? 5 : 0), 0.01);
  }
  const system = builder.build([randomWalk(0.001)], 0);
  const inflation = adaptiveInflation(system, new Float64Array(0));
  expect([...inflation.slice(0, 20)]).toEqual(Array(20).fill(1));
  expect(inflation[20]).toBeGreaterThan(10);
  expect(Math.abs(solve({ ...system, inflation }).residual[20])).toBeLessThan(3 * Math.sqrt(0.01));
  expect(Math.abs(solve(system).residual[20])).toBeGreaterThan(1);
});
