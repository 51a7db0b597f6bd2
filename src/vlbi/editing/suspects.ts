import { USED } from '../estimation/edits.js';
import { addClockBreak, type Jump } from './clock-breaks.js';
import { markOutlier } from './outliers.js';
import { isOn, type Workbench } from './workbench.js';

// A fault raises the scores around it too. These say which scores are taken for its echo and wait for the next round.
const JUMP_ECHO_DAYS = 1 / 24;
const OUTLIER_ECHO_DAYS = 0.5 / 24;
const NEAR_ECHO_FRACTION = 0.6;
const FAR_ECHO_FRACTION = 0.15;

/** A jump in a clock or a single observation, whichever the score speaks of. */
export interface Suspect {
  score: number;
  timeDays: number;
  stations: number[];
  jump?: Jump;
  observation?: number;
}

/** The largest score first. `scale` is how much wider than 1 the scores of sound observations scatter. */
export function listSuspects(bench: Workbench, jumps: Jump[], scores: Float64Array, scale: number): Suspect[] {
  const { data, edits, options } = bench;
  const { station } = data.session.observations;
  const suspects = jumps.map((jump): Suspect => ({
    score: jump.score,
    timeDays: jump.timeDays,
    stations: [jump.station],
    jump,
  }));
  const limit = isOn(bench, 'outliers') ? scale * options.editing.outliers.threshold : Infinity;
  scores.forEach((score, i) => {
    if (edits.status[i] !== USED || !(Math.abs(score) > limit)) return;
    suspects.push({
      score: Math.abs(score),
      timeDays: data.timeDays[i],
      stations: [station[2 * i], station[2 * i + 1]],
      observation: i,
    });
  });
  return suspects.sort((a, b) => b.score - a.score);
}

function isEcho(suspect: Suspect, cause: Suspect): boolean {
  const apartDays = Math.abs(suspect.timeDays - cause.timeDays);
  if (apartDays > (cause.jump ? JUMP_ECHO_DAYS : OUTLIER_ECHO_DAYS)) return false;
  const sharesStation = suspect.stations.some((station) => cause.stations.includes(station));
  if (suspect.jump ?? cause.jump)
    return sharesStation || Boolean(suspect.jump && cause.jump) || suspect.score < NEAR_ECHO_FRACTION * cause.score;
  return (sharesStation || apartDays === 0) && suspect.score < NEAR_ECHO_FRACTION * cause.score;
}

/**
 * Acts on the suspects that no stronger one explains. Those at `unsettled` stations, whose breaks have changed since
 * the fit, wait; a station that gets a break joins them.
 */
export function convictSuspects(bench: Workbench, suspects: Suspect[], unsettled: Set<number>): void {
  const convicted: Suspect[] = [];
  for (const suspect of suspects) {
    if (suspect.score < FAR_ECHO_FRACTION * suspects[0].score) break;
    if (suspect.stations.some((station) => unsettled.has(station))) continue;
    if (!convicted.some((cause) => isEcho(suspect, cause))) convicted.push(suspect);
  }
  // Outliers that happen to agree look like a jump, so the worst of them go first.
  const topOutlier = suspects.find(({ jump }) => !jump)?.score ?? 0;
  for (const { jump, score } of convicted) {
    if (!jump || score < NEAR_ECHO_FRACTION * topOutlier) continue;
    addClockBreak(bench, jump);
    unsettled.add(jump.station);
  }
  for (const { observation, score } of convicted) if (observation !== undefined) markOutlier(bench, observation, score);
}
