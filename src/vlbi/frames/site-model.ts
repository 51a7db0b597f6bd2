import { perAxis, seasonalAngleRad } from '../data/frame-motion.js';
import type { Condition } from '../estimation/constrained-solution.js';
import type { Process } from '../estimation/filter/processes.js';
import type { SystemBuilder } from '../estimation/filter/system-builder.js';
import { DAYS_PER_YEAR } from '../numerics/units.js';
import { dot, type Vector3, ZERO_VECTOR } from '../numerics/vector3.js';
import { spanDays, stepsDays } from '../series/time-series.js';
import { automaticStartFactors, intervalAt, separatingBreaks } from './breaks.js';
import type { FrameOptions } from './frame-options.js';
import { confinedTo, motionProcess, varianceGained } from './process-noise.js';
import { type Track, type TrackBreak, usedEpochs } from './track.js';

/** Where a model's states and constants begin in a filter that it shares with others. */
export interface Placement {
  state: number;
  constant: number;
}

/** The time between two earthquakes, with one velocity. */
export interface VelocityInterval {
  centreMjd: number;
  /** Where the data are too few: what the velocity is held to. */
  held?: 'apriori' | 'previous' | 'zero';
}

const APRIORI_VELOCITY_SIGMA_M_PER_YEAR = 0.001;
const UNKNOWN_VELOCITY_SIGMA_M_PER_YEAR = 0.1;
const SHORTEST_VELOCITY_SPAN_DAYS = 30;
const FEWEST_SEASONAL_EPOCHS = 12;

/** Whether the epochs leave no third of the cycle unobserved. Visits in summer alone cannot give an annual signal. */
function coversCycle(mjd: Float64Array, cyclesPerYear: number): boolean {
  const phases = mjd.map((at) => ((at * cyclesPerYear) / DAYS_PER_YEAR) % 1).sort();
  return 1 - spanDays({ mjd: phases }) < 1 / 3 && stepsDays({ mjd: phases }).every((gap) => gap < 1 / 3);
}

/** The epochs of each segment of one antenna. */
const splitAt = (breaks: TrackBreak[], mjd: Float64Array): Float64Array[] =>
  [undefined, ...breaks].map((_, interval) => mjd.filter((at) => intervalAt(breaks, at) === interval));

/** Time that lies between two segments says nothing about a velocity or a season. */
const observedDays = (segments: Float64Array[]): number => segments.reduce((sum, mjd) => sum + spanDays({ mjd }), 0);

function estimableCycles(mjd: Float64Array, segments: Float64Array[][], options: FrameOptions['seasonal']): number[] {
  const isLong = segments.some((own) => observedDays(own) >= options.minSpanYears * DAYS_PER_YEAR);
  const isDense = mjd.length >= FEWEST_SEASONAL_EPOCHS + 2 * segments.flat().length;
  if (!isLong || !isDense || !coversCycle(mjd, 1)) return [];
  return [...(options.annual ? [1] : []), ...(options.semiAnnual && coversCycle(mjd, 2) ? [2] : [])];
}

/**
 * The motion of one antenna, or of neighbours that move as one. The states are the irregular motion in up, east and
 * north. The constants come in threes, X, Y and Z: a position per antenna and segment, a velocity per interval between
 * earthquakes, and a cosine and a sine per seasonal signal. A break is thus freed entirely, not by a large noise.
 */
export class SiteModel {
  /** Per track, the breaks that separate its data. */
  readonly breaks: TrackBreak[][];
  readonly earthquakes: (TrackBreak & { startFactors: Vector3 })[];
  readonly intervals: VelocityInterval[];
  /** Per track and segment, the interval whose velocity it has: the one in which its data begin. */
  readonly intervalOf: number[][];
  /** Cycles per year of the seasonal signals. */
  readonly cycles: number[];
  readonly processes: Process[];
  readonly firstMjd: number;
  readonly lastMjd: number;
  /** Where the next model can begin. */
  readonly end: Placement;
  private readonly unconfined: Process[];
  private readonly firstPosition: number[] = [];
  private readonly firstVelocity: number;
  private readonly firstSeasonal: number;
  private readonly aprioriVelocity?: Vector3;
  private readonly harmonics = { mjd: NaN, values: [] as number[] };

  constructor(
    readonly tracks: Track[],
    private readonly options: FrameOptions,
    readonly start: Placement = { state: 0, constant: 0 },
  ) {
    const used = tracks.map(usedEpochs);
    const mjd = tracks.length === 1 ? used[0] : Float64Array.from(used.flatMap((epochs) => [...epochs])).sort();
    this.firstMjd = Math.min(...tracks.map((track) => track.mjd[0]));
    this.lastMjd = Math.max(...tracks.map((track) => track.mjd[track.mjd.length - 1]));
    this.breaks = tracks.map((track, i) => separatingBreaks(track.breaks, used[i]));
    this.earthquakes = this.findEarthquakes(mjd);
    this.aprioriVelocity = tracks.find((track) => track.aprioriVelocityMPerYear)?.aprioriVelocityMPerYear;
    const segments = used.map((epochs, i) => splitAt(this.breaks[i], epochs));
    this.intervalOf = segments.map((own) => own.map((epochs) => intervalAt(this.earthquakes, epochs[0])));
    this.intervals = splitAt(this.earthquakes, mjd).map((epochs, i) => this.describeInterval(i, epochs, segments));
    this.cycles = estimableCycles(mjd, segments, options.seasonal);

    this.unconfined = tracks[0].noiseMm2PerDay.map((noise, axis) => {
      const quakes = this.earthquakes.map(({ mjd, startFactors }) => ({ mjd, startFactor: startFactors[axis] }));
      return motionProcess(options, noise, quakes);
    });
    this.processes = this.unconfined.map((process) => confinedTo(process, this.firstMjd, this.lastMjd));

    let next = start.constant;
    for (const breaks of this.breaks) {
      this.firstPosition.push(next);
      next += 3 * (breaks.length + 1);
    }
    this.firstVelocity = next;
    this.firstSeasonal = next + 3 * this.intervals.length;
    this.end = { state: this.stateIndex(3), constant: this.seasonalIndex(2 * this.cycles.length) };
  }

  get hasWanderingRate(): boolean {
    return this.processes[0].initialVariance.length === 2;
  }

  stateIndex = (localAxis: number): number => this.start.state + localAxis * this.processes[0].initialVariance.length;

  positionIndex = (track: number, segment: number): number => this.firstPosition[track] + 3 * segment;

  velocityIndex = (interval: number): number => this.firstVelocity + 3 * interval;

  /** The terms are the cosine and the sine of each cycle in turn. */
  seasonalIndex = (term: number): number => this.firstSeasonal + 3 * term;

  /** The nearest epoch at which the filter knows the states. */
  stateEpoch = (mjd: number): number => Math.min(this.lastMjd, Math.max(this.firstMjd, mjd));

  /** Adds direction · (irregular motion) to the row being built, carried on for `aheadDays`. */
  addStates(builder: SystemBuilder, direction: Vector3, aheadDays = 0): void {
    for (let axis = 0; axis < 3; axis++) {
      const part = dot(this.tracks[0].axes[axis], direction);
      builder.states.add(this.stateIndex(axis), part);
      if (aheadDays !== 0 && this.hasWanderingRate) builder.states.add(this.stateIndex(axis) + 1, part * aheadDays);
    }
  }

  /** Adds direction · (position − origin) of a track to the row being built. The row belongs at `stateEpoch(mjd)`. */
  addPosition(builder: SystemBuilder, track: number, mjd: number, direction: Vector3): void {
    this.addStates(builder, direction, mjd - this.stateEpoch(mjd));
    const segment = intervalAt(this.breaks[track], mjd);
    const position = this.positionIndex(track, segment);
    const interval = this.intervalOf[track][segment];
    const years = (mjd - this.intervals[interval].centreMjd) / DAYS_PER_YEAR;
    const harmonics = this.harmonicsAt(mjd);
    for (let axis = 0; axis < 3; axis++) {
      const part = direction[axis];
      if (part === 0) continue;
      builder.constants.add(position + axis, part);
      builder.constants.add(this.velocityIndex(interval) + axis, part * years);
      for (let term = 0; term < harmonics.length; term++) {
        builder.constants.add(this.seasonalIndex(term) + axis, part * harmonics[term]);
      }
    }
  }

  /** What the process noise adds, beyond either end of the data, to the variance along a direction. */
  predictionVarianceM2(mjd: number, direction: Vector3): number {
    const from = this.stateEpoch(mjd);
    if (from === mjd) return 0;
    return this.unconfined.reduce(
      (sum, process, axis) => sum + dot(this.tracks[0].axes[axis], direction) ** 2 * varianceGained(process, from, mjd),
      0,
    );
  }

  /** Among the three axes. */
  largestVarianceGainedM2(fromMjd: number, toMjd: number): number {
    return this.unconfined.reduce((most, process) => Math.max(most, varianceGained(process, fromMjd, toMjd)), 0);
  }

  /** Pseudo-observations for the velocities that the data cannot give. */
  velocityConditions(): Condition[] {
    return this.intervals.flatMap(({ held }, interval) => {
      if (!held) return [];
      const own = this.velocityIndex(interval);
      const sigma = held === 'apriori' ? APRIORI_VELOCITY_SIGMA_M_PER_YEAR : UNKNOWN_VELOCITY_SIGMA_M_PER_YEAR;
      const target = held === 'apriori' ? this.aprioriVelocity! : ZERO_VECTOR;
      return target.map((value, axis) =>
        held === 'previous'
          ? { indices: [own + axis, own - 3 + axis], coefficients: [1, -1], sigma }
          : { indices: [own + axis], coefficients: [1], value, sigma },
      );
    });
  }

  private harmonicsAt(mjd: number): number[] {
    const { harmonics } = this;
    if (harmonics.mjd !== mjd) {
      harmonics.mjd = mjd;
      this.cycles.forEach((cycles, i) => {
        harmonics.values[2 * i] = Math.cos(seasonalAngleRad(mjd, cycles));
        harmonics.values[2 * i + 1] = Math.sin(seasonalAngleRad(mjd, cycles));
      });
    }
    return harmonics.values;
  }

  private findEarthquakes(mjd: Float64Array): SiteModel['earthquakes'] {
    const listed = this.tracks.flatMap((track) => track.breaks);
    const earthquakes = separatingBreaks(listed, mjd).filter(({ kind }) => kind === 'earthquake');
    return earthquakes.map((quake) => {
      const stated = quake.startFactor ?? this.options.postSeismic.startFactor;
      return { ...quake, startFactors: stated ? perAxis(() => stated) : automaticStartFactors(this.tracks, quake.mjd) };
    });
  }

  private describeInterval(interval: number, mjd: Float64Array, segments: Float64Array[][]): VelocityInterval {
    const within = segments.map((own, track) => own.filter((_, i) => this.intervalOf[track][i] === interval));
    const days = Math.max(...within.map(observedDays));
    const centreMjd = mjd[0] + spanDays({ mjd }) / 2;
    // After an earthquake the a priori velocity no longer holds.
    if (interval === 0 && this.aprioriVelocity && days < this.options.minVelocitySpanYears * DAYS_PER_YEAR) {
      return { centreMjd, held: 'apriori' };
    }
    if (days >= SHORTEST_VELOCITY_SPAN_DAYS) return { centreMjd };
    return { centreMjd, held: interval > 0 ? 'previous' : 'zero' };
  }
}
