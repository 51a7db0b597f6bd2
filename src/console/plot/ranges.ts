import { quantile } from '../../vlbi/numerics/statistics.js';
import type { Axis, Layer } from './layer.js';

export type Range = [min: number, max: number];

/** Margins, as shares of the range. */
const X_MARGIN = 0.015;
const Y_MARGIN = 0.07;
/** The largest errors, such as a filter's first, are left to run out of the plot. */
const SIGMA_QUANTILE = 0.9;
/** Narrower than this share of its values, a range has no digits left to tell its ticks apart. */
const NARROWEST = 1e-11;
const SHORTEST_TIME_S = 10;
const LONGEST_TIME_S = 1e10;

const canShow = (value: number, axis: Axis): boolean => Number.isFinite(value) && (axis.scale !== 'log' || value > 0);

/** The part of a range between two shares of it. Shares below 0 and above 1 widen it. */
export function portion([min, max]: Range, from: number, to: number, axis: Axis): Range {
  const at = (share: number): number => (axis.scale === 'log' ? min * (max / min) ** share : min + (max - min) * share);
  return [at(from), at(to)];
}

export function isUsable([min, max]: Range, axis: Axis): boolean {
  if (axis.scale === 'time') return max - min >= SHORTEST_TIME_S && max - min < LONGEST_TIME_S;
  return canShow(min, axis) && canShow(max, axis) && max - min > NARROWEST * Math.abs(max);
}

function rangeAround(values: number[], axis: Axis, margin: number): Range {
  let [min, max] = [Infinity, -Infinity];
  for (const value of values.concat(axis.includes ?? [])) {
    if (canShow(value, axis)) [min, max] = [Math.min(min, value), Math.max(max, value)];
  }
  if (min > max) [min, max] = [1, 1];
  if (isUsable([min, max], axis)) return portion([min, max], -margin, 1 + margin, axis);
  if (axis.scale === 'log') return [min / 2, max * 2];
  const room = axis.scale === 'time' ? 43_200 : Math.max(1, 1e-9 * Math.abs(max));
  return [min - room, max + room];
}

export function wholeXRange(layers: Layer[], axis: Axis): Range {
  const values = layers.flatMap(({ x }) => x);
  return rangeAround(values, axis, X_MARGIN);
}

/** Fits what lies within the x range, errors included. */
export function fittingYRange(layers: Layer[], [left, right]: Range, axis: Axis): Range {
  const free = layers.filter((layer) => !layer.pinned && layer.y.length > 0);
  const values: number[] = [];
  for (const { x, y, sigma } of free.length > 0 ? free : layers) {
    const sigmas = sigma?.filter(Number.isFinite) ?? [];
    const largest = sigmas.length > 0 ? quantile(sigmas, SIGMA_QUANTILE) : 0;
    for (let i = 0; i < x.length; i++) {
      if (!(x[i] >= left && x[i] <= right)) continue;
      const error = Math.min(sigma?.[i] || 0, largest);
      values.push(y[i] - error, y[i] + error);
    }
  }
  return rangeAround(values, axis, Y_MARGIN);
}
