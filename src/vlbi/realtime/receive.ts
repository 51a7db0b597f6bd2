// What a stream does with a posting: it sorts out repeats and late scans, and filters the rest.
import { unknownNameWarnings } from '../adjustment/edits-from-options.js';
import type { ProductSet } from '../apriori/product-set.js';
import { InputError, type Warning } from '../data/diagnostics.js';
import type { Session } from '../data/session.js';
import { type Catalogue, checkObservationCount } from '../formats/session/index-observations.js';
import { checkDelays, checkIonosphere } from '../formats/session/verdicts.js';
import { daysBetween, type Epoch, toIso } from '../time/epoch.js';
import { advance, isLate } from './advance.js';
import type { Block } from './block.js';
import { extendCatalogue } from './catalogue.js';
import { groupIntoScans, observationsOf, scanKey, sessionOf } from './live-scans.js';
import {
  type LiveObservation,
  type LiveScan,
  type LiveState,
  type SessionTraits,
  startLiveState,
  type Unnumbered,
} from './live-state.js';
import { checkMarks } from './opening.js';
import type { LiveOptions } from './realtime-options.js';
import type { Announcement, Posting } from './scan-json.js';
import type { LiveEvent } from './stream-events.js';

/** As for a session in a file. */
export const LONGEST_STREAM_DAYS = 31;
/** 1970 and 2100. */
const [FIRST_MJD, LAST_MJD] = [40_587, 88_069];
/** A wrong time tag makes every scan before it late, so a longer step has to be confirmed. */
const LONGEST_STEP_HOURS = 3;
const MOST_SCANS_AT_ONCE = 5000;

export interface StreamState {
  traits: SessionTraits;
  catalogue: Catalogue;
  filter: LiveState;
  observationCount: number;
  /** Whether stations were announced before the first scan, so that the network is known. */
  networkKnown?: boolean;
  /** The first observation with an ionosphere correction. After it, one that lacks a correction is flagged. */
  corrected?: LiveObservation;
}

export interface ReceivedScan {
  key: string;
  epoch: Epoch;
  source: string;
  status: 'filtered' | 'late' | 'duplicate';
  /** Whether the stream had nothing of it, not even a part. */
  isNew: boolean;
  /** Those that are new. */
  observations: LiveObservation[];
}

export interface Receipt {
  scans: ReceivedScan[];
  events: LiveEvent[];
  warnings: Warning[];
}

export function startStream(traits: SessionTraits, announced: Announcement, products: ProductSet): StreamState {
  const catalogue = { stations: [], sources: [] };
  extendCatalogue(catalogue, announced, products);
  return {
    traits,
    catalogue,
    filter: startLiveState(),
    observationCount: 0,
    networkKnown: announced.stations.length > 0,
  };
}

function checkEpoch({ referenceEpoch }: LiveState, epoch: Epoch): void {
  if (epoch.mjd < FIRST_MJD || epoch.mjd > LAST_MJD) {
    throw new InputError('invalid-epoch', `${toIso(epoch)} is not a date of VLBI.`, { field: 'epoch' });
  }
  if (!referenceEpoch || Math.abs(daysBetween(referenceEpoch, epoch)) <= LONGEST_STREAM_DAYS) return;
  const reason = `${toIso(epoch)} lies more than ${LONGEST_STREAM_DAYS} days from the stream's first scan. Open a new stream.`;
  throw new InputError('invalid-epoch', reason, { field: 'epoch' });
}

function checkStep({ lastEpoch }: LiveState, epoch: Epoch): void {
  const hours = lastEpoch ? 24 * daysBetween(lastEpoch, epoch) : 0;
  if (hours <= LONGEST_STEP_HOURS) return;
  const reason = `${toIso(epoch)} lies ${hours.toFixed(1)} hours after the latest scan, and would make all scans before it late. If the gap is meant, send it with afterGap.`;
  throw new InputError('unconfirmed-gap', reason, { field: 'epoch' });
}

/** A station may join at any time, so its absence tells something only once the network is known. */
function absentStations({ catalogue, filter, networkKnown }: StreamState, { data, options }: Block): Warning[] {
  if (!networkKnown && !filter.settled) return [];
  return unknownNameWarnings({ ...data, stationNames: catalogue.stations.map(({ name }) => name) }, options)
    .filter(({ code }) => code === 'option-station-absent')
    .map(({ code, message }) => ({ code, message: `${message} They will apply if it joins.` }));
}

/** A part of a scan may list the readings of the whole, so only an unknown name is in doubt. */
function unusedReadings({ stations }: Catalogue, { strayReadings = [] }: Posting): Warning[] {
  const unknown = strayReadings.filter((stray) => !stations.some(({ name }) => name === stray));
  const message = `The readings of ${unknown.join(', ')} are not used, since the stream has no such station.`;
  return unknown.length > 0 ? [{ code: 'readings-unused', message }] : [];
}

/** The verdicts that the reader of a file would give, as far as they are known by now. */
function judged(stream: StreamState, scan: LiveScan, warnings: Warning[]): LiveScan {
  const records = stream.corrected ? [...scan, stream.corrected] : scan;
  const session = sessionOf(stream.traits, stream.catalogue, records);
  const rejected = Uint8Array.from(records, ({ ionosphereRejected }) => Number(ionosphereRejected));
  const found = [...checkDelays(session), ...checkIonosphere(session, rejected)];
  const result = observationsOf(session)
    .slice(0, scan.length)
    .map((one, i) => ({ ...one, number: ++stream.observationCount, epoch: scan[i].epoch }));
  if (result.some(({ flag }) => flag === 0) || stream.corrected) warnings.push(...found);
  stream.corrected ??= result.find(({ ionosphereS, flag }) => ionosphereS && flag === 0);
  return result;
}

const baselineOf = ({ station1, station2 }: Unnumbered): string => [station1, station2].sort().join(' ');

/** A correlator may deliver a scan in parts, so it is each baseline that counts once. */
function withoutRepeats(scan: LiveScan, held: LiveObservation[], warnings: Warning[]): LiveScan {
  const delaysS = new Map(held.map((one) => [baselineOf(one), Math.abs(one.delayS)]));
  const fresh = scan.filter((one) => {
    const isFirst = !delaysS.has(baselineOf(one));
    if (isFirst) delaysS.set(baselineOf(one), Math.abs(one.delayS));
    return isFirst;
  });
  if (scan.some((one) => Math.abs(Math.abs(one.delayS) - delaysS.get(baselineOf(one))!) > 1e-15)) {
    const message = `The scan of ${scan[0].source} at ${toIso(scan[0].epoch)} came again with other delays. The first ones stand.`;
    warnings.push({ code: 'duplicate-differs', message });
  }
  return fresh;
}

/** Changes `stream`. `held` has the observations of the posting's scans that the stream has already. */
export function receive(
  stream: StreamState,
  posting: Posting,
  held: LiveObservation[],
  { products, options }: { products: ProductSet; options: LiveOptions },
): Receipt {
  const { traits, catalogue, filter } = stream;
  checkMarks(traits, posting.marks);
  const scans = groupIntoScans(posting.observations.map((one) => ({ ...one, number: 0 })));
  if (scans.length > MOST_SCANS_AT_ONCE) {
    throw new InputError(
      'scan-limit',
      `One request may hold ${MOST_SCANS_AT_ONCE} scans, and this has ${scans.length}.`,
    );
  }
  if (scans.length > 0) checkObservationCount(stream.observationCount + posting.observations.length, {});
  const stations = posting.observations.flatMap(({ station1, station2 }) => [{ name: station1 }, { name: station2 }]);
  stream.networkKnown ||= stream.observationCount === 0 && posting.stations.length > 0;
  extendCatalogue(catalogue, posting, products);
  extendCatalogue(catalogue, { stations, sources: scans.map(([{ source }]) => ({ name: source })) }, products);

  const setup = { traits, catalogue, products, options };
  const heldScans = new Map(groupIntoScans(held).map((scan) => [scanKey(scan[0]), scan]));
  const events: LiveEvent[] = [];
  const warnings = unusedReadings(catalogue, posting);
  let latest: Block | undefined;
  const received = scans.map((posted): ReceivedScan => {
    const [{ epoch, source }] = posted;
    const key = scanKey(posted[0]);
    const label = { key, epoch, source, isNew: !heldScans.has(key) };
    checkEpoch(filter, epoch);
    if (!posting.afterGap) checkStep(filter, epoch);
    const fresh = withoutRepeats(posted, heldScans.get(key) ?? [], warnings);
    if (fresh.length === 0) return { ...label, status: 'duplicate', observations: [] };
    const observations = judged(stream, fresh, warnings);
    if (isLate(filter, observations)) {
      const message = `The scan of ${source} came after later ones. It is kept for the final solution.`;
      events.push({ kind: 'late-scan', epoch: toIso(epoch), source, message });
      return { ...label, status: 'late', observations };
    }
    const step = advance(filter, observations, setup);
    events.push(...step.events);
    warnings.push(...step.warnings);
    latest = step.block;
    return { ...label, status: 'filtered', observations };
  });
  if (latest) warnings.push(...absentStations(stream, latest));
  return { scans: received, events, warnings: [...new Map(warnings.map((one) => [one.code, one])).values()] };
}

/** All that a stream has received, late scans included, as an ordinary session. */
export function finalSession({ traits, catalogue }: StreamState, observations: LiveObservation[]): Session {
  const stations = new Set(observations.flatMap(({ station1, station2 }) => [station1, station2]));
  const sources = new Set(observations.map(({ source }) => source));
  const observed = {
    stations: catalogue.stations.filter(({ name }) => stations.has(name)),
    sources: catalogue.sources.filter(({ name }) => sources.has(name)),
  };
  const session = sessionOf(traits, observed, observations);
  session.warnings.push(...checkIonosphere(session, new Uint8Array(observations.length)));
  return session;
}
