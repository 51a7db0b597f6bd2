// What a stream does with a posting: it sorts out repeats and late scans, and filters the rest.
import type { ProductSet } from '../apriori/product-set.js';
import { InputError, type Warning } from '../data/diagnostics.js';
import type { Session } from '../data/session.js';
import { type Catalogue, checkObservationCount } from '../formats/session/index-observations.js';
import { checkDelays, checkIonosphere } from '../formats/session/verdicts.js';
import { daysBetween, type Epoch, toIso } from '../time/epoch.js';
import { advance, isLate } from './advance.js';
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
import type { LiveOptions } from './realtime-options.js';
import type { Announcement } from './scan-json.js';
import type { LiveEvent } from './stream-events.js';

/** As for a session in a file. */
export const LONGEST_STREAM_DAYS = 31;
/** 1970 and 2100. */
const [FIRST_MJD, LAST_MJD] = [40_587, 88_069];
const MOST_SCANS_AT_ONCE = 5000;

export interface StreamState {
  traits: SessionTraits;
  catalogue: Catalogue;
  filter: LiveState;
  observationCount: number;
  /** The first observation with an ionosphere correction. After it, one that lacks a correction is flagged. */
  corrected?: LiveObservation;
}

export interface Posting extends Announcement {
  observations: Unnumbered[];
}

export interface ReceivedScan {
  key: string;
  epoch: Epoch;
  source: string;
  status: 'filtered' | 'late' | 'duplicate';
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
  return { traits, catalogue, filter: startLiveState(), observationCount: 0 };
}

function checkEpoch({ referenceEpoch }: LiveState, epoch: Epoch): void {
  if (epoch.mjd < FIRST_MJD || epoch.mjd > LAST_MJD) {
    throw new InputError('invalid-epoch', `${toIso(epoch)} is not a date of VLBI.`, { field: 'epoch' });
  }
  if (!referenceEpoch || Math.abs(daysBetween(referenceEpoch, epoch)) <= LONGEST_STREAM_DAYS) return;
  const reason = `${toIso(epoch)} lies more than ${LONGEST_STREAM_DAYS} days from the stream's first scan. Open a new stream.`;
  throw new InputError('invalid-epoch', reason, { field: 'epoch' });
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
  if (scan.some((one) => Math.abs(Math.abs(one.delayS) - delaysS.get(baselineOf(one))!) > 1e-15)) {
    const message = `The scan of ${scan[0].source} at ${toIso(scan[0].epoch)} came again with other delays. The first ones stand.`;
    warnings.push({ code: 'duplicate-differs', message });
  }
  return scan.filter((one) => !delaysS.has(baselineOf(one)));
}

/** Changes `stream`. `held` has the observations of the posting's scans that the stream has already. */
export function receive(
  stream: StreamState,
  posting: Posting,
  held: LiveObservation[],
  { products, options }: { products: ProductSet; options: LiveOptions },
): Receipt {
  const { traits, catalogue, filter } = stream;
  const scans = groupIntoScans(posting.observations.map((one) => ({ ...one, number: 0 })));
  if (scans.length > MOST_SCANS_AT_ONCE) {
    throw new InputError(
      'scan-limit',
      `One request may hold ${MOST_SCANS_AT_ONCE} scans, and this has ${scans.length}.`,
    );
  }
  if (scans.length > 0) checkObservationCount(stream.observationCount + posting.observations.length, {});
  const stations = posting.observations.flatMap(({ station1, station2 }) => [{ name: station1 }, { name: station2 }]);
  extendCatalogue(catalogue, posting, products);
  extendCatalogue(catalogue, { stations, sources: scans.map(([{ source }]) => ({ name: source })) }, products);

  const setup = { traits, catalogue, products, options };
  const heldScans = new Map(groupIntoScans(held).map((scan) => [scanKey(scan[0]), scan]));
  const events: LiveEvent[] = [];
  const warnings: Warning[] = [];
  const received = scans.map((posted): ReceivedScan => {
    const [{ epoch, source }] = posted;
    const label = { key: scanKey(posted[0]), epoch, source };
    checkEpoch(filter, epoch);
    const fresh = withoutRepeats(posted, heldScans.get(label.key) ?? [], warnings);
    if (fresh.length === 0) return { ...label, status: 'duplicate', observations: [] };
    const observations = judged(stream, fresh, warnings);
    if (isLate(filter, observations)) {
      const message = `The scan of ${source} came after later ones. It is kept for the final solution.`;
      events.push({ kind: 'late-scan', epoch: toIso(epoch), source, message });
      return { ...label, status: 'late', observations };
    }
    const step = advance(filter, observations, setup);
    events.push(...step.events);
    warnings.push(...step.block.warnings);
    return { ...label, status: 'filtered', observations };
  });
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
