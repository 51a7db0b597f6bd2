// The tests of a block for outliers and clock breaks. They see nothing later than its last scan.
import { leaveOneOut, normalise, type Predictions, robustScale } from '../editing/predictions.js';
import { isOn } from '../editing/workbench.js';
import { type ClockBreak, endsByStation, OUTLIER, USED } from '../estimation/edits.js';
import type { SmoothedFit } from '../estimation/fit.js';
import { median } from '../numerics/statistics.js';
import type { Block } from './block.js';

/** A station's ends of the used and the rejected observations at one epoch. */
interface Visit {
  timeDays: number;
  ends: number[];
  used: boolean;
  /** The z-score and size of a jump in the clock just before it. */
  jump: number;
  jumpM: number;
}

/** What the rejected observations of a visit say of the clock. */
interface Offset {
  sizeM: number;
  ownM2: number;
  predictionM2: number;
}

export interface FoundBreak {
  step: ClockBreak;
  score: number;
  scansLate: number;
}

export interface Suspect {
  score: number;
  /** Rejects it, or gives the clock a break. */
  convict(): FoundBreak | undefined;
}

/** Until the noise is learnt the scores may be this many times too large. */
const LARGEST_SCALE = 3;
const FEWEST_FOR_SCALE = 20;
const LEAST_REDUNDANCY = 1e-6;
/** A rejected observation comes back below this part of the threshold. */
const RESTORE_FRACTION = 0.6;
/** A jump of this z-score may still grow into a break. */
const DOUBTFUL_JUMP = 3;
/** Two offsets agree within this many standard errors, plus a share of their size for a change in rate. */
const [AGREEMENT_SIGMAS, AGREEMENT_SHARE] = [3, 0.1];
/** The scans to wait for a third station to say which of two clocks has jumped. */
const LONGEST_TIE_SCANS = 4;

/** In a young filter a gross error can sit in an observation that the others hardly check, and put the blame on them. */
function barelyCheckedScore({ smoothed, rowOf, varianceM2 }: SmoothedFit, observation: number): number {
  const row = rowOf[observation];
  const residualM2 = varianceM2[observation] - smoothed.fitVariance[row];
  return residualM2 > LEAST_REDUNDANCY * varianceM2[observation] ? smoothed.residual[row] / Math.sqrt(residualM2) : NaN;
}

export class Screening {
  private readonly predictions: Predictions;
  private readonly scores: Float64Array;
  private readonly visits: Visit[][];

  constructor(
    private readonly block: Block,
    private readonly fit: SmoothedFit,
  ) {
    const { data, edits } = block;
    this.predictions = leaveOneOut(fit, edits.status);
    const scores = normalise(this.predictions, fit.varianceM2).map((score, i) =>
      Number.isNaN(score) && edits.status[i] === USED ? barelyCheckedScore(fit, i) : score,
    );
    const used = scores.filter((_, i) => edits.status[i] === USED);
    const scale = used.length < FEWEST_FOR_SCALE ? 1 : Math.min(LARGEST_SCALE, Math.max(1, robustScale(used)));
    this.scores = scores.map((score) => Math.abs(score) / scale);
    const tested = (i: number): boolean => edits.status[i] === USED || edits.status[i] === OUTLIER;
    this.visits = endsByStation(data, tested).map((ends, station) => this.visitsOf(station, ends, scale));
  }

  /** Takes back the rejections that the later scans do not bear out. Returns whether there were any. */
  restore(): boolean {
    const { status } = this.block.edits;
    const limit = RESTORE_FRACTION * this.block.options.editing.outliers.threshold;
    const sound = [...status.keys()].filter((i) => status[i] === OUTLIER && this.scores[i] < limit);
    for (const i of sound) status[i] = USED;
    return sound.length > 0;
  }

  /** The worst of what fails its test. */
  topSuspect(): Suspect | undefined {
    const suspects = [...this.outliers(), ...this.visits.flatMap((_, station) => this.jumps(station))];
    return suspects.sort((a, b) => b.score - a.score)[0];
  }

  /** A station whose latest scans are all rejected, and by the same amount, has had a clock break. */
  lockedOut(): Suspect | undefined {
    if (!isOn(this.block, 'clockBreaks')) return undefined;
    const [first, second] = this.visits
      .flatMap((_, station) => this.rejectedRun(station))
      .sort((a, b) => b.ends - a.ends || a.rank - b.rank);
    const tied = second?.ends === first?.ends && this.block.state.stations.filter(({ active }) => active).length > 2;
    return first && (!tied || first.scans >= LONGEST_TIE_SCANS) ? first : undefined;
  }

  /** Whether some station's next scan may yet show a break within this block. */
  get undecided(): boolean {
    return this.visits.some((visits) => {
      const last = visits.at(-1);
      return last && (!last.used || Math.abs(last.jump) > DOUBTFUL_JUMP);
    });
  }

  private visitsOf(station: number, ends: number[], scale: number): Visit[] {
    const { data, edits } = this.block;
    const { layout, smoothed, system } = this.fit;
    const { state } = layout.stations[station].clock;
    const visits: Visit[] = [];
    for (const end of ends) {
      const timeDays = data.timeDays[end >> 1];
      if (visits.at(-1)?.timeDays !== timeDays) visits.push({ timeDays, ends: [], used: false, jump: 0, jumpM: 0 });
      const visit = visits[visits.length - 1];
      visit.ends.push(end);
      if (visit.used || edits.status[end >> 1] !== USED) continue;
      visit.used = true;
      const at = system.times.indexOf(timeDays) * layout.allocator.stateCount + state;
      // Where an offset or a known break can take up the jump, next to nothing is known of it.
      if (state < 0 || !(smoothed.jumpInformation[at] > 1e-3)) continue;
      visit.jumpM = smoothed.jumpScore[at] / smoothed.jumpInformation[at];
      visit.jump = smoothed.jumpScore[at] / Math.sqrt(smoothed.jumpInformation[at]) / scale;
    }
    return visits;
  }

  private outliers(): Suspect[] {
    const { edits, options } = this.block;
    if (!isOn(this.block, 'outliers')) return [];
    return [...edits.status.keys()]
      .filter((i) => edits.status[i] === USED && this.scores[i] > options.editing.outliers.threshold)
      .map((i) => this.rejection(this.scores[i], [2 * i]));
  }

  private jumps(station: number): Suspect[] {
    const { outliers, clockBreaks } = this.block.options.editing;
    const visits = this.visits[station].filter(({ used }) => used);
    return visits.flatMap((visit, k): Suspect[] => {
      const score = Math.abs(visit.jump);
      // One scan cannot tell a break from a glitch, and a clock that jumps straight back has had a glitch.
      const reverses = (other?: Visit): boolean => !!other && other.jump / visit.jump < -0.5;
      const glitch =
        k === visits.length - 1 || reverses(visits[k + 1]) ? visit : reverses(visits[k - 1]) && visits[k - 1];
      if (glitch)
        return isOn(this.block, 'outliers') && score > outliers.threshold ? [this.rejection(score, glitch.ends)] : [];
      if (!isOn(this.block, 'clockBreaks') || score <= clockBreaks.threshold) return [];
      // With two stations a jump fits either clock alike; the reference is given the benefit.
      const preference = station === this.block.edits.referenceClock ? 0.999 : 1;
      return [this.clockBreak(score * preference, station, visit, visit.jumpM)];
    });
  }

  private offsetOf({ ends }: Visit): Offset {
    const { errorM, varianceM2 } = this.predictions;
    return {
      sizeM: median(ends.map((end) => (end & 1 ? 1 : -1) * errorM[end >> 1])),
      ownM2: median(ends.map((end) => this.fit.varianceM2[end >> 1])),
      predictionM2: median(ends.map((end) => varianceM2[end >> 1])),
    };
  }

  private rejectedRun(station: number): (Suspect & { scans: number; ends: number; rank: number })[] {
    const { edits, options } = this.block;
    const visits = this.visits[station];
    const run = visits.slice(visits.findLastIndex(({ used }) => used) + 1);
    if (run.length < 2 || this.fit.layout.stations[station].clock.state < 0) return [];
    const offsets = run.map((visit) => this.offsetOf(visit));
    const last = offsets[offsets.length - 1];
    const differs = ({ sizeM, ownM2, predictionM2 }: Offset): boolean =>
      Math.abs(sizeM - last.sizeM) >
      AGREEMENT_SIGMAS * Math.sqrt(ownM2 + last.ownM2 + predictionM2) + AGREEMENT_SHARE * Math.abs(last.sizeM);
    const after = run.slice(offsets.findLastIndex(differs) + 1);
    const ends = after.reduce((sum, visit) => sum + visit.ends.length, 0);
    const sizeM = median(offsets.slice(-after.length).map((offset) => offset.sizeM));
    const score = Math.abs(sizeM) / Math.sqrt(last.predictionM2 + last.ownM2 / after.length);
    if (after.length < 2 || !(score > options.editing.clockBreaks.threshold)) return [];
    const rank = Number(station === edits.referenceClock);
    return [{ ...this.clockBreak(score, station, after[0], sizeM), scans: after.length, ends, rank }];
  }

  private rejection(score: number, ends: number[]): Suspect {
    return { score, convict: () => void ends.forEach((end) => (this.block.edits.status[end >> 1] = OUTLIER)) };
  }

  private clockBreak(score: number, station: number, { timeDays }: Visit, sizeM: number): Suspect {
    const { edits } = this.block;
    const convict = (): FoundBreak => {
      const step = { station, timeDays, sizeM };
      const after = this.visits[station].filter((visit) => visit.timeDays >= timeDays);
      edits.clockBreaks.push(step);
      for (const visit of after) if (!visit.used) for (const end of visit.ends) edits.status[end >> 1] = USED;
      return { step, score, scansLate: after.length - 1 };
    };
    return { score, convict };
  }
}
