// Without a first solution, the filter has to find clocks of any size as it goes.
import type { Fit } from '../estimation/fit.js';
import type { ParameterLayout } from '../estimation/parameter-layout.js';
import type { SessionData } from '../estimation/session-data.js';
import { polynomial } from '../numerics/interpolation.js';

/** As loose as the digits allow, so that a clock comes out in one step and no test feels its prior. */
export const FREE_CLOCK_M = 1e4;
/** A larger clock left in the observations costs the normal equations digits. */
const LARGE_CLOCK_M = 3;

const spanOf = ({ timeDays }: SessionData): [number, number] => [timeDays[0], timeDays[timeDays.length - 1]];

export function freeClocks(
  data: SessionData,
  { stations, clockBreaks, allocator: { priorSigma } }: ParameterLayout,
): void {
  const days = Math.max(1, spanOf(data)[1]);
  for (const { clock } of stations) {
    for (let k = 0; k < clock.terms; k++) priorSigma[clock.constant + k] = FREE_CLOCK_M / days ** k;
  }
  for (const index of clockBreaks) priorSigma[index] = FREE_CLOCK_M;
}

/** A young clock's coefficients are wild, so it is their sum within the block that counts. */
export function hasLargeClocks(data: SessionData, { layout, constants: { values } }: Fit): boolean {
  const [first, last] = spanOf(data);
  const steps = [...layout.clockBreaks, ...layout.baselineClocks.values()];
  return (
    steps.some((index) => Math.abs(values[index]) > LARGE_CLOCK_M) ||
    layout.stations.some(({ clock: { constant, terms } }) => {
      const coefficients = Array.from({ length: terms }, (_, k) => values[constant + k]);
      const strained = coefficients.some((value, k) => Math.abs(value) > layout.allocator.priorSigma[constant + k]);
      return strained || [first, last].some((time) => Math.abs(polynomial(coefficients, time)) > LARGE_CLOCK_M);
    })
  );
}
