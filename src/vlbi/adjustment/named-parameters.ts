// Names by which the parameters of one fit are found again in another, whose network or linearisation differs.
import type { Edits } from '../estimation/edits.js';
import type { ReducedNormals } from '../estimation/filter/forward.js';
import { EOP_NAMES, type ParameterLayout } from '../estimation/parameter-layout.js';
import { baselineName, type SessionData } from '../estimation/session-data.js';
import type { Signal } from '../estimation/signal.js';
import { innerProduct, multiplyVector } from '../numerics/matrix.js';
import { RAD_PER_MAS } from '../numerics/units.js';
import { EOP_PARAMETERS } from './eop-parameters.js';

export interface NamedParameters {
  constants: string[];
  /** Per constant, how much of it is already taken out of the observations. */
  origins: Float64Array;
  states: string[];
}

export function nameParameters(data: SessionData, edits: Edits, layout: ParameterLayout): NamedParameters {
  const { corrections, stationNames } = data;
  const named: NamedParameters = {
    constants: [],
    origins: new Float64Array(layout.allocator.priorSigma.length),
    states: [],
  };
  const nameConstant = (index: number, name: string, origin = 0): void => {
    named.constants[index] = name;
    named.origins[index] = origin;
  };
  const nameSignal = (signal: Signal, name: string, origins: (number | undefined)[] = []): void => {
    for (let k = 0; k < signal.terms; k++) nameConstant(signal.constant + k, `${name} ${k}`, origins[k]);
    for (let k = 0; k < signal.stateCount; k++) named.states[signal.state + k] = `${name} ${k}`;
  };

  layout.stations.forEach((signals, k) => {
    const station = stationNames[k];
    nameSignal(signals.clock, `clock ${station}`, edits.clockPolynomialsM[k]);
    for (const name of ['zwd', 'gradientNorth', 'gradientEast'] as const)
      nameSignal(signals[name], `${name} ${station}`);
    for (let axis = 0; axis < 3; axis++) {
      nameSignal(signals.position[axis], `position ${station} ${axis}`, [corrections.stationsM?.[k][axis]]);
      nameSignal(signals.motion[axis], `motion ${station} ${axis}`);
    }
  });
  for (const name of EOP_NAMES) {
    const terms = EOP_PARAMETERS.filter(({ signal }) => signal === name);
    nameSignal(
      layout.eop[name],
      name,
      terms.map(({ field, sign }) => sign * (corrections.eop?.[field] ?? 0)),
    );
  }
  layout.sources.forEach(([ra, dec], k) => {
    const { raRad = 0, decRad = 0 } = corrections.sources?.[k] ?? {};
    nameSignal(ra, `ra ${data.session.sources[k].name}`, [raRad / RAD_PER_MAS]);
    nameSignal(dec, `dec ${data.session.sources[k].name}`, [decRad / RAD_PER_MAS]);
  });
  for (const [key, index] of layout.baselineClocks) {
    nameConstant(index, `baseline ${baselineName(data, key)}`, edits.baselineClocksM.get(key));
  }
  edits.clockBreaks.forEach(({ sizeM }, k) => nameConstant(layout.clockBreaks[k], `break ${k}`, sizeM));
  data.externalZwd.forEach(({ station }, k) => {
    const rank = data.externalZwd.slice(0, k).filter((other) => other.station === station).length;
    if (layout.zwdBiases[k] >= 0) nameConstant(layout.zwdBiases[k], `bias ${stationNames[station]} ${rank}`);
  });
  return named;
}

/** Per name, its place among `others`, or −1. */
export function placesOf(names: string[], others: string[]): number[] {
  const places = new Map(others.map((name, index) => [name, index]));
  return names.map((name) => places.get(name) ?? -1);
}

/** A matrix with the given rows and columns of another; −1 gives zeros. */
export function rearranged(matrix: Float64Array, width: number, rows: number[], columns: number[]): Float64Array {
  const result = new Float64Array(rows.length * columns.length);
  rows.forEach((row, i) => {
    if (row < 0) return;
    for (let j = 0; j < columns.length; j++) {
      if (columns[j] >= 0) result[i * columns.length + j] = matrix[row * width + columns[j]];
    }
  });
  return result;
}

export const rearrangedNormals = (
  { size, matrix, vector, squareSum }: ReducedNormals,
  places: number[],
): ReducedNormals => ({
  size: places.length,
  matrix: rearranged(matrix, size, places, places),
  vector: rearranged(vector, size, [0], places),
  squareSum,
});

/** The equations for β − shift. */
export function shiftedNormals(normals: ReducedNormals, shift: Float64Array): ReducedNormals {
  const moved = multiplyVector(normals.matrix, shift);
  return {
    ...normals,
    vector: normals.vector.map((entry, i) => entry - moved[i]),
    squareSum: normals.squareSum - 2 * innerProduct(shift, normals.vector) + innerProduct(shift, moved),
  };
}
