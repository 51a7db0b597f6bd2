import { lagrangeWeights } from '../numerics/interpolation.js';

const WINDOW_NODES = 8;
const MOST_NODES_KEPT = 1024;

/** For periods of five days and more. */
export const SLOW_STEP_DAYS = 1 / 2;
/** For periods of half a day and more. The error stays below 1e-5 of the amplitude. */
export const TIDAL_STEP_DAYS = 1 / 24;

export type Series = (mjd: number) => number[];

/**
 * Evaluates a costly series only at whole multiples of the step, remembers those nodes, and interpolates between them.
 * As the grid is absolute, a value does not depend on what else has been asked for.
 */
export function gridded(stepDays: number, series: Series): Series {
  const nodes = new Map<number, number[]>();

  function node(index: number): number[] {
    let values = nodes.get(index);
    if (!values) {
      if (nodes.size >= MOST_NODES_KEPT) nodes.clear();
      values = series(index * stepDays);
      nodes.set(index, values);
    }
    return values;
  }

  return (mjd) => {
    const first = Math.floor(mjd / stepDays) - WINDOW_NODES / 2 + 1;
    const weights = lagrangeWeights(WINDOW_NODES, mjd / stepDays - first);
    const sums = node(first).map((value) => value * weights[0]);
    for (let i = 1; i < WINDOW_NODES; i++) {
      const values = node(first + i);
      for (let column = 0; column < sums.length; column++) sums[column] += weights[i] * values[column];
    }
    return sums;
  };
}
