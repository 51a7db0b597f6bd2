import { withKernelMemory } from '../../numerics/wasm.js';
import { filterForward, type ForwardResult } from './forward.js';
import { Gains } from './gains.js';
import { type ConstantsEstimate, smooth, type Smoothed } from './smoother.js';
import type { StateSpaceSystem } from './system.js';

export interface FilterRun {
  /** The datum-free normal equations of the constants, and the state at the last epoch. */
  forward(): ForwardResult;
  smooth(constants: ConstantsEstimate): Smoothed;
  /** The smoother's residuals alone, at a fraction of the cost. */
  residuals(constants: Float64Array): Float64Array;
}

/**
 * The augmented Kalman filter and smoother. The gains are computed once and serve every pass that `work` asks for;
 * they are freed when it returns. Memory is 8 bytes × rows × (states + 32), whatever the number of constants.
 */
export function runFilter<T>(system: StateSpaceSystem, work: (run: FilterRun) => T): T {
  return withKernelMemory(() => {
    const gains = Gains.of(system);
    return work({
      forward: () => filterForward(gains),
      smooth: (constants) => smooth(gains, constants, true),
      residuals: (values) => smooth(gains, { values }, false).residual,
    });
  });
}
