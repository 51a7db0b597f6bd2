import { SECONDS_PER_DAY } from '../../numerics/units.js';
import type { RandomStream } from '../random.js';
import type { ClockOptions } from '../simulation-options.js';

/**
 * A clock's error in seconds at rising times: a random walk, of Allan variance Φ/τ, plus an integrated random walk,
 * of Allan variance Φτ/3. Each step is drawn from its exact distribution, whatever its length.
 */
export function simulateClock(timesS: ArrayLike<number>, options: ClockOptions, random: RandomStream): Float64Array {
  const tauS = 60 * options.allanIntervalMinutes;
  const allanVariance = options.allanDeviation ** 2;
  const phaseNoise = (1 - options.integratedShare) * allanVariance * tauS;
  const rateNoise = (3 * options.integratedShare * allanVariance) / tauS;

  let errorS = random.normal() * options.offsetNs * 1e-9;
  let rate = (random.normal() * options.rateNsPerDay * 1e-9) / SECONDS_PER_DAY;
  return Float64Array.from(timesS, (timeS, at) => {
    const stepS = at === 0 ? 0 : timeS - timesS[at - 1];
    const rateChange = random.normal() * Math.sqrt(rateNoise * stepS);
    const unexplainedS = random.normal() * Math.sqrt(phaseNoise * stepS + (rateNoise * stepS ** 3) / 12);
    errorS += (rate + rateChange / 2) * stepS + unexplainedS;
    rate += rateChange;
    return errorS;
  });
}
