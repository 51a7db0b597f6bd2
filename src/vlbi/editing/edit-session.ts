import { countUsed, USED } from '../estimation/edits.js';
import { absorbClocks, fitAndSmooth, type SmoothedFit } from '../estimation/fit.js';
import { rms } from '../numerics/statistics.js';
import { AddedNoiseEstimator } from './added-noise.js';
import { findJumps, reviewClockBreaks } from './clock-breaks.js';
import { screenDatumStations } from './datum-stations.js';
import { reviewOutliers } from './outliers.js';
import { leaveOneOut, normalise, robustScale } from './predictions.js';
import { screenPressure } from './pressure.js';
import { ProcessNoiseEstimator } from './process-noise.js';
import { chooseReferenceClock } from './reference-clock.js';
import { convictSuspects, listSuspects } from './suspects.js';
import { acceptTrials, listTrials, reviewBaselineClocks } from './trials.js';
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

interface Round {
  fit: SmoothedFit;
  gross: boolean;
  settled: boolean;
}

/** Called with each fit. It may linearise the session again, and then returns true. */
export type FitObserver = (fit: SmoothedFit, round: number) => boolean;

/** Fits, tests and changes the edits until nothing of weight changes. */
export class SessionEditor {
  private readonly addedNoise?: AddedNoiseEstimator;
  private readonly processNoise: ProcessNoiseEstimator;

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
    let fineRounds = 0;
    let trialsDue = true;
    for (let round = 0; ; round++) {
      this.keepReferenceObserved();
      const trials = estimator === 'kalman' && trialsDue ? listTrials(this.bench) : undefined;
      const trialColumns = trials?.count ? trials : undefined;
      const fit = fitAndSmooth(data, edits, { ...options, estimator }, { depth: 'quick', trialColumns });
      absorbClocks(edits, fit);
      if (round < MOST_ROUNDS && observe(fit, round)) continue;

      const { gross, settled } = this.review(fit, estimator === 'kalman', trialColumns);
      if (!gross) fineRounds++;
      if (settled || fineRounds >= MOST_FINE_ROUNDS || round >= MOST_ROUNDS) {
        if (trialsDue || estimator !== 'kalman' || fineRounds > MOST_FINE_ROUNDS || round > MOST_ROUNDS) return fit;
      }
      // The trial columns double the cost of a round, so they wait for the rounds in which they can tell most.
      trialsDue = gross || settled || fineRounds === 2 || fineRounds >= MOST_FINE_ROUNDS - 1;
    }
  }

  private keepReferenceObserved(): void {
    const { data, edits } = this.bench;
    const { stations } = countUsed(data, edits);
    if (stations[edits.referenceClock] === 0) edits.referenceClock = stations.indexOf(Math.max(...stations));
  }

  private review(
    fit: SmoothedFit,
    filtered: boolean,
    trials: ReturnType<typeof listTrials> | undefined,
  ): Omit<Round, 'fit'> {
    const { bench, addedNoise } = this;
    const { edits, options } = bench;
    const predictions = leaveOneOut(fit, edits.status);
    let scores = normalise(predictions, fit.varianceM2);
    const usedScores = scores.filter((score, i) => edits.status[i] === USED && !Number.isNaN(score));
    const scale = Math.max(1, robustScale(usedScores));
    const jumps = filtered ? findJumps(bench, fit) : [];
    let suspects = listSuspects(bench, jumps, scores, scale);
    const topScore = suspects[0]?.score ?? 0;
    const dominates = (score: number): boolean =>
      score ** 2 > GROSS_SHARE * Math.max(fit.constants.squareSum, fit.degreesOfFreedom);
    let gross = suspects.length > 0 && (rms(usedScores) > GROSS_RATIO * scale || dominates(topScore));

    const droppedOffsets = gross ? 0 : reviewBaselineClocks(bench, fit);
    const accepted = trials ? acceptTrials(bench, fit, trials, gross ? topScore : 0) : [];
    if (accepted.some(dominates)) return { gross: true, settled: false };
    const unsettled = filtered ? reviewClockBreaks(bench, fit) : new Set<number>();

    if (addedNoise && !gross) {
      scores = normalise(predictions, addedNoise.update(predictions, fit.varianceM2));
      suspects = listSuspects(bench, jumps, scores, 1);
    }
    const restored = gross
      ? 0
      : reviewOutliers(
          bench,
          scores.map((score) => (addedNoise ? score : score / scale)),
        );
    const convicted = convictSuspects(
      bench,
      suspects.filter(({ stations }) => !stations.some((station) => unsettled.has(station))),
    );
    for (const { jump } of convicted) if (jump) unsettled.add(jump.station);
    gross &&= convicted.length + unsettled.size > 0;
    const noiseChange = filtered && !gross ? this.processNoise.update(fit, unsettled) : 0;

    const chi2Gap = addedNoise ? Math.abs(rms(usedScores) ** 2 - 1) : 0;
    const settled =
      !gross &&
      unsettled.size + droppedOffsets + accepted.length === 0 &&
      restored + suspects.length <= SETTLED_OUTLIER_SHARE * fit.observationsUsed &&
      noiseChange < SETTLED_NOISE_CHANGE &&
      (chi2Gap < options.editing.noise.threshold || !addedNoise?.moved);
    if (process.env.KALVI_TRACE)
      console.log(
        `n=${fit.observationsUsed} p=${fit.trialNormals.size} chi2=${(fit.constants.squareSum / fit.degreesOfFreedom).toFixed(3)} scale=${scale.toFixed(2)} top=${topScore.toFixed(1)} gross=${gross} breaks=${edits.clockBreaks.length} unsettled=${unsettled.size} trials=${accepted.length} dropped=${droppedOffsets} suspects=${suspects.length} restored=${restored} noise=${noiseChange.toFixed(2)} gap=${chi2Gap.toFixed(3)}`,
      );
    return { gross, settled };
  }
}
