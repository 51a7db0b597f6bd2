import type { DailyEop } from '../data/model-inputs.js';
import { intervalIndex, lagrangeWeights, weightedSum } from '../numerics/interpolation.js';
import { roughTtMjd } from './arguments.js';
import { zonalTideS } from './zonal-tides.js';

/** Earth orientation at one instant. UT1 is counted from TAI, so that leap seconds leave no step in it. */
export interface EarthOrientation {
  xPoleRad: number;
  yPoleRad: number;
  ut1MinusTaiS: number;
  dXRad: number;
  dYRad: number;
}

export interface EopInterpolation {
  /** How many rows the polynomial passes through. */
  rows: number;
  /** Interpolate UT1 with its zonal tides taken out. */
  zonalTides: boolean;
}

/** Lagrange interpolation in a table of evenly spaced rows. Outside it, the nearest two rows give a straight line. */
export function interpolateEop(table: DailyEop, method: EopInterpolation): (utcMjd: number) => EarthOrientation {
  const { mjd } = table;
  const tideS = (utcMjd: number): number => (method.zonalTides ? zonalTideS(roughTtMjd(utcMjd)) : 0);
  const smoothUt1S = table.ut1MinusTaiS.map((ut1S, row) => ut1S - tideS(mjd[row]));
  const stepDays = mjd.length > 1 ? mjd[1] - mjd[0] : 1;

  return (utcMjd) => {
    const inside = utcMjd >= mjd[0] && utcMjd <= mjd[mjd.length - 1];
    const count = Math.min(inside ? method.rows : 2, mjd.length);
    const centred = intervalIndex(mjd, utcMjd) + 1 - Math.ceil(count / 2);
    const first = Math.max(0, Math.min(centred, mjd.length - count));
    const weights = lagrangeWeights(count, (utcMjd - mjd[first]) / stepDays);
    const blend = (column: Float64Array): number => weightedSum(column, weights, first);
    return {
      xPoleRad: blend(table.xPoleRad),
      yPoleRad: blend(table.yPoleRad),
      ut1MinusTaiS: blend(smoothUt1S) + tideS(utcMjd),
      dXRad: blend(table.dXRad),
      dYRad: blend(table.dYRad),
    };
  };
}
