import { fitLine, type Line, residualsAbout } from '../../vlbi/series/line-fit.js';
import type { Layer } from './layer.js';

/** The weighted line through the layer's values. Held values, whose error is 0, make it unweighted. */
export function trendOf({ x, y, sigma }: Pick<Layer, 'x' | 'y' | 'sigma'>): Line {
  const known = [...x.keys()].filter((i) => Number.isFinite(y[i]));
  const weighted = sigma && known.every((i) => sigma[i] > 0);
  const weights = known.map((i) => (weighted ? sigma[i] ** -2 : 1));
  const pick = (values: number[]): number[] => known.map((i) => values[i]);
  return fitLine(pick(x), pick(y), weights);
}

export const minusTrend = (layer: Layer, line = trendOf(layer)): Layer => ({
  ...layer,
  y: [...residualsAbout(line, layer.x, layer.y)],
});
