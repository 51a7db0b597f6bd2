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

function galacticAberration({ raRad, decRad }: SkyAngles, days: number): SkyAngles {
  const driftRad = DRIFT_RAD_PER_DAY * days;
  const equatorial = Math.cos(GALACTIC_CENTRE.decRad);
  const apartRad = GALACTIC_CENTRE.raRad - raRad;
  const northward =
    Math.sin(GALACTIC_CENTRE.decRad) * Math.cos(decRad) - equatorial * Math.sin(decRad) * Math.cos(apartRad);
  return { raRad: (driftRad * equatorial * Math.sin(apartRad)) / Math.cos(decRad), decRad: driftRad * northward };
}

export function sourcePosition(
  source: SourceApriori,
  mjd: number,
  options: ModelOptions,
  correction: SkyAngles = NO_SHIFT,
): SourcePosition {
  const since = options.galacticAberration ? source.aberrationEpochMjd : undefined;
  const aberration = since === undefined ? NO_SHIFT : galacticAberration(source, mjd - since);
  return {
    raRad: source.raRad + aberration.raRad + correction.raRad,
    decRad: source.decRad + aberration.decRad + correction.decRad,
    aberration,
  };
}

export function reportedSource(source: SourceApriori, { raRad, decRad }: SkyAngles): AprioriSource {
  const { name, iersName = name, icrfDesignation, inCatalogue, defining, sigmaMas } = source;
  return { name, iersName, icrfDesignation, raRad, decRad, inFrame: inCatalogue, defining, sigmaMas };
}
