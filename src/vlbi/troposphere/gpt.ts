// The climatologies GPT2 (Lagler et al. 2013) and GPT3 (Landskron and Böhm 2018).
import type { Geodetic } from '../data/geodesy.js';
import type { GptGrid } from '../data/model-inputs.js';
import { J2000_MJD } from '../earth/constants.js';
import { weightedSum } from '../numerics/interpolation.js';
import { blendNodes, surroundingNodes } from './global-grid.js';
import { fractionalDayOfYear, seasonalFactors } from './seasons.js';
import type { LeadingCoefficients } from './vmf.js';
import type { WeatherModel } from './weather.js';

/** Where each quantity starts in a node. All but the two heights have seasonal terms. */
const COLUMN = {
  pressurePa: 0,
  temperatureK: 5,
  humidityGPerKg: 10,
  lapseKPerKm: 15,
  geoidM: 20,
  terrainM: 21,
  ahThousandths: 22,
  awThousandths: 27,
};

const ZERO_CELSIUS_K = 273.15;
/** Gravity times the molar mass of dry air, over the gas constant. */
const HYDROSTATIC_K_PER_M = (9.80665 * 0.028965) / 8.3143;

const seasonOf = ({ model }: GptGrid, mjd: number): number[] =>
  seasonalFactors(model === 'gpt2' ? mjd - J2000_MJD : fractionalDayOfYear(mjd));

export function gptWeather(grid: GptGrid, place: Geodetic): WeatherModel {
  const nodes = surroundingNodes(grid, place);
  return (mjd) => {
    const season = seasonOf(grid, mjd);
    const weather = { pressureHpa: 0, temperatureC: -ZERO_CELSIUS_K };
    for (const { weight, values } of nodes) {
      const riseM = place.heightM - values[COLUMN.geoidM] - values[COLUMN.terrainM];
      const groundK = weightedSum(values, season, COLUMN.temperatureK);
      const virtualK = groundK * (1 + 0.6077e-3 * weightedSum(values, season, COLUMN.humidityGPerKg));
      const groundHpa = weightedSum(values, season, COLUMN.pressurePa) / 100;
      weather.pressureHpa += weight * groundHpa * Math.exp((-HYDROSTATIC_K_PER_M * riseM) / virtualK);
      weather.temperatureC += weight * (groundK + (weightedSum(values, season, COLUMN.lapseKPerKm) * riseM) / 1000);
    }
    return weather;
  };
}

/** Those of GPT2 belong in VMF1, and those of GPT3 in VMF3. */
export function gptCoefficients(grid: GptGrid, place: Geodetic): LeadingCoefficients {
  const values = blendNodes(surroundingNodes(grid, place));
  return (mjd) => {
    const season = seasonOf(grid, mjd);
    return {
      ah: weightedSum(values, season, COLUMN.ahThousandths) / 1000,
      aw: weightedSum(values, season, COLUMN.awThousandths) / 1000,
      heightM: place.heightM,
    };
  };
}
