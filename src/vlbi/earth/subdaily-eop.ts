// The diurnal and semi-diurnal terms that are added to the daily Earth orientation: IERS Conventions (2010), eq. 5.11.
import type { SubdailyEopTerm } from '../data/model-inputs.js';
import { RAD_PER_UAS } from '../numerics/units.js';
import { rotationArguments, roughTtMjd, sumHarmonics } from './arguments.js';
import { gridded, TIDAL_STEP_DAYS } from './gridded-series.js';
import { POLE_LIBRATION, UT1_LIBRATION } from './tables/earth-rotation.js';

export interface SubdailyEop {
  xPoleRad: number;
  yPoleRad: number;
  ut1S: number;
}

export type SubdailyEopModel = (ut1Mjd: number) => SubdailyEop;

/** The two coordinates of the pole in µas, and UT1 in µs. */
type SubdailySeries = (ut1Mjd: number, ttMjd: number) => number[];

function interpolated(series: SubdailySeries): SubdailyEopModel {
  const sums = gridded(TIDAL_STEP_DAYS, (ut1Mjd) => series(ut1Mjd, roughTtMjd(ut1Mjd)));
  return (ut1Mjd) => {
    const values = sums(ut1Mjd);
    return { xPoleRad: values[0] * RAD_PER_UAS, yPoleRad: values[1] * RAD_PER_UAS, ut1S: values[2] * 1e-6 };
  };
}

export const librationSeries: SubdailySeries = (ut1Mjd, ttMjd) => {
  const angles = rotationArguments(ut1Mjd, ttMjd);
  return [...sumHarmonics(POLE_LIBRATION, angles, 2), ...sumHarmonics(UT1_LIBRATION, angles, 1)];
};

export const libration: SubdailyEopModel = interpolated(librationSeries);

const oceanModels = new WeakMap<readonly SubdailyEopTerm[], SubdailyEopModel>();

/** The ocean tides of a table such as that of Desai and Sibois (2016). */
export function oceanTideEop(terms: readonly SubdailyEopTerm[]): SubdailyEopModel {
  let model = oceanModels.get(terms);
  if (!model) {
    const table = terms.map((term) =>
      Float64Array.of(...term.multipliers, ...term.xPoleUas, ...term.yPoleUas, ...term.ut1Us),
    );
    model = interpolated((ut1Mjd, ttMjd) => sumHarmonics(table, rotationArguments(ut1Mjd, ttMjd), 3));
    oceanModels.set(terms, model);
  }
  return model;
}
