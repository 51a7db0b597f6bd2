import { lagrangeWeights, weightedSum } from '../numerics/interpolation.js';

const WINDOW_NODES = 8;
const MOST_NODES_KEPT = 1024;

/** For periods of five days and more. */
export const SLOW_STEP_DAYS = 1 / 2;
/** For periods of half a day and more. The error stays below 1e-5 of the amplitude. */
export const TIDAL_STEP_DAYS = 1 / 24;

export type Series = (mjd: number) => number[];

function interpolate(window: Float64Array, weights: number[]): number[] {
  const values: number[] = [];
  for (let start = 0; start < window.length; start += WINDOW_NODES) values.push(weightedSum(window, weights, start));
  return values;
}

/**
 * Evaluates a costly series only at whole multiples of the step, remembers those nodes, and interpolates between them.
 * As the grid is absolute, a value does not depend on what else has been asked for.
 */
export function gridded(stepDays: number, series: Series): Series {
  const nodes = new Map<number, number[]>();
  /** The nodes around the date last asked for, column by column. */
  let window: Float64Array = new Float64Array();
  let windowStart = NaN;

  function node(index: number): number[] {
    if (nodes.size >= MOST_NODES_KEPT) nodes.clear();
    if (!nodes.has(index)) nodes.set(index, series(index * stepDays));
    return nodes.get(index)!;
  }

  function moveWindow(first: number): void {
    const rows = Array.from({ length: WINDOW_NODES }, (_, i) => node(first + i));
    window = new Float64Array(WINDOW_NODES * rows[0].length);
    for (let i = 0; i < window.length; i++) window[i] = rows[i % WINDOW_NODES][Math.floor(i / WINDOW_NODES)];
    windowStart = first;
  }

  return (mjd) => {
    const first = Math.floor(mjd / stepDays) - WINDOW_NODES / 2 + 1;
    if (first !== windowStart) moveWindow(first);
    return interpolate(window, lagrangeWeights(WINDOW_NODES, mjd / stepDays - first));
  };
}
