import { RAD_PER_MAS, SPEED_OF_LIGHT_M_PER_S as C } from '../numerics/units.js';
import { type Edits, USED } from './edits.js';
import type { StateSpaceSystem } from './filter/system.js';
import { SystemBuilder } from './filter/system-builder.js';
import type { ParameterLayout } from './parameter-layout.js';
import { baselineOf, type SessionData } from './session-data.js';
import type { ExtraRow } from './signal.js';

const M_PER_MAS = C * RAD_PER_MAS;
const M_PER_MS = C / 1000;
const USUAL_STATE_ENTRIES = 8;
const USUAL_CONSTANT_ENTRIES = 24;

/** Further constants that are only tested, not solved for. They are numbered after those of the layout. */
export interface TrialColumns {
  count: number;
  fill(observation: number, add: (column: number, value: number) => void): void;
}

export interface SystemRequest {
  misfitM: Float64Array;
  varianceM2: Float64Array;
  /** Which of the observations that are left out get a predicted residual. */
  predicts(status: number): boolean;
  extraRows: ExtraRow[];
  trialColumns?: TrialColumns;
}

export interface SessionSystem {
  system: StateSpaceSystem;
  /** Per observation, or −1. */
  rowOf: Int32Array;
  /** In the order of the request. */
  extraRowOf: Int32Array;
}

function addStation(row: SystemBuilder, data: SessionData, layout: ParameterLayout, end: number): void {
  const { sight, partials } = data.linearisation;
  const signals = layout.stations[data.session.observations.station[end]];
  const observation = end >> 1;
  const timeDays = data.timeDays[observation];
  const sign = end & 1 ? 1 : -1;
  signals.clock.addTo(row, timeDays, sign);
  signals.zwd.addTo(row, timeDays, sign * sight.wetMapping[end]);
  const gradientMapping = sign * sight.gradientMapping[end];
  signals.gradientNorth.addTo(row, timeDays, gradientMapping * Math.cos(sight.azimuthRad[end]));
  signals.gradientEast.addTo(row, timeDays, gradientMapping * Math.sin(sight.azimuthRad[end]));
  const { position } = partials;
  for (let axis = 0, at = 3 * observation; axis < 3; axis++) {
    signals.position[axis].addTo(row, timeDays, sign * C * position[at + axis]);
    if (!signals.motion[axis].estimated) continue;
    const [x, y, z] = signals.axes[axis];
    signals.motion[axis].addTo(
      row,
      timeDays,
      sign * C * (x * position[at] + y * position[at + 1] + z * position[at + 2]),
    );
  }
}

/** Adds the partial derivatives of an observation, in metres per unit, to the row being built. */
export function addPartials(row: SystemBuilder, data: SessionData, layout: ParameterLayout, observation: number): void {
  const { partials } = data.linearisation;
  const { station } = data.session.observations;
  const { eop } = layout;
  const timeDays = data.timeDays[observation];
  addStation(row, data, layout, 2 * observation);
  addStation(row, data, layout, 2 * observation + 1);
  eop.xPole.addTo(row, timeDays, M_PER_MAS * partials.xPole[observation]);
  eop.yPole.addTo(row, timeDays, M_PER_MAS * partials.yPole[observation]);
  eop.ut1.addTo(row, timeDays, M_PER_MS * partials.ut1[observation]);
  eop.dX.addTo(row, timeDays, M_PER_MAS * partials.dX[observation]);
  eop.dY.addTo(row, timeDays, M_PER_MAS * partials.dY[observation]);
  const source = layout.sources[data.source[observation]];
  source[0].addTo(row, timeDays, M_PER_MAS * partials.ra[observation]);
  source[1].addTo(row, timeDays, M_PER_MAS * partials.dec[observation]);
  const offset = layout.baselineClocks.get(baselineOf(data, observation));
  if (offset !== undefined) row.constants.add(offset, station[2 * observation] < station[2 * observation + 1] ? 1 : -1);
}

/** Merges the observations and the extra rows in order of time. */
export function buildSessionSystem(
  data: SessionData,
  { status }: Edits,
  layout: ParameterLayout,
  { misfitM, varianceM2, predicts, extraRows, trialColumns }: SystemRequest,
): SessionSystem {
  const builder = new SystemBuilder(
    USUAL_STATE_ENTRIES * status.length + 2 * extraRows.length,
    USUAL_CONSTANT_ENTRIES * status.length + 2 * extraRows.length,
  );
  const constantCount = layout.allocator.priorSigma.length;
  const addTrial = (column: number, value: number): void => builder.constants.add(constantCount + column, value);
  const rowOf = new Int32Array(status.length).fill(-1);
  const extraRowOf = new Int32Array(extraRows.length);
  const waiting = extraRows.map((_, k) => k).sort((a, b) => extraRows[b].timeDays - extraRows[a].timeDays);
  const addExtraRowsUpTo = (limitDays: number): void => {
    while (waiting.length > 0 && extraRows[waiting[waiting.length - 1]].timeDays <= limitDays) {
      const index = waiting.pop()!;
      const extra = extraRows[index];
      extra.fill(builder, extra.timeDays);
      extraRowOf[index] = builder.endRow(extra.timeDays, extra.observed, extra.variance);
    }
  };

  for (const i of data.order) {
    const used = status[i] === USED;
    if (!used && !(predicts(status[i]) && Number.isFinite(misfitM[i]))) continue;
    addExtraRowsUpTo(data.timeDays[i]);
    addPartials(builder, data, layout, i);
    if (used) trialColumns?.fill(i, addTrial);
    rowOf[i] = builder.endRow(data.timeDays[i], misfitM[i], used ? varianceM2[i] : Infinity);
  }
  addExtraRowsUpTo(Infinity);
  const system = builder.build(layout.allocator.processes, constantCount + (trialColumns?.count ?? 0));
  return { system, rowOf, extraRowOf };
}
