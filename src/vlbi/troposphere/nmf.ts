// The mapping functions of Niell (1996), J. Geophys. Res. 101(B2), Tables 3 and 4.
import type { Geodetic } from '../data/geodesy.js';
import { interpolateLinear } from '../numerics/interpolation.js';
import { RAD_PER_DEG } from '../numerics/units.js';
import { type ContinuedFraction, type MappingModel, winterness } from './mapping.js';

const LATITUDES_DEG = [15, 30, 45, 60, 75];

const HYDROSTATIC_MEAN = [
  [1.2769934e-3, 1.268323e-3, 1.2465397e-3, 1.2196049e-3, 1.2045996e-3],
  [2.9153695e-3, 2.9152299e-3, 2.9288445e-3, 2.9022565e-3, 2.9024912e-3],
  [62.610505e-3, 62.837393e-3, 63.721774e-3, 63.824265e-3, 64.258455e-3],
];
const HYDROSTATIC_AMPLITUDE = [
  [0, 1.2709626e-5, 2.6523662e-5, 3.4000452e-5, 4.1202191e-5],
  [0, 2.1414979e-5, 3.0160779e-5, 7.2562722e-5, 11.723375e-5],
  [0, 9.01284e-5, 4.3497037e-5, 84.795348e-5, 170.37206e-5],
];
const WET = [
  [5.8021897e-4, 5.6794847e-4, 5.8118019e-4, 5.9727542e-4, 6.1641693e-4],
  [1.4275268e-3, 1.5138625e-3, 1.4572752e-3, 1.5007428e-3, 1.7599082e-3],
  [4.3472961e-2, 4.672951e-2, 4.3908931e-2, 4.4626982e-2, 5.4736038e-2],
];

export function nmf({ latitudeRad, heightM }: Geodetic): MappingModel {
  const [mean, amplitude, wet] = [HYDROSTATIC_MEAN, HYDROSTATIC_AMPLITUDE, WET].map((table): ContinuedFraction => {
    const [a, b, c] = table.map((row) => interpolateLinear(LATITUDES_DEG, row, Math.abs(latitudeRad) / RAD_PER_DEG));
    return { a, b, c };
  });
  return (mjd) => {
    const season = winterness(mjd, latitudeRad);
    const hydrostatic = {
      a: mean.a - amplitude.a * season,
      b: mean.b - amplitude.b * season,
      c: mean.c - amplitude.c * season,
    };
    return { hydrostatic, wet, heightM };
  };
}
