// Which global parameters a stack has, and where each stands in the system.
import type { ProductSet } from '../../apriori/product-set.js';
import { resolveApriori, type SourceApriori } from '../../apriori/resolve.js';
import { InputError } from '../../data/diagnostics.js';
import { isoToMjd } from '../../data/frame-motion.js';
import type { NormalSource, NormalStation } from '../../data/normal-equations.js';
import { modelOptionsSchema } from '../../delay/model-options.js';
import { type SkyAngles, sourcePosition } from '../../delay/source-position.js';
import { DAYS_PER_YEAR, SECONDS_PER_DAY } from '../../numerics/units.js';
import { add, scale, subtract } from '../../numerics/vector3.js';
import { epochFromMjd } from '../../time/epoch.js';
import { ivsNameOf } from '../identities.js';
import { Groups } from './groups.js';
import type { Inventory } from './inventory.js';
import type { StackOptions } from './stack-options.js';
import { buildTrack, meanMjd, type Segment, spanYears, type Track } from './station-track.js';

export interface StackSource extends NormalSource {
  sessions: number;
  /** Galactic aberration included, where the catalogue has it. */
  aprioriAt: (mjd: number) => SkyAngles;
  /** Of its right ascension among the global parameters. Without one it is fixed or estimated per session. */
  index?: number;
}

export interface Layout {
  epochMjd: number;
  size: number;
  /** By station and source number. */
  stations: NormalStation[];
  tracks: Map<number, Track>;
  sources: Map<number, StackSource>;
}

/** The covariance of this many takes 290 MB, and solving for it several times that. */
const MOST_GLOBAL_PARAMETERS = 6000;

export const isStationNamed = ({ name, cdpCode }: NormalStation, wanted: string): boolean =>
  wanted === name || wanted === cdpCode;

export const isSourceNamed = ({ iersName, ivsName }: NormalSource, wanted: string): boolean =>
  wanted === iersName || wanted === ivsName;

export const segmentAt = ({ segments }: Track, mjd: number): Segment =>
  segments.findLast(({ jump }) => !jump || jump.mjd <= mjd)!;

/** Segments on both sides of a repair, and those of tied stations that hold at the same time. */
function velocityGroups(tracks: Track[], { velocityTies }: StackOptions): Segment[][] {
  const groups = new Groups<Segment>();
  for (const { segments } of tracks) {
    segments.forEach((segment, k) => segment.jump?.kind === 'repair' && groups.join(segments[k - 1], segment));
  }
  for (const tie of velocityTies) {
    const tied = tracks.filter(({ station }) => tie.stations.some((name) => isStationNamed(station, name)));
    const [leader, ...others] = tied.sort((a, b) => b.segments.length - a.segments.length);
    for (const segment of others.flatMap(({ segments }) => segments)) {
      groups.join(segmentAt(leader, meanMjd(segment.visits)), segment);
    }
  }
  return groups.partition(tracks.flatMap(({ segments }) => segments));
}

/** Gives the group the a priori velocity of its longest member, turning each line about its own sessions. */
function shareVelocity(group: Segment[], epochMjd: number): void {
  const rank = ({ velocityKnown, visits }: Segment): number => (velocityKnown ? spanYears(visits) : -1);
  const { velocityMPerYear, velocityKnown } = group.reduce((a, b) => (rank(b) > rank(a) ? b : a));
  for (const segment of group) {
    const years = (meanMjd(segment.visits) - epochMjd) / DAYS_PER_YEAR;
    const positionM = add(segment.positionM, scale(subtract(segment.velocityMPerYear, velocityMPerYear), years));
    Object.assign(segment, { positionM, velocityMPerYear, velocityKnown });
  }
}

/** Each segment has its own position, so only the spread of sessions within segments tells a velocity. */
const historyYears = (group: Segment[]): number =>
  Math.cbrt(group.reduce((sum, { visits }) => sum + spanYears(visits) ** 3, 0));

function listSources(inventory: Inventory, products: ProductSet, epochMjd: number): Map<number, StackSource> {
  const histories = [...inventory.sourceHistories];
  const named = histories.map(([id, { raRad, decRad }]) => ({
    name: inventory.sourceRegister.sources[id].iersName,
    raRad,
    decRad,
  }));
  const scans = [{ epoch: epochFromMjd(epochMjd), source: 0 }];
  const resolved: SourceApriori[] = resolveApriori(
    { name: 'stack', stations: [], sources: named, scans },
    products,
  ).sources;
  const models = modelOptionsSchema.parse({});
  return new Map(
    histories.map(([id, { sessions }], k) => {
      const [source, apriori] = [inventory.sourceRegister.sources[id], resolved[k]];
      const { iersName = source.iersName, icrfDesignation = source.icrfDesignation } = apriori;
      const defining = apriori.inCatalogue ? apriori.defining : source.defining;
      const aprioriAt = sourcePosition(apriori, models);
      return [id, { ...source, iersName, icrfDesignation, defining, sessions, aprioriAt }];
    }),
  );
}

function globalSources(
  sources: StackSource[],
  { estimate, minSessions, maxCount, perSession }: StackOptions['sources'],
): StackSource[] {
  if (!estimate) return [];
  return sources
    .filter((source) => source.sessions >= minSessions && !perSession.some((name) => isSourceNamed(source, name)))
    .sort((a, b) => Number(b.defining) - Number(a.defining) || b.sessions - a.sessions)
    .slice(0, maxCount);
}

function middleMjd({ sessions }: Inventory): number {
  const days = sessions.map(({ mjd }) => mjd).sort((a, b) => a - b);
  return Math.round(((days[0] + days.at(-1)!) / 2) * SECONDS_PER_DAY) / SECONDS_PER_DAY;
}

export function layOut(inventory: Inventory, products: ProductSet, options: StackOptions): Layout {
  const epochMjd = options.epoch ? isoToMjd(options.epoch) : middleMjd(inventory);
  const stations = inventory.stationRegister.stations.map((station, _, all) => {
    const name = ivsNameOf(station, products);
    return all.some((other) => other.name === name) ? station : { ...station, name };
  });
  const tracks = new Map<number, Track>();
  for (const [id, visits] of inventory.visits) {
    if (options.perSessionStations.some((name) => isStationNamed(stations[id], name))) continue;
    tracks.set(id, buildTrack(stations[id], visits, { products, options, epochMjd }));
  }
  if (tracks.size === 0) {
    throw new InputError(
      'no-station-positions',
      'None of the sessions estimates station positions, so there is no frame to make.',
    );
  }

  let size = 0;
  const claim = (count: number): number => (size += count) - count;
  for (const { segments } of tracks.values()) for (const segment of segments) segment.positionIndex = claim(3);
  for (const group of velocityGroups([...tracks.values()], options)) {
    shareVelocity(group, epochMjd);
    const years = historyYears(group);
    const velocityIndex = years >= Math.max(options.minVelocitySpanYears, 1 / DAYS_PER_YEAR) ? claim(3) : undefined;
    for (const segment of group) segment.velocityIndex = velocityIndex;
  }
  const sources = listSources(inventory, products, epochMjd);
  for (const source of globalSources([...sources.values()], options.sources)) source.index = claim(2);
  if (size > MOST_GLOBAL_PARAMETERS) {
    const reason = `The stack would have ${size} global parameters, and can have ${MOST_GLOBAL_PARAMETERS}. Lower sources.maxCount.`;
    throw new InputError('too-many-parameters', reason);
  }
  return { epochMjd, size, stations, tracks, sources };
}
