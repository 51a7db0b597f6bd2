import { OUTLIER, USED } from '../estimation/edits.js';
import { baselineName, baselineOf } from '../estimation/session-data.js';
import { isoAt, type Workbench } from './workbench.js';

/** An outlier comes back below this part of the threshold, so that it does not come and go. */
const RESTORE_FRACTION = 0.95;

export function markOutlier({ data, edits, options, decisions }: Workbench, observation: number, score: number): void {
  edits.status[observation] = OUTLIER;
  const source = data.session.sources[data.source[observation]].name;
  decisions.set(`outlier ${observation}`, {
    kind: 'outlier',
    subject: baselineName(data, baselineOf(data, observation)),
    epoch: isoAt(data, data.timeDays[observation]),
    statistic: score,
    statisticName: 'normalised residual',
    threshold: options.editing.outliers.threshold,
    message: `Observation ${observation + 1}, of ${source}, was removed.`,
  });
}

/** Restores the outliers that fit again, and brings the others' statistics up to date. Returns how many came back. */
export function reviewOutliers(bench: Workbench, scores: Float64Array): number {
  const { edits, options, decisions } = bench;
  let restored = 0;
  edits.status.forEach((status, i) => {
    if (status !== OUTLIER || Number.isNaN(scores[i])) return;
    decisions.get(`outlier ${i}`)!.statistic = Math.abs(scores[i]);
    if (Math.abs(scores[i]) >= RESTORE_FRACTION * options.editing.outliers.threshold) return;
    edits.status[i] = USED;
    decisions.delete(`outlier ${i}`);
    restored++;
  });
  return restored;
}
