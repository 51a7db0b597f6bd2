import { delaunayArguments, sumHarmonics } from './arguments.js';
import { gridded, SLOW_STEP_DAYS } from './gridded-series.js';
import { ZONAL_TIDES } from './tables/earth-rotation.js';

const interpolated = gridded(SLOW_STEP_DAYS, (ttMjd) => sumHarmonics(ZONAL_TIDES, delaunayArguments(ttMjd), 1));

/** The tides of five days to 18.6 years in UT1: IERS Conventions (2010), section 8.1. */
export const zonalTideS = (ttMjd: number): number => 1e-4 * interpolated(ttMjd)[0];
