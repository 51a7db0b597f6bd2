import type { ProductSet } from '../apriori/product-set.js';
import { InputError, type Warning } from '../data/diagnostics.js';
import { toGeodetic } from '../data/geodesy.js';
import type { Solution } from '../data/solution.js';
import { screenPressure } from '../editing/pressure.js';
import type { Workbench } from '../editing/workbench.js';
import { endsByStation, oneEndPerEpoch } from '../estimation/edits.js';
import { editedZhdM } from '../estimation/misfit.js';
import type { EstimationOptions } from '../estimation/options/estimation-options.js';
import { processesFromOptions, type ProcessSettings } from '../estimation/process-settings.js';
import type { ZwdObservations } from '../estimation/session-data.js';
import { median } from '../numerics/statistics.js';
import { interpolateSeries } from '../series/compare.js';
import { stepsDays } from '../series/time-series.js';
import { toMjd } from '../time/epoch.js';
import { zhdMPerHpa } from '../troposphere/weather.js';
import type { Estimated } from './estimates.js';
import { type ExternalSeries, findExternalSeries } from './external-series.js';
import type { ExternalZwdOption } from './external-zwd-options.js';

const FIXING_SIGMA_M = 1e-5;
const LAPSE_RATE_K_PER_M = 0.0045;
/** g / R of dry air. */
const HYDROSTATIC_K_PER_M = 9.80665 / 287.058;
const STANDARD_TEMPERATURE_C = 15;
const VAPOUR_SCALE_HEIGHT_M = 2000;

type Use = NonNullable<Solution['externalZwd']>[number];

/** What was taken from outside. The uses are in the order of SessionData.externalZwd; one without a series has no site. */
export interface ExternalZwd {
  uses: Use[];
  productIds: string[];
  warnings: Warning[];
}

/** The ratio of the pressures at the instrument and at the antenna below it (Soja 2016). */
export function pressureRatio(heightDifferenceM: number, temperatureC: number): number {
  const temperatureK = 273.15 + (Math.abs(temperatureC) < 90 ? temperatureC : STANDARD_TEMPERATURE_C);
  return (1 - (LAPSE_RATE_K_PER_M * heightDifferenceM) / temperatureK) ** (HYDROSTATIC_K_PER_M / LAPSE_RATE_K_PER_M);
}

/** The series as wet delays at the antenna, at each of the station's scans that it covers. */
function atScans(
  { data, edits }: Workbench,
  option: ExternalZwdOption,
  series: ExternalSeries,
  ends: number[],
): Pick<ZwdObservations, 'timeDays' | 'zwdM' | 'sigmaM'> {
  const { station, temperatureC } = data.session.observations;
  const { heightDifferenceM = 0, maxGapDays } = series;
  const place = toGeodetic(data.linearisation.stations[station[ends[0]]].positionM);
  const gravityRatio = zhdMPerHpa({ ...place, heightM: place.heightM + heightDifferenceM }) / zhdMPerHpa(place);
  const zhdM = editedZhdM(data, edits);
  const times = ends.map((end) => data.timeDays[end >> 1]);
  // The scans between two samples share them, and together must not outweigh one.
  const scansPerSample = Math.max(1, series.stepDays / median(stepsDays({ mjd: times })) || 1);
  const result = { timeDays: [] as number[], zwdM: [] as number[], sigmaM: [] as number[] };
  ends.forEach((end, k) => {
    const mjd = toMjd(data.linearisation.referenceEpoch) + times[k];
    const delayM = interpolateSeries(series.delayMm, mjd, maxGapDays) / 1000;
    if (Number.isNaN(delayM)) return;
    const hydrostaticM = zhdM[end] * gravityRatio * pressureRatio(heightDifferenceM, temperatureC[end]);
    const wetM = series.quantity === 'total' ? delayM - hydrostaticM : delayM;
    const sigmaM = (option.sigmaMm ?? interpolateSeries(series.sigmaMm, mjd, maxGapDays)) / 1000;
    result.timeDays.push(times[k]);
    result.zwdM.push(wetM * Math.exp(heightDifferenceM / VAPOUR_SCALE_HEIGHT_M));
    result.sigmaM.push(option.use === 'fix' ? FIXING_SIGMA_M : sigmaM * Math.sqrt(scansPerSample));
  });
  return result;
}

/** The wet delay must be free to follow the series. */
function checkProcess({ process }: ProcessSettings, option: ExternalZwdOption, index: number): void {
  if (process === 'fixed' || (process === 'constant' && option.use === 'fix')) {
    const reason = `The wet delay of ${option.station} is ${process}, so it cannot follow an external series. Give it a varying process.`;
    throw new InputError('invalid-option', reason, { field: `externalZwd.${index}` });
  }
}

/** For when it is not known yet which stations will observe. */
export function checkExternalZwdOptions(options: EstimationOptions & { externalZwd: ExternalZwdOption[] }): void {
  options.externalZwd.forEach((option, index) =>
    checkProcess(processesFromOptions(options, [option.station], []).zwd[0], option, index),
  );
}

function prepareProcess({ edits }: Workbench, option: ExternalZwdOption, station: number, index: number): void {
  const settings = edits.processes.zwd[station];
  checkProcess(settings, option, index);
  if (option.use !== 'fix') return;
  // Least squares then needs a node for every scan.
  const intervalMin = 0.1;
  settings.relativeConstraint *= Math.sqrt(intervalMin / settings.intervalMin);
  Object.assign(settings, { intervalMin, absoluteConstraint: 0 });
}

function doubts(
  { station, site, product }: ExternalZwdOption,
  series: ExternalSeries | undefined,
  covered: number,
): Warning[] {
  if (!series || covered === 0) {
    const what = series
      ? `The series ${series.site}`
      : `No series ${site ? `called ${site}` : 'of that name or place'}${product ? ` in a product "${product}"` : ''}`;
    const message = `${what} covers ${series ? 'none of ' : ''}the scans of ${station}, so its wet delay is estimated from VLBI alone.`;
    return [{ code: 'external-zwd-missing', message }];
  }
  if (series.heightDifferenceM !== undefined || series.quantity === 'wet') return [];
  const message = `The height of ${series.site} is unknown and taken as that of ${station}. Each 4 m of difference bias the wet delay by 1 mm.`;
  return [{ code: 'external-zwd-height-unknown', message }];
}

/** Gives the estimator the external series that the options ask for. A `live` series may lag behind the scans. */
export function attachExternalZwd(
  bench: Workbench,
  products: ProductSet,
  options: ExternalZwdOption[],
  { live = false } = {},
): ExternalZwd {
  const result: ExternalZwd = { uses: [], productIds: [], warnings: [] };
  if (options.length === 0) return result;
  const { data } = bench;
  screenPressure(bench);
  const allEnds = endsByStation(data, () => true);
  const [startMjd, endMjd] = [0, -1].map(
    (at) => toMjd(data.linearisation.referenceEpoch) + data.timeDays[data.order.at(at)!],
  );
  options.forEach((option, index) => {
    const station = data.stationNames.indexOf(option.station);
    if (station < 0) return;
    prepareProcess(bench, option, station, index);
    const ends = oneEndPerEpoch(data, allEnds[station]);
    const series = findExternalSeries(
      products,
      option,
      data.linearisation.stations[station],
      { startMjd, endMjd },
      live,
    );
    const values =
      series && ends.length > 0 ? atScans(bench, option, series, ends) : { timeDays: [], zwdM: [], sigmaM: [] };
    const scansCovered = values.timeDays.length;
    data.externalZwd.push({ station, ...values, estimateBias: option.bias ?? option.use === 'observe' });
    result.uses.push({
      station: option.station,
      site: series?.site ?? '',
      use: option.use,
      scansCovered,
      scansInGaps: ends.length - scansCovered,
      heightDifferenceM: series?.heightDifferenceM ?? 0,
    });
    result.productIds.push(...(series?.productIds ?? []));
    const awaited = live && series && scansCovered === 0;
    if (ends.length > 0 && !awaited) result.warnings.push(...doubts(option, series, scansCovered));
  });
  return result;
}

/** The solution with the series that it used, and their biases. */
export function withExternalZwd(solution: Solution, external: ExternalZwd, { layout, constants }: Estimated): Solution {
  if (external.uses.length === 0) return solution;
  const uses = external.uses.map((use, k): Use => {
    const index = layout.zwdBiases[k];
    return index < 0
      ? use
      : { ...use, biasMm: 1000 * constants.values[index], sigmaBiasMm: 1000 * constants.sigma(index) };
  });
  return {
    ...solution,
    externalZwd: uses.filter(({ scansCovered }) => scansCovered > 0),
    aprioriProductIds: [...new Set([...solution.aprioriProductIds, ...external.productIds])],
  };
}
