import type { Geodetic } from '../data/geodesy.js';
import type { GlobalGrid } from '../data/model-inputs.js';
import { RAD_PER_DEG } from '../numerics/units.js';

export interface WeightedNode {
  weight: number;
  values: Float64Array;
}

/** The four nodes around a place, with bilinear weights. Poleward of the outermost row, that row holds. */
export function surroundingNodes(grid: GlobalGrid, { latitudeRad, longitudeRad }: Geodetic): WeightedNode[] {
  const rowsSouth = (grid.firstLatitudeDeg - latitudeRad / RAD_PER_DEG) / grid.latitudeStepDeg;
  const row = Math.min(grid.rows - 1, Math.max(0, rowsSouth));
  const column = ((longitudeRad / RAD_PER_DEG - grid.firstLongitudeDeg + 720) % 360) / grid.longitudeStepDeg;
  return [0, 1].flatMap((down) =>
    [0, 1].map((right) => ({
      weight: (down ? row % 1 : 1 - (row % 1)) * (right ? column % 1 : 1 - (column % 1)),
      values: grid.node(Math.min(grid.rows - 1, Math.floor(row) + down), (Math.floor(column) + right) % grid.columns),
    })),
  );
}

export const blendNodes = (nodes: WeightedNode[]): Float64Array =>
  nodes[0].values.map((_, i) => nodes.reduce((sum, { weight, values }) => sum + weight * values[i], 0));
