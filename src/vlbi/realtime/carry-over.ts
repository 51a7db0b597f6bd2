import {
  type NamedParameters,
  placesOf,
  rearranged,
  rearrangedNormals,
  shiftedNormals,
} from '../adjustment/named-parameters.js';
import { initialCovariance } from '../estimation/filter/system.js';
import { SystemBuilder } from '../estimation/filter/system-builder.js';
import type { Knowledge } from '../estimation/fit.js';
import type { SignalAllocator } from '../estimation/signal-allocator.js';
import { innerProduct } from '../numerics/matrix.js';
import type { SettledFilter } from './live-state.js';

const NOTHING = new Float64Array(0);

const BEFORE_THE_START: SettledFilter = {
  constants: [],
  origins: NOTHING,
  states: [],
  normals: { size: 0, matrix: NOTHING, vector: NOTHING, squareSum: 0 },
  state: { time: 0, covariance: NOTHING, columns: NOTHING },
  rows: 0,
};

/** The states that the smoother pins at the reference epoch start at zero here, whenever they appear. */
function startCovariance({ processes, extraRows, stateCount }: SignalAllocator): Float64Array {
  const covariance = initialCovariance(processes);
  const pins = new SystemBuilder();
  for (const row of extraRows.splice(0)) row.fill(pins, 0);
  for (const state of pins.states.build().index) covariance[state * (stateCount + 1)] = 0;
  return covariance;
}

/** The settled filter in today's parameters: more of them, perhaps, and about another point of linearisation. */
export function carryOver(
  { constants, origins, states }: NamedParameters,
  allocator: SignalAllocator,
  settled = BEFORE_THE_START,
): Knowledge {
  const [constantAt, stateAt] = [placesOf(constants, settled.constants), placesOf(states, settled.states)];
  const shift = Float64Array.from(constantAt, (at, i) => (at < 0 ? 0 : origins[i] - settled.origins[at]));
  const [size, before] = [constants.length, settled.constants.length];

  const columns = rearranged(settled.state.columns, before + 1, stateAt, [...constantAt, before]);
  for (let at = 0; at < columns.length; at += size + 1) {
    columns[at + size] -= innerProduct(columns.subarray(at, at + size), shift);
  }
  const covariance = rearranged(settled.state.covariance, settled.states.length, stateAt, stateAt);
  const start = startCovariance(allocator);
  stateAt.forEach((at, i) => {
    if (at < 0) covariance.set(start.subarray(i * states.length, (i + 1) * states.length), i * states.length);
  });
  return {
    normals: shiftedNormals(rearrangedNormals(settled.normals, constantAt), shift),
    state: { time: settled.state.time, covariance, columns },
    rows: settled.rows,
  };
}
