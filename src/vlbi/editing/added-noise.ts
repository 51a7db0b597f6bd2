import { USED } from '../estimation/edits.js';
import { varianceM2 } from '../estimation/misfit.js';
import { baselineKey, baselineName, baselineOf } from '../estimation/session-data.js';
import { mean } from '../numerics/statistics.js';
import type { Predictions } from './predictions.js';
import type { Workbench } from './workbench.js';

/** Larger normalised residuals count as this large: they are the outlier test's business. */
const LARGEST_SQUARED_SCORE = 5 ** 2;
/** Each variance leans on its start value with the weight of this many observations, which steadies small sessions. */
const PRIOR_OBSERVATIONS = 2;
/** Without a floor, a few observations with sigmas near zero would get all the weight. */
const LEAST_STATION_M2 = 0.0005 ** 2;
const SCORING_STEPS = 2;
const SWEEPS = 60;

interface Component {
  leastM2: number;
  startM2: number;
  valueM2: number;
  store(valueM2: number): void;
}

/** Minimises xᵀ A x / 2 − bᵀ x over x ≥ least, a coordinate at a time, from the x given. */
function solveBounded(matrix: Float64Array, right: Float64Array, x: Float64Array, least: number[]): void {
  const size = x.length;
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let i = 0; i < size; i++) {
      let rest = right[i];
      for (let j = 0; j < size; j++) rest -= matrix[i * size + j] * x[j];
      if (matrix[i * size + i] > 0) x[i] = Math.max(least[i], x[i] + rest / matrix[i * size + i]);
    }
  }
}

/**
 * Estimates the noise to add per station or baseline, and by elevation. It takes Fisher scoring steps on the errors of
 * the leave-one-out predictions, whose score is exactly that of the restricted likelihood.
 */
export class AddedNoiseEstimator {
  private readonly components: Component[] = [];
  /** By station or baseline key, the index of a component. */
  private readonly constant: number[];
  private readonly elevation: number[];
  private readonly baseline = new Map<number, number>();
  private chi2Before?: number[];
  /** Whether the last update changed the weights; it cannot where the file's own sigmas are too large already. */
  moved = true;

  constructor(private readonly bench: Workbench) {
    const { data, edits, options } = bench;
    const { noise } = edits;
    const { per, byElevation } = options.editing.noise;
    const add = (leastM2: number, startM2: number, store: Component['store']): number =>
      this.components.push({ leastM2, startM2, valueM2: startM2, store }) - 1;
    const given = data.stationNames.map((name) =>
      options.noise.byStation.some((own) => own.station === name && (own.addedMm ?? own.elevationMm) !== undefined),
    );
    if (per === 'baseline') {
      for (const key of new Set(data.order.map((i) => baselineOf(data, i)))) {
        if (noise.baselineM2.has(key)) continue;
        const startM2 = (options.noise.addedMm / 1000) ** 2;
        noise.baselineM2.set(key, startM2);
        this.baseline.set(
          key,
          add(2 * LEAST_STATION_M2, startM2, (value) => noise.baselineM2.set(key, value)),
        );
      }
      given.forEach((isGiven, k) => isGiven || (noise.constantM2[k] = 0));
    }
    const perStation = (values: Float64Array, wanted: boolean, leastM2: number): number[] =>
      given.map((isGiven, k) => (wanted && !isGiven ? add(leastM2, values[k], (value) => (values[k] = value)) : -1));
    this.constant = perStation(noise.constantM2, per === 'station', LEAST_STATION_M2);
    this.elevation = perStation(noise.elevationM2, byElevation, 0);
  }

  /** Returns the observations' new variances. */
  update(predictions: Predictions, currentM2: Float64Array): Float64Array {
    this.chi2Before ??= this.chi2ByStation(predictions, currentM2);
    let updatedM2 = currentM2;
    for (let step = 0; step < SCORING_STEPS; step++) {
      this.score(predictions, updatedM2);
      updatedM2 = varianceM2(this.bench.data, this.bench.edits);
    }
    const change = mean(updatedM2.map((value, i) => Math.abs(value / currentM2[i] - 1)));
    this.moved = change > this.bench.options.editing.noise.threshold;
    return updatedM2;
  }

  record(): void {
    const { data, edits, decisions } = this.bench;
    const millimetres = (valueM2: number): string => `${(1000 * Math.sqrt(valueM2)).toFixed(1)} mm`;
    const note = (subject: string, statistic: number, message: string): void => {
      if (!Number.isFinite(statistic)) return;
      const statisticName = 'χ² per observation before reweighting';
      decisions.set(`noise ${subject}`, { kind: 'added-noise', subject, statistic, statisticName, message });
    };
    const before = this.chi2Before ?? [];
    data.stationNames.forEach((name, k) => {
      if (this.constant[k] < 0 && this.elevation[k] < 0) return;
      const [constant, elevation] = [edits.noise.constantM2[k], edits.noise.elevationM2[k]].map(millimetres);
      note(name, before[k], `Added ${constant}, and ${elevation} times the wet mapping function.`);
    });
    before.forEach((chi2, a) =>
      before.slice(0, a).forEach((other, b) => {
        const key = baselineKey(a, b);
        if (!this.baseline.has(key)) return;
        note(baselineName(data, key), (chi2 + other) / 2, `Added ${millimetres(edits.noise.baselineM2.get(key)!)}.`);
      }),
    );
  }

  private chi2ByStation({ errorM, varianceM2: predictedM2 }: Predictions, currentM2: Float64Array): number[] {
    const { data, edits } = this.bench;
    const sums = data.stationNames.map(() => ({ squares: 0, count: 0 }));
    data.session.observations.station.forEach((station, end) => {
      const i = end >> 1;
      if (edits.status[i] !== USED || Number.isNaN(errorM[i])) return;
      sums[station].squares += Math.min(LARGEST_SQUARED_SCORE, errorM[i] ** 2 / (predictedM2[i] + currentM2[i]));
      sums[station].count++;
    });
    return sums.map(({ squares, count }) => squares / count);
  }

  private score({ errorM, varianceM2: predictedM2 }: Predictions, currentM2: Float64Array): void {
    const { data, edits } = this.bench;
    const { station } = data.session.observations;
    const { wetMapping } = data.linearisation.sight;
    const { extraM2 } = edits.noise;
    const size = this.components.length;
    const information = new Float64Array(size * size);
    const slope = new Float64Array(size);
    const counts = new Float64Array(size);
    const members = new Int32Array(5);
    const shares = new Float64Array(5).fill(1);
    for (let i = 0; i < errorM.length; i++) {
      if (edits.status[i] !== USED || Number.isNaN(errorM[i])) continue;
      // Without the down-weighting, which the estimate would otherwise cancel.
      const totalM2 = predictedM2[i] + currentM2[i] - extraM2[station[2 * i]] - extraM2[station[2 * i + 1]];
      const excess = Math.min(LARGEST_SQUARED_SCORE, errorM[i] ** 2 / totalM2) - 1;
      for (let side = 0; side < 2; side++) {
        members[side] = this.constant[station[2 * i + side]];
        members[2 + side] = this.elevation[station[2 * i + side]];
        shares[2 + side] = wetMapping[2 * i + side] ** 2;
      }
      members[4] = this.baseline.get(baselineOf(data, i)) ?? -1;
      for (let a = 0; a < 5; a++) {
        if (members[a] < 0) continue;
        const weight = shares[a] / totalM2;
        slope[members[a]] += weight * excess;
        counts[members[a]]++;
        for (let b = 0; b < 5; b++)
          if (members[b] >= 0) information[members[a] * size + members[b]] += (weight * shares[b]) / totalM2;
      }
    }

    const values = Float64Array.from(this.components, ({ valueM2 }) => valueM2);
    const right = slope.map((own, a) => values.reduce((sum, value, b) => sum + information[a * size + b] * value, own));
    this.components.forEach(({ startM2 }, a) => {
      const priorWeight = (PRIOR_OBSERVATIONS * information[a * size + a]) / Math.max(1, counts[a]);
      information[a * size + a] += priorWeight;
      right[a] += priorWeight * startM2;
    });
    solveBounded(
      information,
      right,
      values,
      this.components.map(({ leastM2 }) => leastM2),
    );
    this.components.forEach((component, a) => component.store((component.valueM2 = values[a])));
  }
}
