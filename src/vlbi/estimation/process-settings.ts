import type { AprioriSource } from '../data/linearisation.js';
import type { EstimationOptions } from './options/estimation-options.js';
import {
  noiseFieldNames,
  type NoiseUnit,
  type ProcessDefaults,
  type ProcessKind,
} from './options/parameter-options.js';
import { tabulatedZwdPsdCm2PerDay } from './zwd-noise-table.js';

/** How one quantity varies, in the unit of its options (cm, mas or ms) and days. */
export type ProcessSettings = ProcessDefaults;

export const STATION_GROUPS = ['clock', 'zwd', 'gradients'] as const;
export type StationGroup = (typeof STATION_GROUPS)[number];

/** Lists are by station or source index. */
export interface SessionProcesses extends Record<StationGroup, ProcessSettings[]> {
  /** Up, east and north. */
  positions: ProcessSettings[][];
  pole: ProcessSettings;
  ut1: ProcessSettings;
  nutation: ProcessSettings;
  sources: ProcessSettings[];
}

export const varies = ({ process }: ProcessSettings): boolean => process !== 'fixed' && process !== 'constant';

const OPTION_NAMES = { Cm: noiseFieldNames('Cm'), Mas: noiseFieldNames('Mas'), Ms: noiseFieldNames('Ms') };

/** Later layers override earlier ones. */
function settingsFrom(unit: NoiseUnit, ...layers: (Record<string, unknown> | undefined)[]): ProcessSettings {
  const names = OPTION_NAMES[unit];
  const value = <T = number>(name: string): T => layers.findLast((layer) => layer?.[name] !== undefined)?.[name] as T;
  return {
    process: value<ProcessKind>('process'),
    psd: value(names.psd),
    ratePsd: value(names.ratePsd),
    variance: value(names.variance),
    correlationTimeH: value('correlationTimeH'),
    intervalMin: value('intervalMin'),
    relativeConstraint: value(names.relativeConstraint),
    absoluteConstraint: value(names.absoluteConstraint),
  };
}

const entriesFor = <Entry extends { station: string }>(group: { byStation: Entry[] }, station: string): Entry[] =>
  group.byStation.filter((entry) => entry.station === station);

function isSelected(source: AprioriSource, select: EstimationOptions['parameters']['sources']['select']): boolean {
  if (select === 'all') return true;
  return select === 'non-defining' ? !source.defining : !source.inFrame;
}

export function processesFromOptions(
  { parameters, datum }: EstimationOptions,
  stations: string[],
  sources: AprioriSource[],
): SessionProcesses {
  const { clock, zwd, gradients, positions } = parameters;
  const fixed = { process: 'fixed' };
  const zwdSettings = stations.map((station) => {
    const tabulated = zwd.noiseTable === 'global' ? undefined : tabulatedZwdPsdCm2PerDay(station, zwd.noiseTable);
    return settingsFrom('Cm', zwd, { psdCm2PerDay: tabulated }, ...entriesFor(zwd, station));
  });
  return {
    clock: stations.map((station) => settingsFrom('Cm', clock, ...entriesFor(clock, station))),
    zwd: zwdSettings,
    gradients: stations.map((station, index) => {
      const scaled = gradients.fractionOfZwdPsd && gradients.fractionOfZwdPsd * zwdSettings[index].psd;
      return settingsFrom('Cm', gradients, { psdCm2PerDay: scaled }, ...entriesFor(gradients, station));
    }),
    positions: stations.map((station) =>
      (['up', 'east', 'north'] as const).map((axis) => {
        const own = entriesFor(positions, station).flatMap((entry) => [entry, entry[axis]]);
        const held = datum.fixedStations.includes(station) ? fixed : undefined;
        return settingsFrom('Cm', positions, positions[axis], ...own, held);
      }),
    ),
    pole: settingsFrom('Mas', parameters.pole),
    ut1: settingsFrom('Ms', parameters.ut1),
    nutation: settingsFrom('Mas', parameters.nutation),
    sources: sources.map((source) => {
      const own = parameters.sources.bySource.filter((entry) => [source.name, source.iersName].includes(entry.source));
      const selected = own.length > 0 || isSelected(source, parameters.sources.select);
      return settingsFrom('Mas', parameters.sources, selected ? undefined : fixed, ...own);
    }),
  };
}
