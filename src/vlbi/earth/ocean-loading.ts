// Ocean tide loading: IERS Conventions (2010), section 7.1.2. The eleven tides of a BLQ file are spread over 342 by
// interpolating their admittances. That is linear and the same at every site, so each of the eleven gets one phasor
// that carries its share of all the others.
import type { OceanLoading } from '../data/model-inputs.js';
import { cubicSpline, weightedSum } from '../numerics/interpolation.js';
import { RAD_PER_DEG } from '../numerics/units.js';
import type { Vector3 } from '../numerics/vector3.js';
import { doodsonArguments, roughTtMjd } from './arguments.js';
import { gridded, type Series, TIDAL_STEP_DAYS } from './gridded-series.js';
import { BLQ_TIDE_ROWS, TIDAL_POTENTIAL } from './tables/tidal-potential.js';

type Tide = Float64Array;

const DOODSON_CYCLES_PER_DAY = [0.966136808, 0.036601101, 0.002737909, 0.000309454, 0.000147094, 0.000000131];
const BAND_PHASE_RAD = [Math.PI, Math.PI / 2, 0];
const BLQ_TIDES = BLQ_TIDE_ROWS.map((row) => TIDAL_POTENTIAL[row]);

const band = (tide: Tide): number => tide[0];
const amplitudeM = (tide: Tide): number => tide[6];
const frequency = (tide: Tide): number => weightedSum(tide, DOODSON_CYCLES_PER_DAY);

/** The amplitude that every tide takes from a unit amplitude of this one. */
function sharesOf(given: Tide): Float64Array {
  const knots = BLQ_TIDES.filter((tide) => band(tide) === band(given)).sort((a, b) => frequency(a) - frequency(b));
  const admittance = cubicSpline(
    knots.map(frequency),
    knots.map((tide) => (tide === given ? 1 / Math.abs(amplitudeM(given)) : 0)),
  );
  return Float64Array.from(TIDAL_POTENTIAL, (tide) =>
    band(tide) === band(given) ? amplitudeM(tide) * admittance(frequency(tide)) : 0,
  );
}

let shares: Float64Array[] | undefined;

function phasorSeries(utcMjd: number): number[] {
  shares ??= BLQ_TIDES.map(sharesOf);
  const angles = doodsonArguments(utcMjd, roughTtMjd(utcMjd));
  // The conventional routine takes lunar time from the time of day and the Moon's elongation s − h.
  angles[0] = 2 * Math.PI * (utcMjd % 1) - (angles[1] - angles[2]);
  const cosines: number[] = [];
  const sines: number[] = [];
  for (const tide of TIDAL_POTENTIAL) {
    const argument = weightedSum(tide, angles) + BAND_PHASE_RAD[band(tide)];
    cosines.push(Math.cos(argument));
    sines.push(Math.sin(argument));
  }
  return shares.flatMap((share) => [weightedSum(share, cosines), weightedSum(share, sines)]);
}

/** The cosine and sine of each BLQ tide with its followers, at an MJD in UTC. */
export const oceanTidePhasors: Series = gridded(TIDAL_STEP_DAYS, phasorSeries);

/** A site's displacement as up, east, north, from the phasors of an instant. */
export function oceanLoadingM({ amplitudeM, phaseLagDeg }: OceanLoading): (phasors: number[]) => Vector3 {
  const [up, west, south] = amplitudeM.map((amplitudes, axis) => {
    const parts = new Float64Array(2 * amplitudes.length);
    amplitudes.forEach((amplitude, tide) => {
      parts[2 * tide] = amplitude * Math.cos(phaseLagDeg[axis][tide] * RAD_PER_DEG);
      parts[2 * tide + 1] = amplitude * Math.sin(phaseLagDeg[axis][tide] * RAD_PER_DEG);
    });
    return parts;
  });
  return (phasors) => [weightedSum(up, phasors), -weightedSum(west, phasors), -weightedSum(south, phasors)];
}
