import type { ProductSet } from '../../apriori/product-set.js';
import { InputError, type ProgressListener, type Warning } from '../../data/diagnostics.js';
import { parseOptions } from '../../data/option-fields.js';
import { RAD_PER_DEG } from '../../numerics/units.js';
import { addSeconds, epochFromIso, toIso } from '../../time/epoch.js';
import { type Network, resolveNetwork } from './network.js';
import type { Schedule, ScheduleCore, ScheduledScan } from './schedule.js';
import { type ScheduleOptions, scheduleOptionsSchema } from './schedule-options.js';
import { scheduleStatistics } from './schedule-statistics.js';
import { Scheduler } from './scheduler.js';

/** Checks the options against each other and against the catalogues, and schedules nothing. */
export function planSchedule(
  products: ProductSet,
  rawOptions: unknown,
): { options: ScheduleOptions; network: Network } {
  const options = parseOptions(scheduleOptionsSchema, rawOptions);
  const network = resolveNetwork(products.withEditions(options.apriori), options);
  if (options.maxScanS < options.minScanS) {
    throw new InputError('invalid-option', 'It must not be below minScanS.', { field: 'maxScanS' });
  }
  if (options.minStationsPerScan > network.antennas.length) {
    const reason = `The network has only ${network.antennas.length} stations.`;
    throw new InputError('invalid-option', reason, { field: 'minStationsPerScan' });
  }
  return { options, network };
}

function stationsAndSources(network: Network, scans: ScheduledScan[]): Pick<ScheduleCore, 'stations' | 'sources'> {
  const observed = new Set(scans.map(({ source }) => source));
  return {
    stations: network.antennas.map(({ name, positionM: [xM, yM, zM], mount, axisOffsetM }) => ({
      name,
      xM,
      yM,
      zM,
      mount,
      axisOffsetM,
    })),
    sources: network.sources
      .filter(({ name }) => observed.has(name))
      .map(({ name, raRad, decRad, fluxJy }) => ({
        name,
        raDeg: raRad / RAD_PER_DEG,
        decDeg: decRad / RAD_PER_DEG,
        fluxJy,
      })),
  };
}

const WHY_IDLE = 'no source is in common view, or no baseline reaches the target SNR within maxScanS';

/** Schedules a session. The same products and options give the same schedule. */
export function makeSchedule(
  products: ProductSet,
  rawOptions: unknown = {},
  { onProgress }: { onProgress?: ProgressListener } = {},
): Schedule {
  const { options, network } = planSchedule(products, rawOptions);
  const start = epochFromIso(options.start);
  const scans = new Scheduler(network, options, start).run(onProgress);
  if (scans.length === 0) throw new InputError('empty-schedule', `Nothing can be observed: ${WHY_IDLE}.`);

  const core: ScheduleCore = {
    start: toIso(start),
    end: toIso(addSeconds(start, 3600 * options.durationHours)),
    vgos: network.vgos,
    ...stationsAndSources(network, scans),
    scans,
  };
  const statistics = scheduleStatistics(core);
  const idle = statistics.stations
    .filter((station) => station.scans === 0)
    .map(({ name }): Warning => ({ code: 'station-not-scheduled', message: `${name} has no scan: ${WHY_IDLE}.` }));
  return {
    ...core,
    statistics,
    warnings: [...network.warnings, ...idle],
    aprioriProductIds: network.productIds,
    options: { ...options, dataRateMbps: network.dataRateMbps },
  };
}
