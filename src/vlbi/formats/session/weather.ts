// Files mark missing weather by −999, −99 or zeros. Values that are only implausible are left to the editing.

export const pressureOrMissing = (pressureHpa: number): number => (pressureHpa > 0 ? pressureHpa : NaN);

export const temperatureOrMissing = (temperatureC: number, pressureHpa: number): number =>
  temperatureC > -99 && !(temperatureC === 0 && pressureHpa === 0) ? temperatureC : NaN;

/** Sensors in fog read a little above saturation. */
export const humidityOrMissing = (fraction: number): number =>
  fraction > 0 && fraction <= 1.1 ? Math.min(fraction, 1) : NaN;

/** The Magnus formula over water, with Sonntag's (1990) coefficients. */
const saturationHpa = (temperatureC: number): number =>
  6.112 * Math.exp((17.62 * temperatureC) / (243.12 + temperatureC));

export const humidityFromDewPoint = (dewPointC: number, temperatureC: number): number =>
  saturationHpa(dewPointC) / saturationHpa(temperatureC);

/** The psychrometer equation for an aspirated instrument. */
export function humidityFromWetBulb(wetBulbC: number, temperatureC: number, pressureHpa: number): number {
  const vapourHpa =
    saturationHpa(wetBulbC) - 6.53e-4 * (1 + 9.44e-4 * wetBulbC) * pressureHpa * (temperatureC - wetBulbC);
  return vapourHpa / saturationHpa(temperatureC);
}
