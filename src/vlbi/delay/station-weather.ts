import type { ProductKind } from '../apriori/product-kinds.js';
import type { SessionApriori } from '../apriori/resolved.js';
import { gptWeather } from '../troposphere/gpt.js';
import {
  siteWiseWeather,
  standardWeather,
  type Weather,
  type WeatherModel,
  zhdMPerHpa,
} from '../troposphere/weather.js';
import type { ModelReport } from './model-report.js';
import type { Site } from './site.js';

/** The weather that the models use at one station in one scan. */
export interface StationWeather {
  /** Zero where the hydrostatic delay is off. */
  zhdM: number;
  modelZhdM: number;
  /** NaN where neither the station nor a model gives one. */
  temperatureC: number;
}

/** What the station logged; NaN where it logged nothing. */
export interface WeatherReading extends Weather {
  mjd: number;
}

/** The deepest lows and highest highs on record lie about this far from the mean. */
const WIDEST_PRESSURE_DEPARTURE = 0.1;
const COLDEST_C = -90;
const HOTTEST_C = 60;

interface WeatherSource {
  label: string;
  kinds: ProductKind[];
  model: WeatherModel;
}

function weatherSource({ apriori: { vmf }, place }: Site, { gpt }: SessionApriori): WeatherSource {
  if (vmf) return { label: vmf.model.toUpperCase(), kinds: ['vmf-sites'], model: siteWiseWeather(vmf, place) };
  if (gpt) return { label: gpt.model.toUpperCase(), kinds: ['gpt'], model: gptWeather(gpt, place) };
  return { label: 'the standard atmosphere', kinds: [], model: standardWeather(place) };
}

function reportRefused(
  report: ModelReport,
  station: string,
  quantity: 'pressure' | 'temperature',
  refused: number[],
  scans: number,
  remedy: string,
): void {
  const missing = refused.filter(Number.isNaN).length;
  const counts = { missing, impossible: refused.length - missing };
  for (const [fault, count] of Object.entries(counts)) {
    if (count === 0) continue;
    const where = count === scans ? station : `${station} (${count} of ${scans} scans)`;
    report.warnAt(where, `${quantity}-${fault}`, `The ${quantity} is ${fault}, so ${remedy}`);
  }
}

/** Takes each reading that can be true, and the model's value in place of any other. */
export function stationWeather(
  site: Site,
  readings: WeatherReading[],
  apriori: SessionApriori,
  report: ModelReport,
): StationWeather[] {
  const { label, kinds, model } = weatherSource(site, apriori);
  const metresPerHpa = zhdMPerHpa(site.place);
  const [delayIsOn, barometerIsOn] = [site.isOn('hydrostaticDelay'), site.isOn('barometer')];
  const refusedPressures: number[] = [];
  const refusedTemperatures: number[] = [];

  const weather = readings.map(({ mjd, pressureHpa, temperatureC }): StationWeather => {
    const modelled = model(mjd);
    const pressureHolds = Math.abs(pressureHpa / modelled.pressureHpa - 1) <= WIDEST_PRESSURE_DEPARTURE;
    const temperatureHolds = temperatureC >= COLDEST_C && temperatureC <= HOTTEST_C;
    if (!pressureHolds) refusedPressures.push(pressureHpa);
    if (!temperatureHolds) refusedTemperatures.push(temperatureC);
    return {
      zhdM: delayIsOn ? metresPerHpa * (barometerIsOn && pressureHolds ? pressureHpa : modelled.pressureHpa) : 0,
      modelZhdM: metresPerHpa * modelled.pressureHpa,
      temperatureC: temperatureHolds ? temperatureC : modelled.temperatureC,
    };
  });

  const { name, antenna } = site.apriori;
  report.use(kinds);
  if (delayIsOn && barometerIsOn) {
    reportRefused(report, name, 'pressure', refusedPressures, readings.length, `that of ${label} is used`);
  }
  if (antenna && site.isOn('thermalExpansion')) {
    const withoutModel =
      refusedTemperatures.length < readings.length ? 'the nearest readings are used' : 'thermal expansion is left out';
    const remedy = kinds.length > 0 ? `that of ${label} is used` : withoutModel;
    reportRefused(report, name, 'temperature', refusedTemperatures, readings.length, remedy);
  }
  return weather;
}
