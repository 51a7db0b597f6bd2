import { InputError } from '../data/diagnostics.js';
import { type Condition, ConstrainedSolution } from '../estimation/constrained-solution.js';
import { runFilter } from '../estimation/filter/filter.js';
import type { Smoothed } from '../estimation/filter/smoother.js';
import type { SystemBuilder } from '../estimation/filter/system-builder.js';
import { SingularMatrixError } from '../numerics/cholesky.js';
import type { Vector3 } from '../numerics/vector3.js';
import type { SiteModel } from './site-model.js';

export const EARTH_AXES: Vector3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export interface SitesSolution {
  constants: ConstrainedSolution;
  smoothed: Smoothed;
  /** The filter's epochs. */
  times: Float64Array;
  rowsUsed: number;
}

/** Three rows for one input position, with its variances alone. An outlier still gets its residuals. */
export function addCoordinates(builder: SystemBuilder, model: SiteModel, track: number, epoch: number): void {
  const { mjd, offsetM, varianceM2, used } = model.tracks[track];
  for (let axis = 0, at = 3 * epoch; axis < 3; axis++, at++) {
    model.addPosition(builder, track, mjd[epoch], EARTH_AXES[axis]);
    builder.endRow(mjd[epoch], offsetM[at], used[epoch] ? varianceM2[at] : Infinity);
  }
}

/** Filters and smooths the rows of models that lie one after another in the state. */
export function solveSites(models: SiteModel[], builder: SystemBuilder, conditions: Condition[] = []): SitesSolution {
  const system = builder.build(
    models.flatMap((model) => model.processes),
    models[models.length - 1].end.constant,
  );
  try {
    return runFilter(system, (run) => {
      const { normals, rowsUsed } = run.forward();
      const held = models.flatMap((model) => model.velocityConditions());
      const constants = new ConstrainedSolution(normals, [...held, ...conditions]);
      return { constants, smoothed: run.smooth(constants), times: system.times, rowsUsed };
    });
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    const [{ name }] = models.find((model) => error.index < model.end.constant)!.tracks;
    throw new InputError('undetermined-motion', `${name} has too few positions for its breaks and seasonal signals.`);
  }
}
