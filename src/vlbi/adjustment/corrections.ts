import type { AprioriCorrections } from '../data/linearisation.js';
import type { Fit } from '../estimation/fit.js';
import type { Signal } from '../estimation/signal.js';
import { RAD_PER_MAS } from '../numerics/units.js';
import { add, ZERO_VECTOR } from '../numerics/vector3.js';
import { adjustedEop } from './eop-parameters.js';

// Adjustments beyond these leave the range in which the model is linear to a fraction of a millimetre.
const LINEAR_M = 1;
const LINEAR_MAS = 20;
const LINEAR_MS = 1.5;
const SIGNIFICANT_SIGMAS = 5;

type Solved = Pick<Fit, 'layout' | 'constants' | 'degreesOfFreedom'>;

export function isBeyondLinearRange({ layout, constants, degreesOfFreedom }: Solved): boolean {
  const scale = Math.sqrt(Math.max(1, constants.squareSum / Math.max(1, degreesOfFreedom)));
  const exceeds = (signals: Signal[], limit: number): boolean =>
    signals.some(({ terms, constant }) => {
      const size = terms > 0 ? Math.abs(constants.values[constant]) : 0;
      return size > limit && size > SIGNIFICANT_SIGMAS * scale * constants.sigma(constant);
    });
  const { ut1, ...angles } = layout.eop;
  return (
    exceeds(
      layout.stations.flatMap(({ position }) => position),
      LINEAR_M,
    ) ||
    exceeds([...Object.values(angles), ...layout.sources.flat()], LINEAR_MAS) ||
    exceeds([ut1], LINEAR_MS)
  );
}

/** The corrections so far plus a fit's adjustments: the point about which to linearise next. */
export function correctionsAfter(
  before: AprioriCorrections,
  { layout, constants: { values } }: Solved,
): AprioriCorrections {
  const of = ({ constant }: Signal): number => values[constant] ?? 0;
  return {
    stationsM: layout.stations.map(({ position: [x, y, z] }, k) =>
      add(before.stationsM?.[k] ?? ZERO_VECTOR, [of(x), of(y), of(z)]),
    ),
    sources: layout.sources.map(([ra, dec], k) => ({
      raRad: (before.sources?.[k].raRad ?? 0) + of(ra) * RAD_PER_MAS,
      decRad: (before.sources?.[k].decRad ?? 0) + of(dec) * RAD_PER_MAS,
    })),
    eop: adjustedEop(layout, values, before.eop),
  };
}
