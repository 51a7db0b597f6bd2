import { InputError, type Warning } from '../../data/diagnostics.js';
import { vectorAt } from '../../data/frame-motion.js';
import type { Condition, ConstrainedSolution } from '../../estimation/constrained-solution.js';
import { type DatumSource, type DatumStation, noNetRotation, noNetTranslation } from '../../estimation/datum.js';
import type { ReducedNormals } from '../../estimation/filter/forward.js';
import { median } from '../../numerics/statistics.js';
import { DAYS_PER_YEAR } from '../../numerics/units.js';
import { add, norm, scale } from '../../numerics/vector3.js';
import { solveHolding } from '../normals.js';
import { sourceConditions, sourceDatumOf } from '../solve-equations.js';
import { Groups } from './groups.js';
import type { Inventory } from './inventory.js';
import { isSourceNamed, isStationNamed, type Layout, type StackSource } from './layout.js';
import type { StackOptions } from './stack-options.js';
import { meanMjd, type Segment, type Track } from './station-track.js';

export interface DatumSolution {
  solution: ConstrainedSolution;
  /** Global parameters that the data leave open. */
  held: number[];
  segments: Set<Segment>;
  sources: Set<StackSource>;
  warnings: Warning[];
}

const FEWEST_DATUM_STATIONS = 3;
/** A station leaves a datum of our own choosing if it is this far from its a priori, and much farther than most. */
const STRAY_M = 0.05;
const STRAY_FACTOR = 4;
const MOST_STRAYS = 5;

/** Segments that sessions link with each other. Each such network has its own freedom, and needs its own datum. */
function networksOf(tracks: Track[]): Segment[][] {
  const segments = tracks.flatMap((track) => track.segments);
  const groups = new Groups<Segment>();
  const firstIn = new Map<number, Segment>();
  for (const segment of segments) {
    for (const { session } of segment.visits) {
      if (!firstIn.has(session)) firstIn.set(session, segment);
      groups.join(firstIn.get(session)!, segment);
    }
  }
  return groups.partition(segments);
}

/** One segment of each station: a trusted one before others, and then the most observed. */
function chooseSegments(network: Segment[], tracks: Track[], names: string[] | undefined): Segment[] {
  const candidates = tracks.flatMap(({ station, segments }) => {
    const [best] = segments
      .filter((segment) => network.includes(segment))
      .sort((a, b) => Number(b.trusted) - Number(a.trusted) || b.visits.length - a.visits.length);
    return best ? { best, wanted: names?.some((name) => isStationNamed(station, name)) ?? best.trusted } : [];
  });
  const wanted = candidates.filter((candidate) => candidate.wanted);
  return (wanted.length >= FEWEST_DATUM_STATIONS ? wanted : candidates).map(({ best }) => best);
}

function networkConditions(network: Segment[], datum: Segment[]): Condition[] {
  const over = (segments: Segment[], indexOf: (segment: Segment) => number): Condition[] => {
    const stations = segments.map((segment): DatumStation => {
      const index = indexOf(segment);
      return { positionM: segment.positionM, indices: [index, index + 1, index + 2] };
    });
    return stations.length > 0 ? [...noNetTranslation(stations), ...noNetRotation(stations)] : [];
  };
  const isMoving = (segment: Segment): boolean => segment.velocityIndex !== undefined;
  const moving = datum.filter(isMoving);
  // With too few velocities in the datum, those that were kept at their a priori values give the rates.
  const kept = network.filter((segment) => !isMoving(segment) && segment.visits.length > 1);
  const fallback = kept.length >= FEWEST_DATUM_STATIONS ? [] : network.filter(isMoving);
  return [
    ...over(datum, (segment) => segment.positionIndex),
    ...over(moving.length >= FEWEST_DATUM_STATIONS ? moving : fallback, (segment) => segment.velocityIndex!),
  ];
}

function skyDatum(
  layout: Layout,
  options: StackOptions,
  anyHeld: boolean,
): { conditions: Condition[]; sources: StackSource[] } {
  const estimated = [...layout.sources.values()].flatMap((source) => {
    if (source.index === undefined) return [];
    const defining = options.datum.sources?.some((name) => isSourceNamed(source, name)) ?? source.defining;
    const place: DatumSource = { ...source.aprioriAt(layout.epochMjd), indices: [source.index, source.index + 1] };
    return { ...place, defining, source };
  });
  if (options.datum.sources && estimated.filter(({ defining }) => defining).length < 3) {
    throw new InputError('invalid-option', 'Fewer than three of these are global sources.', { field: 'datum.sources' });
  }
  const datum = sourceDatumOf(estimated, anyHeld);
  return { conditions: sourceConditions(estimated, datum), sources: datum.map(({ source }) => source) };
}

/** How far a segment's estimate lies from its a priori, at the time of its sessions. */
function departureM({ positionIndex, velocityIndex, visits }: Segment, values: Float64Array, epochMjd: number): number {
  const drift = velocityIndex === undefined ? 0 : (meanMjd(visits) - epochMjd) / DAYS_PER_YEAR;
  const at = (index: number): ReturnType<typeof vectorAt> => vectorAt(values.subarray(index), 0);
  return norm(add(at(positionIndex), scale(at(velocityIndex ?? positionIndex), drift)));
}

function findStray(datum: Segment[], values: Float64Array, epochMjd: number): Segment | undefined {
  if (datum.length <= FEWEST_DATUM_STATIONS + 1) return undefined;
  const departures = datum.map((segment) => departureM(segment, values, epochMjd));
  const worst = Math.max(...departures);
  return worst > Math.max(STRAY_M, STRAY_FACTOR * median(departures)) ? datum[departures.indexOf(worst)] : undefined;
}

/** Adds the datum, once, and solves. */
export function solveWithDatum(
  total: ReducedNormals,
  layout: Layout,
  inventory: Inventory,
  options: StackOptions,
): DatumSolution {
  const tracks = [...layout.tracks.values()];
  const names = options.datum.stations;
  if (names && tracks.filter(({ station }) => names.some((name) => isStationNamed(station, name))).length < 3) {
    throw new InputError('invalid-option', 'Fewer than three of these are in the stack.', { field: 'datum.stations' });
  }
  const networks = networksOf(tracks);
  const sky = skyDatum(layout, options, inventory.anySourceHeld);
  const warnings: Warning[] = [];
  if (networks.length > 1) {
    const message = `The sessions form ${networks.length} networks without a station in common. Each gets its own datum, so only the a priori positions tie them.`;
    warnings.push({ code: 'networks-disconnected', message });
  }
  let datums = networks.map((network) => chooseSegments(network, tracks, names));
  for (let round = 0; ; round++) {
    const conditions = networks.flatMap((network, k) => networkConditions(network, datums[k]));
    const { solution, held } = solveHolding(total, [...conditions, ...sky.conditions]);
    const strays =
      names || round === MOST_STRAYS ? [] : datums.flatMap((d) => findStray(d, solution.values, layout.epochMjd) ?? []);
    if (strays.length === 0)
      return { solution, held, segments: new Set(datums.flat()), sources: new Set(sky.sources), warnings };
    for (const stray of strays) {
      const { station } = tracks.find(({ segments }) => segments.includes(stray))!;
      const awayMm = (1000 * departureM(stray, solution.values, layout.epochMjd)).toFixed(0);
      warnings.push({
        code: 'datum-station-dropped',
        message: `${station.name} lies ${awayMm} mm from its a priori position and is left out of the datum.`,
      });
    }
    datums = datums.map((datum) => datum.filter((segment) => !strays.includes(segment)));
  }
}
