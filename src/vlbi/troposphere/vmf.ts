// The Vienna mapping functions: the coefficients a come from a weather model or a climatology, b and c from a formula.
import type { Geodetic } from '../data/geodesy.js';
import type { Vmf3Coefficients, VmfGrid, VmfSiteSeries } from '../data/model-inputs.js';
import { interpolateLinear, weightedSum } from '../numerics/interpolation.js';
import { blendNodes, surroundingNodes } from './global-grid.js';
import { type MappingModel, winterness } from './mapping.js';
import { fractionalDayOfYear, SEASONAL_TERMS, seasonalFactors } from './seasons.js';

/** The coefficients a of one station, and its height above the level for which they hold. */
export type LeadingCoefficients = (mjd: number) => { ah: number; aw: number; heightM: number };

export const siteWiseCoefficients =
  (series: Pick<VmfSiteSeries, 'mjd' | 'ah' | 'aw'>, heightM = 0): LeadingCoefficients =>
  (mjd) => ({
    ah: interpolateLinear(series.mjd, series.ah, mjd),
    aw: interpolateLinear(series.mjd, series.aw, mjd),
    heightM,
  });

export function gridCoefficients(grids: readonly VmfGrid[], place: Geodetic): LeadingCoefficients {
  const values = grids.map((grid) => blendNodes(surroundingNodes(grid, place)));
  const series = {
    mjd: Float64Array.from(grids, (grid) => grid.mjd),
    ah: Float64Array.from(values, (node) => node[0]),
    aw: Float64Array.from(values, (node) => node[1]),
  };
  return siteWiseCoefficients(series, place.heightM);
}

/** Böhm, Werl and Schuh (2006). */
export function vmf1({ latitudeRad }: Geodetic, leading: LeadingCoefficients): MappingModel {
  const [seasonal, constant] = latitudeRad < 0 ? [0.007, 0.002] : [0.005, 0.001];
  return (mjd) => {
    const { ah, aw, heightM } = leading(mjd);
    const c = 0.062 + (((winterness(mjd, latitudeRad) + 1) * seasonal) / 2 + constant) * (1 - Math.cos(latitudeRad));
    return { hydrostatic: { a: ah, b: 0.0029, c }, wet: { a: aw, b: 0.00146, c: 0.04391 }, heightM };
  };
}

const VMF3_DEGREE = 12;

/** Unnormalised, by degree and then order. */
function legendreFunctions(latitudeRad: number): number[][] {
  const p = [[1]];
  for (let n = 1; n <= VMF3_DEGREE; n++) {
    const row = p[n - 1].map(
      (below, m) => ((2 * n - 1) * Math.sin(latitudeRad) * below - (n + m - 1) * (p[n - 2]?.[m] ?? 0)) / (n - m),
    );
    p.push([...row, (2 * n - 1) * Math.cos(latitudeRad) * p[n - 1][n - 1]]);
  }
  return p;
}

/** The seasonal terms of bh, bw, ch and cw at one place. */
function synthesise({ latitudeRad, longitudeRad }: Geodetic, harmonics: Vmf3Coefficients): Float64Array[] {
  const sums = Array.from({ length: 4 }, () => new Float64Array(SEASONAL_TERMS));
  let start = 0;
  for (const row of legendreFunctions(latitudeRad)) {
    for (let order = 0; order < row.length; order++, start += SEASONAL_TERMS) {
      const cosine = row[order] * Math.cos(order * longitudeRad);
      const sine = row[order] * Math.sin(order * longitudeRad);
      for (let quantity = 0; quantity < sums.length; quantity++) {
        for (let term = 0; term < SEASONAL_TERMS; term++) {
          sums[quantity][term] +=
            harmonics[quantity][start + term] * cosine + harmonics[quantity + 4][start + term] * sine;
        }
      }
    }
  }
  return sums;
}

/** Landskron and Böhm (2018). */
export function vmf3(place: Geodetic, leading: LeadingCoefficients, harmonics: Vmf3Coefficients): MappingModel {
  const [bh, bw, ch, cw] = synthesise(place, harmonics);
  return (mjd) => {
    const { ah, aw, heightM } = leading(mjd);
    const season = seasonalFactors(fractionalDayOfYear(mjd));
    return {
      hydrostatic: { a: ah, b: weightedSum(bh, season), c: weightedSum(ch, season) },
      wet: { a: aw, b: weightedSum(bw, season), c: weightedSum(cw, season) },
      heightM,
    };
  };
}
