// A station's history cut into segments at its breaks, each with the a priori motion that it is estimated about.
import type { ProductSet } from '../../apriori/product-set.js';
import { discontinuitiesOf, linearPositionM, StationFrame } from '../../apriori/station-frame.js';
import { isoToMjd, perAxis } from '../../data/frame-motion.js';
import type { BreakKind, FrameBreak } from '../../data/frame.js';
import type { NormalStation } from '../../data/normal-equations.js';
import type { FrameSegment, FrameSite } from '../../formats/products/terrestrial-frame.js';
import { mean, median } from '../../numerics/statistics.js';
import { DAYS_PER_YEAR } from '../../numerics/units.js';
import { add, distance, norm, scale, subtract, type Vector3, ZERO_VECTOR } from '../../numerics/vector3.js';
import { SAME_STATION_M } from '../identities.js';
import type { Visit } from './inventory.js';
import type { StackOptions } from './stack-options.js';

export interface Jump {
  mjd: number;
  kind: BreakKind;
  origin: FrameBreak['origin'];
}

export interface Segment {
  /** In order of time. */
  visits: Visit[];
  /** What separates it from the segment before. */
  jump?: Jump;
  /** The a priori motion of the monument, without its post-seismic part; the position holds at the frame's epoch. */
  positionM: Vector3;
  velocityMPerYear: Vector3;
  velocityKnown: boolean;
  /** Whether that motion is good enough to carry the datum. */
  trusted: boolean;
  /** Of X, and of the velocity in X where it is estimated, among the global parameters. */
  positionIndex: number;
  velocityIndex?: number;
}

export interface Track {
  station: NormalStation;
  segments: Segment[];
  /** Its entry in the a priori frame. */
  site?: FrameSite;
  postSeismicM: (mjd: number) => Vector3;
}

export interface TrackContext {
  products: ProductSet;
  options: StackOptions;
  epochMjd: number;
}

/** No plate is faster. Anything beyond comes from a priori positions of different origin. */
const FASTEST_STATION_M_PER_YEAR = 0.3;
/** Over a shorter span, the sessions' a priori positions give a velocity only if they lie on a line. */
const SAFE_SPAN_YEARS = 1;
const ON_A_LINE_M = 0.002;
const SAME_VELOCITY_M_PER_YEAR = 1e-4;
/** A frame's position this far from the sessions' belongs to another point, such as a marker below the antenna. */
const SAME_POINT_M = 1;

export const spanYears = (visits: Visit[]): number => (visits.at(-1)!.mjd - visits[0].mjd) / DAYS_PER_YEAR;

export const meanMjd = (visits: Visit[]): number => mean(visits.map(({ mjd }) => mjd));

export const linearAt = (segment: Pick<Segment, 'positionM' | 'velocityMPerYear'>, years: number): Vector3 =>
  add(segment.positionM, scale(segment.velocityMPerYear, years));

function findSite(frame: StationFrame, { name, cdpCode }: NormalStation, visit: Visit): FrameSite | undefined {
  const numbered = frame.data.sites.filter((site) => cdpCode !== undefined && site.cdpCode === cdpCode);
  return [...numbered, ...frame.sitesNamed(name)].find(
    (site) =>
      distance(linearPositionM(frame.segmentAt(site, visit.mjd).segment, visit.mjd), visit.monumentM) < SAME_STATION_M,
  );
}

/** The velocity with which the sessions' a priori positions were made, where they show one. */
function impliedVelocity(visits: Visit[]): Vector3 | undefined {
  const years = spanYears(visits);
  if (years < 1 / DAYS_PER_YEAR) return undefined;
  const line = {
    positionM: visits[0].monumentM,
    velocityMPerYear: scale(subtract(visits.at(-1)!.monumentM, visits[0].monumentM), 1 / years),
  };
  const straight = visits.every(
    ({ mjd, monumentM }) => distance(linearAt(line, (mjd - visits[0].mjd) / DAYS_PER_YEAR), monumentM) < ON_A_LINE_M,
  );
  const credible = norm(line.velocityMPerYear) < FASTEST_STATION_M_PER_YEAR && (straight || years >= SAFE_SPAN_YEARS);
  return credible ? line.velocityMPerYear : undefined;
}

/** The jumps that the a priori frame does not model. */
function listJumps(station: NormalStation, site: FrameSite | undefined, { products, options }: TrackContext): Jump[] {
  const frame = StationFrame.of(products);
  const listed = options.useDiscontinuities ? discontinuitiesOf(products, station.cdpCode) : [];
  return [
    ...options.breaks
      .filter((entry) => entry.station === station.name || entry.station === station.cdpCode)
      .map(({ epoch, kind }): Jump => ({ mjd: isoToMjd(epoch), kind, origin: 'options' })),
    ...listed
      .filter((jump) => !site || frame?.unknownJump(site, jump.eventMjd) === jump)
      .map(({ eventMjd, kind }): Jump => ({ mjd: eventMjd, kind, origin: 'product' })),
  ].sort((a, b) => a.mjd - b.mjd);
}

interface Run {
  visits: Visit[];
  jump?: Jump;
  /** The segment of the a priori frame, and whether it claims to hold throughout. */
  framed?: { segment: FrameSegment; valid: boolean };
}

function frameJump(before: FrameSegment, after: FrameSegment, fromMjd: number, toMjd: number): Jump {
  const sameVelocity = distance(before.velocityMPerYear, after.velocityMPerYear) < SAME_VELOCITY_M_PER_YEAR;
  const mjd = after.startMjd > fromMjd && after.startMjd <= toMjd ? after.startMjd : (fromMjd + toMjd) / 2;
  return { mjd, kind: sameVelocity ? 'repair' : 'earthquake', origin: 'product' };
}

function cutIntoRuns(
  visits: Visit[],
  jumps: Jump[],
  framedAt: (mjd: number) => Run['framed'],
  atFrameBreaks: boolean,
): Run[] {
  const runs: Run[] = [];
  for (const visit of visits) {
    const [run, framed] = [runs.at(-1), framedAt(visit.mjd)];
    const lastMjd = run?.visits.at(-1)!.mjd ?? Infinity;
    const between = jumps.filter(({ mjd }) => mjd > lastMjd && mjd <= visit.mjd);
    if (atFrameBreaks && framed && run?.framed && framed.segment !== run.framed.segment && between.length === 0) {
      between.push(frameJump(run.framed.segment, framed.segment, lastMjd, visit.mjd));
    }
    if (run && between.length === 0) run.visits.push(visit);
    else
      runs.push({ visits: [visit], framed, jump: between.find(({ kind }) => kind === 'earthquake') ?? between.at(0) });
  }
  return runs;
}

/** The position at the frame's epoch that the sessions' own a priori values amount to. */
function ownPositionM(
  visits: Visit[],
  velocity: Vector3,
  track: Pick<Track, 'postSeismicM'>,
  epochMjd: number,
): Vector3 {
  const positions = visits.map(({ mjd, monumentM }) =>
    add(subtract(monumentM, track.postSeismicM(mjd)), scale(velocity, (epochMjd - mjd) / DAYS_PER_YEAR)),
  );
  return perAxis((axis) => median(positions.map((position) => position[axis])));
}

export function buildTrack(station: NormalStation, allVisits: Visit[], context: TrackContext): Track {
  const { products, options, epochMjd } = context;
  const sorted = allVisits.toSorted((a, b) => a.mjd - b.mjd);
  const frame = StationFrame.of(products);
  const site = frame && findSite(frame, station, sorted[0]);
  const postSeismicM = (mjd: number): Vector3 => (site ? frame.postSeismicM(site, mjd) : ZERO_VECTOR);
  const jumps = listJumps(station, site, context);
  const runs = cutIntoRuns(sorted, jumps, (mjd) => site && frame.segmentAt(site, mjd), options.useDiscontinuities);

  const segments = runs.map(({ visits, jump, framed }, k): Segment => {
    const velocity = framed?.segment.velocityMPerYear ?? impliedVelocity(visits);
    const ownM = ownPositionM(visits, velocity ?? ZERO_VECTOR, { postSeismicM }, epochMjd);
    const framedM = framed && linearPositionM(framed.segment, epochMjd);
    const framedFits = framedM !== undefined && distance(framedM, ownM) < SAME_POINT_M;
    const afterUnknownJump = runs.slice(0, k + 1).some((run) => run.jump && jumps.includes(run.jump));
    const marked = 2 * visits.filter(({ inDatum }) => inDatum).length >= visits.length;
    return {
      visits,
      jump,
      positionM: framedFits ? framedM : ownM,
      velocityMPerYear: velocity ?? ZERO_VECTOR,
      velocityKnown: velocity !== undefined,
      trusted: marked && !afterUnknownJump && (!frame || (framedFits && framed!.valid)),
      positionIndex: -1,
    };
  });
  return { station, segments, site, postSeismicM };
}
