import type { SessionApriori } from '../apriori/resolved.js';
import type { EopValues } from '../data/linearisation.js';
import { type EarthOrientation, interpolateEop } from '../earth/daily-eop.js';
import { RAD_PER_MAS } from '../numerics/units.js';
import { type Epoch, toMjd } from '../time/epoch.js';
import { taiMinusUtcS } from '../time/leap-seconds.js';
import type { ModelOptions } from './model-options.js';

/** Daily Earth orientation at an MJD in UTC. */
export type EopModel = (utcMjd: number) => EarthOrientation;

function tabulatedEop({ eop, leapSeconds }: SessionApriori, options: ModelOptions, referenceEpoch: Epoch): EopModel {
  if (eop) {
    const rows = options.eopInterpolation === 'linear' ? 2 : 4;
    return interpolateEop(eop, { rows, zonalTides: options.zonalTides });
  }
  // UT1 equals UTC at the reference epoch, and runs on smoothly through any leap second.
  const ut1MinusTaiS = -taiMinusUtcS(referenceEpoch.mjd, leapSeconds);
  return () => ({ xPoleRad: 0, yPoleRad: 0, ut1MinusTaiS, dXRad: 0, dYRad: 0 });
}

/** The daily values with their corrections. */
export function aprioriEop(
  apriori: SessionApriori,
  options: ModelOptions,
  referenceEpoch: Epoch,
  correction?: EopValues,
): EopModel {
  const tabulated = tabulatedEop(apriori, options, referenceEpoch);
  const { celestialPoleOffsets } = options;
  return (utcMjd) => {
    const eop = tabulated(utcMjd);
    if (!celestialPoleOffsets) eop.dXRad = eop.dYRad = 0;
    if (correction) {
      const days = utcMjd - toMjd(referenceEpoch);
      eop.xPoleRad += (correction.xPoleMas + correction.xPoleRateMasPerDay * days) * RAD_PER_MAS;
      eop.yPoleRad += (correction.yPoleMas + correction.yPoleRateMasPerDay * days) * RAD_PER_MAS;
      eop.ut1MinusTaiS += (correction.ut1MinusUtcMs - correction.lodMs * days) / 1000;
      eop.dXRad += correction.dXMas * RAD_PER_MAS;
      eop.dYRad += correction.dYMas * RAD_PER_MAS;
    }
    return eop;
  };
}

/** A power of two, so that it adds to a date without rounding. */
const RATE_HALF_SPAN_DAYS = 2 ** -7;

export function eopValuesAt(model: EopModel, leapSeconds: SessionApriori['leapSeconds'], epoch: Epoch): EopValues {
  const [before, now, after] = [-1, 0, 1].map((side) => model(toMjd(epoch) + side * RATE_HALF_SPAN_DAYS));
  const perDay = (key: keyof EarthOrientation): number => (after[key] - before[key]) / (2 * RATE_HALF_SPAN_DAYS);
  return {
    xPoleMas: now.xPoleRad / RAD_PER_MAS,
    yPoleMas: now.yPoleRad / RAD_PER_MAS,
    ut1MinusUtcMs: 1000 * (now.ut1MinusTaiS + taiMinusUtcS(epoch.mjd, leapSeconds)),
    dXMas: now.dXRad / RAD_PER_MAS,
    dYMas: now.dYRad / RAD_PER_MAS,
    xPoleRateMasPerDay: perDay('xPoleRad') / RAD_PER_MAS,
    yPoleRateMasPerDay: perDay('yPoleRad') / RAD_PER_MAS,
    lodMs: 0 - 1000 * perDay('ut1MinusTaiS'),
  };
}
