// A bad cable reading or baseline offset can teach a young filter a wrong clock rate. It then rejects every scan that
// would correct the rate, and sees break after break. The way out is to forget the clock's polynomial.
import type { Warning } from '../data/diagnostics.js';
import { isoAt } from '../editing/workbench.js';
import type { Block } from './block.js';
import { FREE_CLOCK_M } from './live-clocks.js';
import type { LiveState, SettledFilter } from './live-state.js';
import type { FoundBreak } from './screening.js';

export const CLOCK_RESTARTED = 'clock-restarted';

const [RESTART_BREAKS, RESTART_WITHIN_DAYS] = [3, 2 / 24];
/** The noise is learnt from accepted observations only, so it has been too low as well. */
const RESTART_NOISE_FACTOR = 100;

/** Notes the breaks, and gives the stations that have had too many of late. */
export function unsteadyClocks({ stations }: LiveState, breaks: FoundBreak[]): number[] {
  const unsteady = new Set<number>();
  for (const { step } of breaks) {
    const { recentBreakDays = [] } = stations[step.station];
    const recent = [...recentBreakDays.filter((days) => step.timeDays - days < RESTART_WITHIN_DAYS), step.timeDays];
    stations[step.station].recentBreakDays = recent;
    if (recent.length >= RESTART_BREAKS) unsteady.add(step.station);
  }
  return [...unsteady];
}

/** Integrates a constant out of the normal equations and the states, so that its name is free for a new one. */
function forgetConstant({ normals, state }: SettledFilter, k: number, priorSigma: number): void {
  const { size, matrix, vector } = normals;
  const information = matrix[k * size + k] + priorSigma ** -2;
  const coupling = [...matrix.subarray(k * size, (k + 1) * size), vector[k]];
  const effect = state.columns.filter((_, at) => at % (size + 1) === k);
  effect.forEach((own, i) => {
    effect.forEach((other, j) => (state.covariance[i * effect.length + j] += (own * other) / information));
    coupling.forEach((entry, j) => (state.columns[i * (size + 1) + j] -= (own * entry) / information));
    state.columns[i * (size + 1) + k] = 0;
  });
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) matrix[i * size + j] -= (coupling[i] * coupling[j]) / information;
    vector[i] -= (coupling[i] * coupling[size]) / information;
  }
  normals.squareSum -= coupling[size] ** 2 / information;
  for (let i = 0; i < size; i++) matrix[i * size + k] = matrix[k * size + i] = 0;
  vector[k] = 0;
}

/** Call it right after the block has settled. The reference clock has no polynomial, so all others start anew for it. */
export function restartClock({ state, data, edits, options }: Block, station: number): Warning {
  const settled = state.settled!;
  for (const k of station === edits.referenceClock ? state.stations.keys() : [station]) {
    settled.constants.forEach((name, index) => {
      if (!name.startsWith(`clock ${data.stationNames[k]} `)) return;
      forgetConstant(settled, index, FREE_CLOCK_M);
      settled.rows--;
    });
    state.stations[k].observationsSettled = 0;
  }
  state.stations[station].recentBreakDays = [];
  if (options.parameters.clock.estimateNoise)
    state.stations[station].noise!.processes.clock.psd *= RESTART_NOISE_FACTOR;
  const epoch = isoAt(data, data.timeDays[data.timeDays.length - 1]);
  const message = `The clock of ${data.stationNames[station]} had ${RESTART_BREAKS} breaks in short order, and is estimated anew from ${epoch}. Such breaks often come from a bad cable calibration or a baseline offset.`;
  return { code: CLOCK_RESTARTED, message };
}
