import type { Geodetic } from '../data/geodesy.js';
import type { VmfSiteSeries } from '../data/model-inputs.js';
import { interpolateLinear } from '../numerics/interpolation.js';

export interface Weather {
  pressureHpa: number;
  /** NaN where the model has none. */
  temperatureC: number;
}

/** The weather at one station, at an MJD in UTC. */
export type WeatherModel = (mjd: number) => Weather;

/** Saastamoinen's zenith hydrostatic delay for each hPa: IERS Conventions (2010), eqs. 9.4 and 9.11. */
export const zhdMPerHpa = ({ latitudeRad, heightM }: Geodetic): number =>
  0.0022768 / (1 - 0.00266 * Math.cos(2 * latitudeRad) - 0.28e-6 * heightM);

/** Berg (1948). */
export const standardPressureHpa = (heightM: number): number => 1013.25 * (1 - 0.0000226 * heightM) ** 5.225;

export function standardWeather({ heightM }: Geodetic): WeatherModel {
  const weather = { pressureHpa: standardPressureHpa(heightM), temperatureC: NaN };
  return () => weather;
}

/** The pressure is the one that gives the file's zenith delay. */
export function siteWiseWeather(series: VmfSiteSeries, place: Geodetic): WeatherModel {
  const metresPerHpa = zhdMPerHpa(place);
  return (mjd) => ({
    pressureHpa: interpolateLinear(series.mjd, series.zhdM, mjd) / metresPerHpa,
    temperatureC: interpolateLinear(series.mjd, series.temperatureC, mjd),
  });
}
