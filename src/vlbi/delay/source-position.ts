import type { SourceApriori } from '../apriori/resolved.js';
import type { AprioriSource } from '../data/linearisation.js';
import { DAYS_PER_YEAR, RAD_PER_DEG, RAD_PER_UAS } from '../numerics/units.js';
import type { ModelOptions } from './model-options.js';

export interface SkyAngles {
  raRad: number;
  decRad: number;
}

export interface SourcePosition extends SkyAngles {
  /** The part of the position that is galactic aberration. */
  aberration: SkyAngles;
}

// The acceleration of the barycentre that ICRF3 adopts (Charlot et al. 2020).
const GALACTIC_CENTRE: SkyAngles = { raRad: 266.4 * RAD_PER_DEG, decRad: -28.94 * RAD_PER_DEG };
const DRIFT_RAD_PER_DAY = (5.8 * RAD_PER_UAS) / DAYS_PER_YEAR;

const NO_SHIFT: SkyAngles = { raRad: 0, decRad: 0 };

function driftPerDay({ raRad, decRad }: SkyAngles): SkyAngles {
  const equatorial = Math.cos(GALACTIC_CENTRE.decRad);
  const apartRad = GALACTIC_CENTRE.raRad - raRad;
  const eastward = equatorial * Math.sin(apartRad);
  const northward =
    Math.sin(GALACTIC_CENTRE.decRad) * Math.cos(decRad) - equatorial * Math.sin(decRad) * Math.cos(apartRad);
  return { raRad: (DRIFT_RAD_PER_DAY * eastward) / Math.cos(decRad), decRad: DRIFT_RAD_PER_DAY * northward };
}

/** A source's position as a function of the MJD. */
export function sourcePosition(
  source: SourceApriori,
  options: ModelOptions,
  correction: SkyAngles = NO_SHIFT,
): (mjd: number) => SourcePosition {
  const raRad = source.raRad + correction.raRad;
  const decRad = source.decRad + correction.decRad;
  const sinceMjd = options.galacticAberration ? source.aberrationEpochMjd : undefined;
  const drift = driftPerDay(source);
  return (mjd) => {
    const days = sinceMjd === undefined ? 0 : mjd - sinceMjd;
    const aberration = { raRad: drift.raRad * days, decRad: drift.decRad * days };
    return { raRad: raRad + aberration.raRad, decRad: decRad + aberration.decRad, aberration };
  };
}

export function reportedSource(source: SourceApriori, { raRad, decRad }: SkyAngles): AprioriSource {
  const { name, iersName = name, icrfDesignation, inCatalogue, defining, sigmaMas } = source;
  return { name, iersName, icrfDesignation, raRad, decRad, inFrame: inCatalogue, defining, sigmaMas };
}
