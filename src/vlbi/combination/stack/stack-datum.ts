import { InputError, type Warning } from '../../data/diagnostics.js';
import { perAxis } from '../../data/frame-motion.js';
import { listNames } from '../../data/name-list.js';
import { type Condition, type ConstrainedSolution, holdAtZero } from '../../estimation/constrained-solution.js';
import { type DatumSource, type DatumStation, noNetRotation, noNetTranslation } from '../../estimation/datum.js';
import type { ReducedNormals } from '../../estimation/filter/forward.js';
import { median } from '../../numerics/statistics.js';
import { DAYS_PER_YEAR } from '../../numerics/units.js';
import { norm } from '../../numerics/vector3.js';
import { solveHolding } from '../normals.js';
import { sourceConditions, sourceDatumOf, weakSources } from '../solve-equations.js';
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

type GlobalSource = DatumSource & { source: StackSource };

const FEWEST_DATUM_STATIONS = 3;
/** A station leaves a datum of our own choosing if it is this far from its a priori, and much farther than most. */
const STRAY_M = 0.05;
const STRAY_FACTOR = 4;
const WEAK_M = 0.1;
const MOST_ROUNDS = 20;
/** Also in metres a year, for velocities. */
const LOOSE_M = 1;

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
): { estimated: GlobalSource[]; datum: GlobalSource[] } {
  const estimated = [...layout.sources.values()].flatMap((source) => {
    if (source.index === undefined) return [];
    const defining = options.datum.sources?.some((name) => isSourceNamed(source, name)) ?? source.defining;
    const place: DatumSource = { ...source.aprioriAt(layout.epochMjd), indices: [source.index, source.index + 1] };
    return { ...place, defining, source };
  });
  if (options.datum.sources && estimated.filter(({ defining }) => defining).length < 3) {
    throw new InputError('invalid-option', 'Fewer than three of these are global sources.', { field: 'datum.sources' });
  }
  return { estimated, datum: sourceDatumOf(estimated, anyHeld) };
}

/** How far a segment's estimate lies from its a priori, and its largest error, at the time of its sessions. */
function departureOf(
  segment: Segment,
  { values, covariance }: ConstrainedSolution,
  epochMjd: number,
): { awayM: number; sigmaM: number } {
  const { positionIndex: p, velocityIndex: v = p, visits } = segment;
  const years = v === p ? 0 : (meanMjd(visits) - epochMjd) / DAYS_PER_YEAR;
  const entry = (row: number, column: number, axis: number): number =>
    covariance[(row + axis) * values.length + column + axis];
  const variances = perAxis(
    (axis) => entry(p, p, axis) + 2 * years * entry(p, v, axis) + years ** 2 * entry(v, v, axis),
  );
  return {
    awayM: norm(perAxis((axis) => values[p + axis] + years * values[v + axis])),
    sigmaM: Math.sqrt(Math.max(...variances)),
  };
}

/** The member that harms a datum most: one that the data hardly determine, else one far from its a priori. */
function findUnfit(
  datum: Segment[],
  solution: ConstrainedSolution,
  epochMjd: number,
): { segment: Segment; awayM?: number } | undefined {
  if (datum.length <= FEWEST_DATUM_STATIONS) return undefined;
  const departures = datum.map((segment) => departureOf(segment, solution, epochMjd));
  const sigmasM = departures.map(({ sigmaM }) => sigmaM);
  const weakestM = Math.max(...sigmasM);
  if (weakestM > WEAK_M) return { segment: datum[sigmasM.indexOf(weakestM)] };
  const awaysM = departures.map(({ awayM }) => awayM);
  const awayM = Math.max(...awaysM);
  const strays = datum.length > FEWEST_DATUM_STATIONS + 1 && awayM > Math.max(STRAY_M, STRAY_FACTOR * median(awaysM));
  return strays ? { segment: datum[awaysM.indexOf(awayM)], awayM } : undefined;
}

/** Keep a station that hangs on one baseline, or a group that hangs on one station, near its a priori. */
function looseConditions(segments: Segment[]): Condition[] {
  const firsts = new Set(
    segments.flatMap(({ positionIndex, velocityIndex }) => [positionIndex, velocityIndex ?? positionIndex]),
  );
  return [...firsts].flatMap((first) => [0, 1, 2].map((axis) => holdAtZero(first + axis, LOOSE_M)));
}

const strayWarning = (name: string, awayM: number): Warning => ({
  code: 'datum-station-dropped',
  message: `${name} lies ${(1000 * awayM).toFixed(0)} mm from its a priori position and is left out of the datum.`,
});

function weakWarnings(tracks: Track[], solution: ConstrainedSolution, epochMjd: number): Warning[] {
  const isWeak = (segment: Segment): boolean => departureOf(segment, solution, epochMjd).sigmaM > WEAK_M;
  const names = tracks.filter(({ segments }) => segments.some(isWeak)).map(({ station }) => station.name);
  const message = `The sessions tie ${listNames(names)} too weakly to the others: the errors exceed ${WEAK_M} m.`;
  return names.length > 0 ? [{ code: 'station-weak', message }] : [];
}

function droppedSourceWarnings(dropped: GlobalSource[]): Warning[] {
  const names = listNames(dropped.map(({ source }) => source.iersName));
  const message = `The sessions determine ${names} too weakly for the celestial datum, which does without.`;
  return dropped.length > 0 ? [{ code: 'datum-source-dropped', message }] : [];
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
  let sources = sky.datum;
  let loose: Condition[] = [];
  for (let round = 0; ; round++) {
    const conditions = networks.flatMap((network, k) => networkConditions(network, datums[k]));
    const { solution, held } = solveHolding(total, [
      ...conditions,
      ...sourceConditions(sky.estimated, sources),
      ...loose,
    ]);
    if (held.length > 0 && loose.length === 0) {
      loose = looseConditions(networks.flat());
      continue;
    }
    const unfit =
      names || round >= MOST_ROUNDS ? [] : datums.flatMap((datum) => findUnfit(datum, solution, layout.epochMjd) ?? []);
    const weak = options.datum.sources || round >= MOST_ROUNDS ? [] : weakSources(sources, solution);
    if (unfit.length === 0 && weak.length === 0) {
      warnings.push(
        ...droppedSourceWarnings(sky.datum.filter((source) => !sources.includes(source))),
        ...weakWarnings(tracks, solution, layout.epochMjd),
      );
      const segments = new Set(datums.flat());
      return { solution, held, segments, sources: new Set(sources.map(({ source }) => source)), warnings };
    }
    sources = sources.filter((source) => !weak.includes(source));
    for (const { segment, awayM } of unfit) {
      const { station } = tracks.find(({ segments }) => segments.includes(segment))!;
      if (awayM) warnings.push(strayWarning(station.name, awayM));
    }
    datums = datums.map((datum) => datum.filter((member) => !unfit.some(({ segment }) => segment === member)));
  }
}
