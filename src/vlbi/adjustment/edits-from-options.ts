import type { Warning } from '../data/diagnostics.js';
import { countUsed, type Edits } from '../estimation/edits.js';
import type { EstimationOptions } from '../estimation/options/estimation-options.js';
import { processesFromOptions } from '../estimation/process-settings.js';
import { baselineKey, type SessionData } from '../estimation/session-data.js';
import { observationStatus, spanTest, timeDaysOf } from './observation-status.js';

export const CABLE_FACTORS = { apply: 1, ignore: 0, invert: -1 } as const;

const squareMetres = (millimetres: number): number => (millimetres / 1000) ** 2;

function byBaseline<Entry extends { station1: string; station2: string }>(
  { stationNames }: SessionData,
  entries: Entry[],
  valueOf: (entry: Entry) => number,
): Map<number, number> {
  const found = entries.flatMap((entry): [number, number][] => {
    const [a, b] = [stationNames.indexOf(entry.station1), stationNames.indexOf(entry.station2)];
    return a < 0 || b < 0 || a === b ? [] : [[baselineKey(a, b), valueOf(entry)]];
  });
  return new Map(found);
}

function addedNoise(data: SessionData, { noise }: EstimationOptions): Edits['noise'] {
  const byStation = (field: 'addedMm' | 'elevationMm' | 'extraMm', commonMm: number): Float64Array =>
    Float64Array.from(data.stationNames, (name) => {
      const own = noise.byStation.findLast((entry) => entry.station === name && entry[field] !== undefined);
      return squareMetres(own?.[field] ?? commonMm);
    });
  return {
    constantM2: byStation('addedMm', noise.addedMm / Math.SQRT2),
    elevationM2: byStation('elevationMm', noise.elevationMm),
    extraM2: byStation('extraMm', 0),
    baselineM2: byBaseline(data, noise.byBaseline, ({ addedMm }) => squareMetres(addedMm)),
  };
}

function badPressure(data: SessionData, options: EstimationOptions): Uint8Array {
  const ends = data.session.observations.station;
  const bad = new Uint8Array(ends.length);
  for (const span of options.badPressure) {
    const [station, during] = [data.stationNames.indexOf(span.station), spanTest(data, span)];
    for (let end = 0; end < ends.length; end++) if (ends[end] === station && during(end >> 1)) bad[end] = 1;
  }
  return bad;
}

/** The state before any automatic editing: what the file and the analyst say. */
export function editsFromOptions(data: SessionData, options: EstimationOptions): Edits {
  const { stationNames, linearisation } = data;
  const { datum } = options;
  const frameless = !linearisation.stations.some(({ inFrame }) => inFrame);
  const edits: Edits = {
    status: observationStatus(data, options),
    referenceClock: 0,
    clockPolynomialsM: stationNames.map(() => [0, 0, 0]),
    clockBreaks: options.clockBreaks
      .map(({ station, epoch }) => ({
        station: stationNames.indexOf(station),
        timeDays: timeDaysOf(data, epoch),
        sizeM: 0,
      }))
      .filter(({ station }) => station >= 0),
    baselineClocksM: byBaseline(data, options.baselineClocks, () => 0),
    cableFactor: stationNames.map(
      (name) => CABLE_FACTORS[options.cable.findLast(({ station }) => station === name)?.use ?? 'apply'],
    ),
    badPressure: badPressure(data, options),
    noise: addedNoise(data, options),
    processes: processesFromOptions(options, stationNames, linearisation.sources),
    inDatum: linearisation.stations.map(
      ({ name, inFrame }) =>
        (datum.stations?.includes(name) ?? (inFrame || frameless)) && !datum.withoutStations.includes(name),
    ),
  };

  const used = countUsed(data, edits).stations;
  const rank = (k: number): number[] => [
    +(used[k] > 0),
    +(stationNames[k] === options.referenceClock),
    +(edits.processes.clock[k].process === 'fixed'),
    used[k],
  ];
  const better = (a: number, b: number): number =>
    rank(b)
      .map((x, i) => x - rank(a)[i])
      .find(Boolean) ?? 0;
  edits.referenceClock = [...stationNames.keys()].sort(better)[0];
  return edits;
}

const STATION_FIELDS = /^(station[12s]?|otherStation|referenceClock|withoutStations|fixedStations)$/;

function namesIn(value: unknown, fields: RegExp, key = ''): string[] {
  if (typeof value === 'string') return fields.test(key) ? [value] : [];
  if (Array.isArray(value)) return value.flatMap((item) => namesIn(item, fields, key));
  return value && typeof value === 'object'
    ? Object.entries(value).flatMap(([name, item]) => namesIn(item, fields, name))
    : [];
}

function unknownNumberWarnings(count: number, { exclude }: EstimationOptions): Warning[] {
  const beyond = exclude.observations.filter((number) => number > count);
  if (beyond.length === 0) return [];
  const more = beyond.length > 1 ? ` and ${beyond.length - 1} more past the last` : '';
  const message = `The options exclude observation ${beyond[0]}${more}, but the session has only ${count}.`;
  return [{ code: 'option-observation-absent', message }];
}

/** One set of options may serve many sessions, so a name or number that this one lacks is no error. */
export function unknownNameWarnings(
  { stationNames, linearisation, timeDays }: SessionData,
  options: EstimationOptions,
): Warning[] {
  const sourceNames = linearisation.sources.flatMap(({ name, iersName }) => [name, iersName]);
  const kinds = [['station', STATION_FIELDS, stationNames] as const, ['source', /^sources?$/, sourceNames] as const];
  const names = kinds.flatMap(([kind, fields, known]) => {
    const unknown = [...new Set(namesIn(options, fields))].filter((name) => !known.includes(name));
    const message = `The options name ${unknown.join(', ')}, but the session has no such ${kind}.`;
    return unknown.length > 0 ? [{ code: `option-${kind}-absent`, message }] : [];
  });
  return [...names, ...unknownNumberWarnings(timeDays.length, options)];
}
