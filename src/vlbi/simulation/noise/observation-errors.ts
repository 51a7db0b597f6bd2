import type { Session } from '../../data/session.js';
import type { ObservingPlan } from '../observing-plan.js';
import type { RandomStream } from '../random.js';
import type { SimulationOptions } from '../simulation-options.js';
import type { Truth } from '../truth.js';

/** Adds the noise, and states the errors. */
export function addWhiteNoise(
  { observations }: Session,
  plan: ObservingPlan,
  { whiteNoisePs, reportedSigmaPs, sessionSigmas }: SimulationOptions,
  random: RandomStream,
): void {
  for (let at = 0; at < observations.count; at++) {
    const ownPs = 1e12 * Math.hypot(plan.observations.sigmaS[at], plan.observations.ionosphereSigmaS[at] || 0);
    const noisePs = sessionSigmas && ownPs > 0 ? ownPs : whiteNoisePs;
    observations.delayS[at] += 1e-12 * noisePs * random.normal();
    observations.sigmaS[at] = 1e-12 * (reportedSigmaPs ?? Math.max(noisePs, 1));
  }
}

export function addOutliers(
  { observations }: Session,
  { fraction, minPs, maxPs }: SimulationOptions['outliers'],
  random: RandomStream,
): Truth['outliers'] {
  const outliers: Truth['outliers'] = [];
  for (let observation = 0; fraction > 0 && observation < observations.count; observation++) {
    if (random.uniform() >= fraction) continue;
    const sizePs = Math.sign(random.uniform() - 0.5) * (minPs + (maxPs - minPs) * random.uniform());
    observations.delayS[observation] += 1e-12 * sizePs;
    outliers.push({ observation: observation + 1, sizePs });
  }
  return outliers;
}

export function addBaselineClocks(
  { stations, observations }: Session,
  offsets: SimulationOptions['baselineClocks'],
): void {
  for (const { station1, station2, offsetPs } of offsets) {
    for (let at = 0; at < observations.count; at++) {
      const [from, to] = [stations[observations.station[2 * at]].name, stations[observations.station[2 * at + 1]].name];
      if (from === station1 && to === station2) observations.delayS[at] += 1e-12 * offsetPs;
      if (from === station2 && to === station1) observations.delayS[at] -= 1e-12 * offsetPs;
    }
  }
}
