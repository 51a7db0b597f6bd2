// A network and its scans as JSON.
import { z } from 'zod';
import { InputError } from '../data/diagnostics.js';
import { isoEpochField, sourceField, stationField } from '../data/option-fields.js';
import type { Mount, Session, SessionSource, SessionStation } from '../data/session.js';
import { type SessionType, sessionType } from '../data/session-span.js';
import { safeSessionName } from '../formats/session/names.js';
import { RAD_PER_DEG } from '../numerics/units.js';
import { type Epoch, epochFromIso, toIso } from '../time/epoch.js';
import type { LiveScan, Unnumbered } from './live-state.js';
import { type EopRows, eopToRows, type Marks, marksOf, marksSchema } from './opening.js';

const MOUNTS = ['AZEL', 'EQUA', 'X-YN', 'X-YE', 'RICH'] as const satisfies Mount[];

/** A closed stream is stored as NGS cards, which have no room for more. */
const fitsCard = (field: z.ZodString): z.ZodString =>
  field.regex(/^[!-~]{1,8}$/, 'A name has at most 8 ASCII characters');

const stationEntrySchema = z
  .strictObject({
    name: fitsCard(stationField),
    xM: z.number().optional().describe('With yM and zM. Without them, the terrestrial frame must know the name'),
    yM: z.number().optional(),
    zM: z.number().optional(),
    mount: z.enum(MOUNTS).optional(),
    axisOffsetM: z.number().min(-100).max(100).optional(),
  })
  .meta({ id: 'StreamStation' });

const sourceEntrySchema = z
  .strictObject({
    name: fitsCard(sourceField),
    raDeg: z
      .number()
      .min(0)
      .max(360)
      .optional()
      .describe('With decDeg. Without them, the celestial frame must know the name'),
    decDeg: z.number().min(-90).max(90).optional(),
  })
  .meta({ id: 'StreamSource' });

export const stationEntriesField = z.array(stationEntrySchema).max(500);
export const sourceEntriesField = z.array(sourceEntrySchema).max(10_000);

export type StationEntry = z.infer<typeof stationEntrySchema>;
export type SourceEntry = z.infer<typeof sourceEntrySchema>;

/** The stations and sources that an opening or a posting makes known. */
export interface Announcement {
  stations: StationEntry[];
  sources: SourceEntry[];
}

export interface Posting extends Announcement {
  observations: Unnumbered[];
  marks?: Marks;
  afterGap?: boolean;
  /** Stations with readings but no observation, while an observing station has none. */
  strayReadings?: string[];
}

export const afterGapField = z.boolean().default(false).describe('Says that a gap of hours before a scan is meant');

const seconds = z.number().min(-10).max(10);

const observationSchema = z
  .strictObject({
    station1: fitsCard(stationField),
    station2: fitsCard(stationField),
    delayS: seconds
      .optional()
      .describe('Arrival at station 2 minus station 1, ambiguities resolved. Only a flagged observation may lack it'),
    sigmaS: seconds.min(0).optional(),
    ionosphereS: seconds.optional().describe('To be subtracted from the delay. Leave it out for broadband delays'),
    ionosphereSigmaS: seconds.min(0).optional(),
    flag: z.int().min(0).max(255).default(0).describe('0 is good'),
  })
  .meta({ id: 'ScanObservation' });

const readingSchema = z
  .strictObject({
    name: stationField,
    cableS: seconds.optional().describe('The delay gains that of station 2 minus that of station 1'),
    temperatureC: z.number().optional(),
    pressureHpa: z.number().positive().optional(),
    relativeHumidity: z.number().min(0).max(1).optional(),
  })
  .meta({ id: 'ScanStation' });

export const scanSchema = z.strictObject({
  epoch: isoEpochField.describe('ISO 8601, UTC, with as many decimals as it has'),
  source: fitsCard(sourceField),
  observations: z.array(observationSchema).min(1).max(10_000),
  stations: z.array(readingSchema).max(500).default([]).describe('What the stations logged'),
  newStations: stationEntriesField.default([]).describe('Positions of stations that join and are in no frame'),
  newSources: sourceEntriesField.default([]).describe('The position of a source that is in no frame'),
  marks: marksSchema.optional().describe('The scan is refused if the stream was opened with others'),
  afterGap: afterGapField,
});

export type ScanJson = z.output<typeof scanSchema>;

function checkScan({ observations }: ScanJson): void {
  observations.forEach(({ station1, station2, delayS, sigmaS, flag }, k) => {
    const refuse = (field: string, reason: string): never => {
      throw new InputError('invalid-option', reason, { field: `observations.${k}.${field}` });
    };
    if (flag !== 0) return;
    if (station1 === station2) refuse('station2', 'A baseline needs two stations.');
    if (delayS === undefined) refuse('delayS', 'An observation that is not flagged needs a delay.');
    if (sigmaS === undefined) refuse('sigmaS', 'An observation that is not flagged needs an error.');
  });
}

export function observationsFromJson(scan: ScanJson): Unnumbered[] {
  checkScan(scan);
  const epoch = epochFromIso(scan.epoch);
  const readings = new Map(scan.stations.map((reading) => [reading.name, reading]));
  return scan.observations.map(
    ({ station1, station2, flag, delayS = NaN, sigmaS = NaN, ionosphereS = NaN, ionosphereSigmaS = 0 }) => {
      const perEnd = (name: Exclude<keyof z.infer<typeof readingSchema>, 'name'>): [number, number] => [
        readings.get(station1)?.[name] ?? NaN,
        readings.get(station2)?.[name] ?? NaN,
      ];
      return {
        ...{ station1, station2, source: scan.source, epoch, flag, delayS, sigmaS, ionosphereS, ionosphereSigmaS },
        ionosphereRejected: false,
        cableS: perEnd('cableS'),
        temperatureC: perEnd('temperatureC'),
        pressureHpa: perEnd('pressureHpa'),
        relativeHumidity: perEnd('relativeHumidity'),
      };
    },
  );
}

export function postingFromJson(scan: ScanJson): Posting {
  const { newStations, newSources, marks, afterGap } = scan;
  const observing = scan.observations.flatMap(({ station1, station2 }) => [station1, station2]);
  const logging = scan.stations.map(({ name }) => name);
  const allLogged = observing.every((name) => logging.includes(name));
  return {
    ...{ stations: newStations, sources: newSources, observations: observationsFromJson(scan), marks, afterGap },
    strayReadings: allLogged ? [] : logging.filter((name) => !observing.includes(name)),
  };
}

/** A millisecond of time tag is up to 1.5 ns of delay, so this keeps nanoseconds. */
function exactIso({ mjd, seconds }: Epoch): string {
  const [whole, fraction] = seconds.toFixed(9).split('.');
  return toIso({ mjd, seconds: Number(whole) }).replace('Z', `${`.${fraction}`.replace(/\.?0*$/, '')}Z`);
}

const ifFinite = (value: number | undefined): number | undefined => (Number.isFinite(value) ? value : undefined);

export function scanToJson(scan: LiveScan): z.input<typeof scanSchema> {
  const ends = scan.flatMap((one) => [one.station1, one.station2].map((name, end) => ({ name, one, end })));
  return {
    epoch: exactIso(scan[0].epoch),
    source: scan[0].source,
    observations: scan.map(({ station1, station2, flag, delayS, sigmaS, ionosphereS, ionosphereSigmaS }) => {
      const plausible = (value: number, least = -10): number | undefined =>
        value >= least && value <= 10 ? value : undefined;
      return {
        ...{ station1, station2, flag, delayS: plausible(delayS), sigmaS: plausible(sigmaS, 0) },
        ...{ ionosphereS: plausible(ionosphereS), ionosphereSigmaS: plausible(ionosphereSigmaS, 0) },
      };
    }),
    stations: [...new Set(ends.map(({ name }) => name))].map((name) => {
      // Files leave the readings of an unusable observation empty.
      const own = ends.filter((end) => end.name === name).sort((a, b) => Math.sign(a.one.flag) - Math.sign(b.one.flag));
      const logged = (column: 'cableS' | 'temperatureC' | 'pressureHpa' | 'relativeHumidity'): number | undefined =>
        own.map(({ one, end }) => one[column][end]).find(Number.isFinite);
      return {
        name,
        cableS: logged('cableS'),
        temperatureC: logged('temperatureC'),
        pressureHpa: logged('pressureHpa'),
        relativeHumidity: logged('relativeHumidity'),
      };
    }),
  };
}

export const announcementOf = ({
  stations,
  sources,
}: {
  stations: SessionStation[];
  sources: SessionSource[];
}): Announcement => ({
  stations: stations.map(({ name, positionM: [xM, yM, zM], mount, axisOffsetM }) => ({
    name,
    xM,
    yM,
    zM,
    mount,
    axisOffsetM: ifFinite(axisOffsetM),
  })),
  sources: sources.map(({ name, raRad, decRad }) => ({
    name,
    raDeg: raRad / RAD_PER_DEG + (raRad < 0 ? 360 : 0),
    decDeg: decRad / RAD_PER_DEG,
  })),
});

/** The request that opens a stream for the scans of a session. */
export function openingOf(
  session: Session,
): Announcement & Marks & Pick<Session, 'name' | 'code'> & { type: SessionType; eop?: EopRows } {
  const { name, code, eop } = session;
  return {
    ...{ name, code: code && safeSessionName(code), type: sessionType(session), eop: eop && eopToRows(eop) },
    ...marksOf(session),
    ...announcementOf(session),
  };
}
