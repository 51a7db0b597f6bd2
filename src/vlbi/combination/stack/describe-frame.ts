// The solved global parameters as the stations, sources and breaks of a frame.
import type { StationFrame } from '../../apriori/station-frame.js';
import { mjdToIso, perAxis, segmentStateAt, stationStateAt } from '../../data/frame-motion.js';
import type { FrameBreak, FrameSegment, FrameSource, FrameStation, PostSeismicTerm } from '../../data/frame.js';
import { localAxesAt } from '../../data/geodesy.js';
import { RAD_PER_DEG, RAD_PER_MAS } from '../../numerics/units.js';
import { add, norm, rotate, scale, subtract, type Vector3 } from '../../numerics/vector3.js';
import type { Layout } from './layout.js';
import type { DatumSolution } from './stack-datum.js';
import type { Track } from './station-track.js';

const positionFields = (
  [xM, yM, zM]: Vector3,
  [sigmaXM, sigmaYM, sigmaZM]: Vector3,
): Pick<FrameStation, 'xM' | 'yM' | 'zM' | 'sigmaXM' | 'sigmaYM' | 'sigmaZM'> => ({
  xM,
  yM,
  zM,
  sigmaXM,
  sigmaYM,
  sigmaZM,
});

function describeSegments({ station, segments }: Track, { solution }: DatumSolution, epochMjd: number): FrameSegment[] {
  const { values, covariance } = solution;
  return segments.map(({ jump, visits, positionIndex: p, velocityIndex: v, ...apriori }, k) => {
    const sigmaM = perAxis((axis) => solution.sigma(p + axis));
    const sigmas = perAxis((axis) => (v === undefined ? 0 : solution.sigma(v + axis)));
    const velocity = perAxis((axis) => apriori.velocityMPerYear[axis] + (v === undefined ? 0 : values[v + axis]));
    const monumentM = perAxis((axis) => apriori.positionM[axis] + values[p + axis]);
    const end = segments.at(k + 1)?.jump;
    const correlation = (axis: number): number =>
      covariance[(p + axis) * values.length + v! + axis] / (sigmaM[axis] * sigmas[axis]) || 0;
    return {
      start: jump && mjdToIso(jump.mjd),
      end: end && mjdToIso(end.mjd),
      epoch: mjdToIso(epochMjd),
      ...positionFields(add(monumentM, station.eccentricityM), sigmaM),
      vxMPerYear: velocity[0],
      vyMPerYear: velocity[1],
      vzMPerYear: velocity[2],
      sigmaVxMPerYear: sigmas[0],
      sigmaVyMPerYear: sigmas[1],
      sigmaVzMPerYear: sigmas[2],
      correlations: v === undefined ? undefined : [0, 1, 2].map(correlation),
      velocityEstimated: v !== undefined,
      first: mjdToIso(visits[0].mjd),
      last: mjdToIso(visits.at(-1)!.mjd),
      sessions: visits.length,
    };
  });
}

function postSeismicTerms({ site }: Track, frame: StationFrame | undefined): PostSeismicTerm[] | undefined {
  const terms = (site && frame?.postSeismicTerms(site)) ?? [];
  if (terms.length === 0) return undefined;
  return terms.map(({ eventMjd, ...term }) => ({ epoch: mjdToIso(eventMjd), ...term }));
}

/** The frame's epoch if a segment's sessions span it, else the nearest of the station's sessions. */
const nearestObservedMjd = ({ segments }: Track, epochMjd: number): number =>
  segments
    .map(({ visits }) => Math.min(Math.max(epochMjd, visits[0].mjd), visits.at(-1)!.mjd))
    .reduce((a, b) => (Math.abs(b - epochMjd) < Math.abs(a - epochMjd) ? b : a));

export function describeStation(
  track: Track,
  solved: DatumSolution,
  epochMjd: number,
  frame?: StationFrame,
): FrameStation {
  const { name, cdpCode, domes, eccentricityM, positionM: roughM } = track.station;
  const mjd = nearestObservedMjd(track, epochMjd);
  const station: FrameStation = {
    name,
    cdpCode,
    domes,
    epoch: mjdToIso(mjd),
    ...positionFields(roughM, roughM),
    eccentricityM: norm(eccentricityM) > 0 ? [...eccentricityM] : undefined,
    inDatum: track.segments.some((segment) => solved.segments.has(segment)),
    segments: describeSegments(track, solved, epochMjd),
    postSeismic: postSeismicTerms(track, frame),
  };
  const { positionM, sigmaM } = stationStateAt(station, undefined, mjd);
  return { ...station, ...positionFields(positionM, sigmaM) };
}

export function describeBreaks(track: Track, { name, segments }: FrameStation): FrameBreak[] {
  return track.segments.flatMap(({ jump }, k) => {
    if (!jump) return [];
    const [before, after] = [segments[k - 1], segments[k]].map((one) => segmentStateAt(one, jump.mjd).positionM);
    const [upMm, eastMm, northMm] = rotate(localAxesAt(before), scale(subtract(after, before), 1000));
    return { station: name, epoch: mjdToIso(jump.mjd), kind: jump.kind, origin: jump.origin, upMm, eastMm, northMm };
  });
}

export function describeSources({ sources, epochMjd }: Layout, solved: DatumSolution): FrameSource[] {
  const { solution } = solved;
  const described = [...sources.values()].flatMap((source) => {
    const { index, iersName, ivsName, icrfDesignation, sessions } = source;
    if (index === undefined) return [];
    const { raRad, decRad } = source.aprioriAt(epochMjd);
    const raDeg = (raRad + solution.values[index]) / RAD_PER_DEG;
    return {
      name: iersName,
      ivsName,
      icrfDesignation,
      raDeg: raDeg - 360 * Math.floor(raDeg / 360),
      decDeg: (decRad + solution.values[index + 1]) / RAD_PER_DEG,
      sigmaRaCosDecMas: (solution.sigma(index) * Math.cos(decRad)) / RAD_PER_MAS,
      sigmaDecMas: solution.sigma(index + 1) / RAD_PER_MAS,
      inDatum: solved.sources.has(source),
      sessions,
    };
  });
  return described.sort((a, b) => a.raDeg - b.raDeg);
}
