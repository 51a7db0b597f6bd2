import { type ClockBreak, countUsed, USED } from '../estimation/edits.js';
import { absorbClocks, fitAndSmooth, type SmoothedFit } from '../estimation/fit.js';
import { rms } from '../numerics/statistics.js';
import { AddedNoiseEstimator } from './added-noise.js';
import { screenBlunders } from './blunders.js';
import { findJumps, reviewClockBreaks } from './clock-breaks.js';
import { screenDatumStations } from './datum-stations.js';
import { reviewOutliers } from './outliers.js';
import { leaveOneOut, normalise, robustScale } from './predictions.js';
import { screenPressure } from './pressure.js';
import { ProcessNoiseEstimator } from './process-noise.js';
import { chooseReferenceClock } from './reference-clock.js';
import { convictSuspects, listSuspects } from './suspects.js';
import { acceptTrials, listTrials, reviewBaselineClocks, type Trials } from './trials.js';
import { isOn, type Workbench } from './workbench.js';

const MOST_ROUNDS = 40;
/** Of the rounds after the gross errors are gone. */
const MOST_FINE_ROUNDS = 14;
/** Scores whose RMS is this many times their robust scatter hold gross errors, which no noise estimate should see. */
const GROSS_RATIO = 2;
/** So does a fit in which one suspect carries this part of χ². */
const GROSS_SHARE = 0.2;
/** A change of the process noise by fewer standard errors is not worth a round. */
const SETTLED_NOISE_CHANGE = 1;
/** Nor is this part of the observations going out or coming back. */
const SETTLED_OUTLIER_SHARE = 0.001;
/** Nor are baseline clocks and cables that together lower χ² by this part. */
const SETTLED_TRIAL_SHARE = 0.01;
const ROUNDS_BETWEEN_TRIALS = 4;

type Progress = 'gross' | 'moving' | 'nearly' | 'settled';

const placeOf = ({ station, timeDays }: ClockBreak): string => `${station} ${timeDays}`;

/** Called with each fit. It may linearise the session again, and then returns true. */
export type FitObserver = (fit: SmoothedFit, round: number) => boolean;

/** Fits, tests and changes the edits until nothing of weight changes. */
export class SessionEditor {
  private readonly addedNoise?: AddedNoiseEstimator;
  private readonly processNoise: ProcessNoiseEstimator;
  /** Breaks that were tried on clean data and taken back. Proposing them again would go round in circles. */
  private readonly withdrawn = new Set<string>();

  constructor(private readonly bench: Workbench) {
    this.addedNoise = isOn(bench, 'noise') ? new AddedNoiseEstimator(bench) : undefined;
    this.processNoise = new ProcessNoiseEstimator(bench);
  }

  /** Returns false, having done nothing, if the options leave nothing to decide. */
  run(observe: FitObserver): boolean {
    const { bench } = this;
    const leastSquares = bench.options.estimator === 'least-squares';
    if (!bench.options.editing.enabled && (leastSquares || this.processNoise.idle)) return false;
    screenPressure(bench);

    // Only the filter can test for a jump at every epoch, so it edits for least squares too.
    let fit = this.iterate('kalman', observe);
    chooseReferenceClock(bench);
    if (leastSquares) fit = this.iterate('least-squares', observe);
    else this.processNoise.record();
    screenDatumStations(bench, fit);
    this.addedNoise?.record();
    return true;
  }

  private iterate(estimator: 'kalman' | 'least-squares', observe: FitObserver): SmoothedFit {
    const { data, edits, options } = this.bench;
    const filtered = estimator === 'kalman';
    let fineRounds = 0;
    let trialsDue = true;
    for (let round = 1; ; round++) {
      this.keepReferenceObserved();
      const listed = filtered && trialsDue ? listTrials(this.bench) : undefined;
      const trials = listed?.count ? listed : undefined;
      const fit = fitAndSmooth(data, edits, { ...options, estimator }, { depth: 'quick', trialColumns: trials });
      absorbClocks(edits, fit);
      if (round < MOST_ROUNDS && observe(fit, round)) continue;

      const progress = this.review(fit, filtered, trials);
      if (progress !== 'gross') fineRounds++;
      const spent = fineRounds >= MOST_FINE_ROUNDS || round >= MOST_ROUNDS;
      if (spent || (progress === 'settled' && (trialsDue || !filtered))) return fit;
      // The trial columns double the cost of a round, so they wait until the weights have almost settled.
      trialsDue = progress !== 'moving' || fineRounds % ROUNDS_BETWEEN_TRIALS === 0;
    }
  }

  private keepReferenceObserved(): void {
    const { data, edits } = this.bench;
    const { stations } = countUsed(data, edits);
    if (stations[edits.referenceClock] === 0) edits.referenceClock = stations.indexOf(Math.max(...stations));
  }

  /** Applies every test to one fit. Only the filter's fits can show jumps and process noise. */
  private review(fit: SmoothedFit, filtered: boolean, trials: Trials | undefined): Progress {
    const { bench, addedNoise } = this;
    const predictions = leaveOneOut(fit, bench.edits.status);
    const scores = normalise(predictions, fit.varianceM2);
    const usedScores = scores.filter((score, i) => bench.edits.status[i] === USED && !Number.isNaN(score));
    const scale = Math.max(1, robustScale(usedScores));
    const jumps = filtered ? findJumps(bench, fit).filter((jump) => !this.withdrawn.has(placeOf(jump))) : [];
    const suspects = listSuspects(bench, jumps, scores, scale);
    const shareOfChi2 = (score: number): number => score ** 2 / Math.max(fit.constants.squareSum, fit.degreesOfFreedom);
    const gross =
      suspects.length > 0 && (rms(usedScores) > GROSS_RATIO * scale || shareOfChi2(suspects[0].score) > GROSS_SHARE);

    if (!gross) reviewBaselineClocks(bench, fit);
    const accepted = trials ? acceptTrials(bench, fit, trials, gross ? suspects[0].score : 0) : [];
    if (accepted.some((score) => shareOfChi2(score) > GROSS_SHARE)) return 'gross';
    const acceptedShare = accepted.reduce((sum, score) => sum + shareOfChi2(score), 0);
    if (acceptedShare > GROSS_SHARE) return 'moving';
    const dropped = filtered ? reviewClockBreaks(bench, fit) : [];
    const unsettled = new Set(dropped.map(({ station }) => station));
    if (gross) {
      convictSuspects(bench, suspects, unsettled);
      if (!suspects[0].jump) screenBlunders(bench);
      return 'gross';
    }

    for (const step of dropped) this.withdrawn.add(placeOf(step));
    const weighted = addedNoise
      ? normalise(predictions, addedNoise.update(predictions, fit.varianceM2))
      : scores.map((score) => score / scale);
    const restored = reviewOutliers(bench, weighted);
    const remaining = listSuspects(bench, jumps, weighted, 1);
    convictSuspects(bench, remaining, unsettled);
    const noiseChange = filtered ? this.processNoise.update(fit, unsettled) : 0;

    const weightsSettled =
      !addedNoise?.moved || Math.abs(rms(usedScores) ** 2 - 1) < bench.options.editing.noise.threshold;
    const settled =
      unsettled.size === 0 &&
      acceptedShare < SETTLED_TRIAL_SHARE &&
      restored + remaining.length <= SETTLED_OUTLIER_SHARE * fit.observationsUsed &&
      noiseChange < SETTLED_NOISE_CHANGE &&
      weightsSettled;
    if (settled) return 'settled';
    return unsettled.size === 0 && noiseChange < 2 * SETTLED_NOISE_CHANGE ? 'nearly' : 'moving';
  }
}
