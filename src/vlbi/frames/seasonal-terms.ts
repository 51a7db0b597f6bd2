import { LOCAL_AXES, type SeasonalTerm } from '../data/frame.js';
import { innerProduct } from '../numerics/matrix.js';
import { DAYS_PER_YEAR } from '../numerics/units.js';
import type { SmoothedSite } from './smooth-sites.js';

/** Turns the Earth-fixed cosine and sine constants into amplitudes in up, east and north. */
export function seasonalTerms({ model, constants }: SmoothedSite): SeasonalTerm[] {
  const { values, covarianceRoot } = constants;
  return model.cycles.flatMap((cyclesPerYear, i) =>
    LOCAL_AXES.map((axis, k) => {
      const direction = model.tracks[0].axes[k];
      const first = model.seasonalIndex(2 * i);
      const [cosineMm, sineMm] = [first, first + 3].map((at) => 1000 * innerProduct(direction, values.subarray(at)));
      const phaseRad = Math.atan2(sineMm, cosineMm);
      const gradient = [Math.cos(phaseRad), Math.sin(phaseRad)].flatMap((part) => direction.map((one) => part * one));
      const errorsM = values.map((_, column) =>
        gradient.reduce((sum, part, row) => sum + part * covarianceRoot[(first + row) * values.length + column], 0),
      );
      return {
        axis,
        cyclesPerYear,
        cosineMm,
        sineMm,
        amplitudeMm: Math.hypot(cosineMm, sineMm),
        sigmaAmplitudeMm: 1000 * Math.sqrt(innerProduct(errorsM, errorsM)),
        peakDay: (((phaseRad / (2 * Math.PI) + 1) % 1) * DAYS_PER_YEAR) / cyclesPerYear,
      };
    }),
  );
}
