// Baseline clock offsets and cable calibrations are each tested as one more column of the filter.
import { USED } from '../estimation/edits.js';
import type { Fit } from '../estimation/fit.js';
import { baselineName, baselineOf } from '../estimation/session-data.js';
import type { TrialColumns } from '../estimation/session-system.js';
import { gram, multiplyTransposed, submatrix } from '../numerics/matrix.js';
import { PS_PER_M, SPEED_OF_LIGHT_M_PER_S as C } from '../numerics/units.js';
import { isOn, type Workbench } from './workbench.js';

const FEWEST_BASELINE_OBSERVATIONS = 6;
/** A column with less of its information left is a sum of others, as the last offset of a station's baselines is. */
const LEAST_INFORMATION_LEFT = 1e-4;
const KEEP_FRACTION = 0.7;

export interface Trials extends TrialColumns {
  baselines: number[];
  cableStations: number[];
}

export function listTrials(bench: Workbench): Trials {
  const { data, edits, options } = bench;
  const { station, cableS } = data.session.observations;
  const counts = new Map<number, number>();
  const firstCableS = data.stationNames.map(() => NaN);
  const varying = new Set<number>();
  for (let end = 0; end < station.length; end++) {
    if (edits.status[end >> 1] !== USED) continue;
    if (end & 1) counts.set(baselineOf(data, end >> 1), (counts.get(baselineOf(data, end >> 1)) ?? 0) + 1);
    if (Number.isNaN(firstCableS[station[end]])) firstCableS[station[end]] = cableS[end] || 0;
    if ((cableS[end] || 0) !== firstCableS[station[end]]) varying.add(station[end]);
  }
  const baselines = [...counts.keys()].filter(
    (key) =>
      isOn(bench, 'baselineClocks') &&
      counts.get(key)! >= FEWEST_BASELINE_OBSERVATIONS &&
      !edits.baselineClocksM.has(key),
  );
  const cableStations = [...varying].filter(
    (k) => isOn(bench, 'cable') && !options.cable.some((given) => given.station === data.stationNames[k]),
  );
  const baselineColumn = new Map(baselines.map((key, column) => [key, column]));
  const cableColumn = data.stationNames.map((_, k) => cableStations.indexOf(k));
  return {
    baselines,
    cableStations,
    count: baselines.length + cableStations.length,
    fill(i, add) {
      const column = baselineColumn.get(baselineOf(data, i));
      if (column !== undefined) add(column, station[2 * i] < station[2 * i + 1] ? 1 : -1);
      for (let end = 2 * i, sign = -1; sign < 2; end++, sign += 2) {
        const k = station[end];
        if (cableColumn[k] >= 0)
          add(baselines.length + cableColumn[k], sign * C * ((cableS[end] || 0) - firstCableS[k]));
      }
    },
  };
}

/** The trial columns' normal equations after everything else is solved for. */
function reducedTrials({ trialNormals, normals, constants }: Fit): {
  matrix: Float64Array;
  vector: Float64Array;
  whole: number[];
} {
  const solved = [...Array(normals.size).keys()];
  const trials = [...Array(trialNormals.size).keys()].slice(normals.size);
  const coupling = submatrix(trialNormals.matrix, trialNormals.size, solved, trials);
  const whitened = multiplyTransposed(constants.covarianceRoot, coupling, solved.length, solved.length, trials.length);
  const lostMatrix = gram(whitened, solved.length, trials.length);
  const lostVector = multiplyTransposed(coupling, constants.values, trials.length, solved.length, 1);
  return {
    matrix: submatrix(trialNormals.matrix, trialNormals.size, trials).map((entry, i) => entry - lostMatrix[i]),
    vector: lostVector.map((lost, k) => trialNormals.vector[trials[k]] - lost),
    whole: trials.map((index) => trialNormals.matrix[index * trialNormals.size + index]),
  };
}

interface Move {
  column: number;
  /** The column's coefficient. */
  size: number;
  /** The fall in χ². */
  gain: number;
  threshold: number;
}

function recordBaselineClock(
  { data, options, decisions }: Workbench,
  key: number,
  offsetM: number,
  score: number,
): void {
  decisions.set(`baseline ${key}`, {
    kind: 'baseline-clock',
    subject: baselineName(data, key),
    statistic: score,
    statisticName: 'z-score',
    threshold: options.editing.baselineClocks.threshold,
    message: `The baseline has an offset of ${(offsetM * PS_PER_M).toFixed(0)} ps.`,
  });
}

function changeCable(
  { data, edits, decisions }: Workbench,
  station: number,
  { size, threshold }: Move,
  score: number,
): void {
  const factor = (edits.cableFactor[station] -= size);
  if (factor === 1) return void decisions.delete(`cable ${station}`);
  decisions.set(`cable ${station}`, {
    kind: 'cable',
    subject: data.stationNames[station],
    statistic: score,
    statisticName: 'root of the fall in χ²',
    threshold,
    message:
      factor === 0
        ? 'The cable calibration makes the fit worse and is ignored.'
        : 'The cable calibration has the wrong sign and is inverted.',
  });
}

/**
 * Accepts the best trial, takes it out of the others, and repeats, without running the filter again.
 * Scores below `leastScore` wait: a stronger suspect may explain them. Returns the scores accepted.
 */
export function acceptTrials(
  bench: Workbench,
  fit: Fit,
  { baselines, cableStations, count }: Trials,
  leastScore: number,
): number[] {
  const { edits, options } = bench;
  const { matrix, vector, whole } = reducedTrials(fit);
  const movesOf = (column: number): Move[] => {
    const information = matrix[column * count + column];
    const move = (size: number, threshold: number): Move => ({
      column,
      size,
      threshold,
      gain: size * (2 * vector[column] - size * information),
    });
    if (column >= baselines.length) {
      const factor = edits.cableFactor[cableStations[column - baselines.length]];
      return [1, 0, -1].map((other) => move(factor - other, options.editing.cable.threshold));
    }
    const testable = information > LEAST_INFORMATION_LEFT * whole[column];
    return testable ? [move(vector[column] / information, options.editing.baselineClocks.threshold)] : [];
  };

  const accepted: number[] = [];
  let { squareSum } = fit.constants;
  while (accepted.length < count) {
    const moves = whole.flatMap((_, column) => movesOf(column));
    const best = moves.sort((a, b) => b.gain / b.threshold ** 2 - a.gain / a.threshold ** 2)[0];
    if (!best || best.gain < leastScore ** 2) break;
    squareSum -= best.gain;
    const score = Math.sqrt(best.gain / Math.max(1, squareSum / Math.max(1, fit.degreesOfFreedom)));
    if (!(score > best.threshold)) break;
    accepted.push(Math.sqrt(best.gain));

    const row = matrix.slice(best.column * count, (best.column + 1) * count);
    row.forEach((entry, j) => (vector[j] -= best.size * entry));
    if (best.column >= baselines.length) {
      changeCable(bench, cableStations[best.column - baselines.length], best, score);
      continue;
    }
    for (let i = 0; i < count; i++)
      for (let j = 0; j < count; j++) matrix[i * count + j] -= (row[i] * row[j]) / row[best.column];
    edits.baselineClocksM.set(baselines[best.column], 0);
    recordBaselineClock(bench, baselines[best.column], best.size, score);
  }
  return accepted;
}

/** Takes back the found offsets that the fit no longer bears out. Call it after the fit's clocks are absorbed. */
export function reviewBaselineClocks(bench: Workbench, { layout, constants }: Fit): void {
  const { edits, options, decisions } = bench;
  for (const [key, index] of layout.baselineClocks) {
    if (!decisions.has(`baseline ${key}`)) continue;
    const offsetM = edits.baselineClocksM.get(key)!;
    const score = Math.abs(offsetM) / constants.sigma(index);
    recordBaselineClock(bench, key, offsetM, score);
    if (score >= KEEP_FRACTION * options.editing.baselineClocks.threshold) continue;
    edits.baselineClocksM.delete(key);
    decisions.delete(`baseline ${key}`);
  }
}
