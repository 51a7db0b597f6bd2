import { localAxesAt } from '../data/geodesy.js';
import type { SessionStation } from '../data/session.js';
import type { Eccentricity, StationCodes } from '../formats/products/stations.js';
import type { FrameSite } from '../formats/products/terrestrial-frame.js';
import { distance, rotateBack, type Vector3, ZERO_VECTOR } from '../numerics/vector3.js';
import { epochFromMjd, toIso, toMjd } from '../time/epoch.js';
import type { Resolution, Shortfall } from './resolution.js';
import type { StationApriori } from './resolved.js';
import { jumpM, linearPositionM, SMALL_JUMP_M, StationFrame } from './station-frame.js';

type Position = Pick<StationApriori, 'inFrame' | 'positionAt' | 'velocityMPerYear' | 'cdpCode' | 'domes'>;

/** The files put a new antenna up to 10 m off; neighbouring antennas stand some 60 m apart or more. */
const SAME_NAME_M = 25;
/** Without a name to go by: what two decades of plate motion can do. */
const SAME_PLACE_M = 2;
const MINUTE_DAYS = 1 / 1440;

const OUT_OF_DATUM = 'It cannot carry the datum, and should be estimated rather than held fixed.';
const OWN_POSITION = `The session's own position is used, which can be decimetres off. ${OUT_OF_DATUM}`;

const frameShortfall = (code: string, message: Shortfall['message']): Shortfall => ({
  kind: 'terrestrial-frame',
  code,
  message,
});

const NOT_IN_FRAME = frameShortfall(
  'station-not-in-frame',
  (names) => `The terrestrial frame lacks ${names}. ${OWN_POSITION}`,
);
const POSITION_CONFLICT = frameShortfall(
  'station-position-conflict',
  (names) =>
    `The terrestrial frame and the session disagree on the position of ${names}, so the name may stand for another antenna. ${OWN_POSITION}`,
);
const MATCHED_BY_POSITION = frameShortfall(
  'station-matched-by-position',
  (names) =>
    `No list of codes links ${names} to the terrestrial frame. The monument within ${SAME_PLACE_M} m is taken.`,
);
const NO_VALID_SEGMENT = frameShortfall(
  'frame-segment-missing',
  (names) =>
    `The terrestrial frame has no position of ${names} for this date, so the nearest in time is used. ${OUT_OF_DATUM}`,
);
const JUMP_AFTER_FRAME = frameShortfall(
  'station-moved-since-frame',
  (names) => `The terrestrial frame cannot know the jump of ${names}. ${OUT_OF_DATUM}`,
);
const POST_SEISMIC_UNKNOWN: Shortfall = {
  kind: 'post-seismic',
  code: 'post-seismic-motion-unknown',
  message: (names) =>
    `Without the post-seismic model, ${names} can be decimetres off after an earlier jump. ${OUT_OF_DATUM}`,
};
const ECCENTRICITY_MISSING: Shortfall = {
  kind: 'eccentricities',
  code: 'eccentricity-missing',
  message: (names) =>
    `No eccentricity leads from the ground marker of ${names} to the antenna at this date. It is taken as zero, which can be metres off. ${OUT_OF_DATUM}`,
};

/** The default frame, after saying what is amiss with it. */
export function openFrame(resolution: Resolution): StationFrame | undefined {
  const frame = StationFrame.of(resolution.products);
  if (!frame) {
    const message =
      "No terrestrial frame is loaded. The session's own positions are used, which can be decimetres off: baselines keep their accuracy, but positions and EOP refer to no published frame.";
    resolution.warn('terrestrial-frame', 'terrestrial-frame-missing', message);
    return undefined;
  }
  resolution.use(frame.product);
  resolution.useBest('discontinuities');
  if (frame.postSeismic) resolution.use(frame.postSeismic);
  else if (frame.data.needsPostSeismic) {
    const message = `The post-seismic model of ${frame.data.name} is not loaded, and that of another frame does not fit it. Stations near a large earthquake can be decimetres off.`;
    resolution.warn('post-seismic', 'post-seismic-missing', message);
  }
  return frame;
}

/** A mobile antenna's entries start on the day of a session, and each ends in the minute before the next. */
function findEccentricity(resolution: Resolution, name: string): Eccentricity | undefined {
  const validAt = (entries: Eccentricity[] | undefined, mjd: number): Eccentricity | undefined =>
    entries?.findLast(({ startMjd, endMjd }) => startMjd <= mjd && mjd <= endMjd + MINUTE_DAYS);
  return resolution.find(
    'eccentricities',
    (table) => validAt(table.get(name), resolution.span.startMjd) ?? validAt(table.get(name), resolution.middleMjd),
  );
}

const earthFixedM = ({ axes, offsetM }: Eccentricity, positionM: Vector3): Vector3 =>
  axes === 'xyz' ? offsetM : rotateBack(localAxesAt(positionM), offsetM);

/** The session's position may be of any date, so every segment is tried. */
const distanceToSiteM = ({ segments }: FrameSite, positionM: Vector3, mjd: number): number =>
  Math.min(...segments.map((segment) => distance(linearPositionM(segment, mjd), positionM)));

function findSite(
  resolution: Resolution,
  frame: StationFrame,
  { name, positionM }: SessionStation,
  monument: string | undefined,
): FrameSite | undefined {
  const away = (site: FrameSite): number => distanceToSiteM(site, positionM, resolution.middleMjd);
  const named = frame.sitesNamed(name);
  const near = named.filter((site) => away(site) < SAME_NAME_M);
  if (near.length > 0) return near.find(({ cdpCode }) => cdpCode === monument) ?? near[0];
  if (named.length > 0) {
    resolution.report(POSITION_CONFLICT, `${name} (by ${Math.min(...named.map(away)).toFixed(0)} m)`);
    return undefined;
  }
  const [nearest] = frame.data.sites.filter((site) => away(site) < SAME_PLACE_M).sort((a, b) => away(a) - away(b));
  resolution.report(nearest ? MATCHED_BY_POSITION : NOT_IN_FRAME, name);
  return nearest;
}

const hasJumpedBefore = ({ segments }: FrameSite, mjd: number): boolean =>
  segments
    .slice(1)
    .some((after, index) => after.startMjd <= mjd && jumpM(segments[index], after, after.startMjd) > SMALL_JUMP_M);

/** Why a station that the frame has cannot be trusted at this date, if there is a reason. */
function findDoubt(
  resolution: Resolution,
  frame: StationFrame,
  site: FrameSite,
  name: string,
): [Shortfall, string] | undefined {
  const { middleMjd, span } = resolution;
  const jump = frame.unknownJump(site, span.endMjd);
  if (jump) {
    return [JUMP_AFTER_FRAME, `${name} (${jump.kind} on ${toIso(epochFromMjd(jump.eventMjd)).slice(0, 10)})`];
  }
  if (!frame.segmentAt(site, middleMjd).valid) return [NO_VALID_SEGMENT, name];
  const unmodelled = frame.data.needsPostSeismic && !frame.postSeismic && hasJumpedBefore(site, middleMjd);
  return unmodelled ? [POST_SEISMIC_UNKNOWN, name] : undefined;
}

export function resolvePosition(
  resolution: Resolution,
  frame: StationFrame | undefined,
  station: SessionStation,
  codes: StationCodes | undefined,
): Position {
  const eccentricity = findEccentricity(resolution, station.name);
  const eccentricityM = eccentricity ? earthFixedM(eccentricity, station.positionM) : ZERO_VECTOR;
  const site = frame && findSite(resolution, frame, station, eccentricity?.cdpCode);
  const cdpCode = site?.cdpCode ?? codes?.cdpCode ?? eccentricity?.cdpCode;
  const domes = site?.domes ?? codes?.domes;
  if (!frame || !site) {
    const parts = { linearM: station.positionM, postSeismicM: ZERO_VECTOR, eccentricityM };
    return { inFrame: false, positionAt: () => parts, velocityMPerYear: ZERO_VECTOR, cdpCode, domes };
  }
  // The letter M in a DOMES number means a ground marker, S a point of the instrument.
  const unknownOffset = !eccentricity && domes?.[5] === 'M';
  const doubt = unknownOffset
    ? ([ECCENTRICITY_MISSING, station.name] as const)
    : findDoubt(resolution, frame, site, station.name);
  if (doubt) resolution.report(doubt[0], doubt[1]);
  const { segment } = frame.segmentAt(site, resolution.middleMjd);
  return {
    inFrame: !doubt,
    positionAt: (epoch) => ({
      linearM: linearPositionM(segment, toMjd(epoch)),
      postSeismicM: frame.postSeismicM(site, toMjd(epoch)),
      eccentricityM,
    }),
    velocityMPerYear: segment.velocityMPerYear,
    cdpCode,
    domes,
  };
}
