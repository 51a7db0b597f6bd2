import { RAD_PER_MAS } from '../numerics/units.js';
import { cross, rotate, subtract, unit, type Vector3 } from '../numerics/vector3.js';
import type { Condition } from './constrained-solution.js';
import {
  type DatumSource,
  type DatumStation,
  noNetDeclinationShift,
  noNetRotation,
  noNetSourceRotation,
  noNetTranslation,
} from './datum.js';
import type { Edits } from './edits.js';
import type { EstimationOptions } from './options/estimation-options.js';
import type { ParameterLayout } from './parameter-layout.js';
import type { SessionData } from './session-data.js';
import type { ExtraRow, Signal } from './signal.js';

const EPOCH_DATUM_SIGMA_M = 0.01;
const EPOCH_DATUM_SIGMA_MAS = 1;
const FEWEST_FOR_ORIENTATION = 3;

export interface SessionDatum {
  /** On the constants. */
  conditions: Condition[];
  /** Those of them that are on the stations. */
  terrestrial: Condition[];
  /** The same conditions on the stochastic positions, at every epoch. */
  epochRows: ExtraRow[];
  stations: number[];
  sources: number[];
}

type Imposed = Pick<SessionDatum, 'conditions' | 'epochRows'>;

/** Conditions are first written on these slots: three per station, or two per source. */
interface Slot {
  constant: number;
  /** What the linearisation has already added. */
  correction: number;
  states: [Signal, number][];
}

function resolve(data: SessionData, drafts: Condition[], slots: Slot[], sigma: number): Imposed {
  const conditions = drafts.map(({ indices, coefficients }) => ({
    indices: indices.map((slot) => slots[slot].constant),
    coefficients,
    value: -indices.reduce((sum, slot, k) => sum + coefficients[k] * slots[slot].correction, 0),
  }));
  const epochRows = drafts.flatMap(({ indices, coefficients }): ExtraRow[] => {
    const terms = indices.flatMap((slot, k) =>
      slots[slot].states
        .filter(([signal]) => signal.state >= 0)
        .map(([signal, share]) => ({ signal, weight: share * coefficients[k] })),
    );
    if (terms.length === 0) return [];
    const fill: ExtraRow['fill'] = (row, timeDays) =>
      terms.forEach(({ signal, weight }) => signal.addStateTo(row, timeDays, weight));
    return [...new Set(data.timeDays)].map((timeDays) => ({ timeDays, fill, observed: 0, variance: sigma ** 2 }));
  });
  return { conditions, epochRows };
}

/** The one rotation that two fixed stations leave open. */
function noRotationAbout([from, to]: Vector3[], stations: DatumStation[]): Condition {
  const axis = unit(subtract(to, from));
  return {
    indices: stations.flatMap(({ indices }) => indices),
    coefficients: stations.flatMap(({ positionM }) => unit(cross(axis, subtract(positionM, from)))),
  };
}

function terrestrialDatum(data: SessionData, edits: Edits, layout: ParameterLayout): Imposed & { stations: number[] } {
  const positionOf = (station: number): Vector3 => data.linearisation.stations[station].positionM;
  const observed = layout.stations.flatMap((signals, k) => (signals.observed ? [k] : []));
  const free = observed.filter((k) => layout.stations[k].position[0].estimated);
  const fixed = observed.filter((k) => !free.includes(k));
  if (free.length === 0 || fixed.length >= FEWEST_FOR_ORIENTATION)
    return { conditions: [], epochRows: [], stations: fixed };

  const chosen = free.filter((k) => edits.inDatum[k]);
  const translating = chosen.length > 0 ? chosen : free;
  const rotating = chosen.length + fixed.length >= FEWEST_FOR_ORIENTATION ? chosen : free;
  const asDatum = (k: number): DatumStation => ({ positionM: positionOf(k), indices: [3 * k, 3 * k + 1, 3 * k + 2] });
  const drafts = fixed.length === 0 ? noNetTranslation(translating.map(asDatum)) : [];
  // Fixed Earth orientation orients the network already.
  if (layout.eop.xPole.estimated || layout.eop.ut1.estimated) {
    const members = rotating.map(asDatum);
    drafts.push(...(fixed.length === 2 ? [noRotationAbout(fixed.map(positionOf), members)] : noNetRotation(members)));
  }
  const slots = layout.stations.flatMap(({ position, motion, axes }, k) =>
    position.map(({ constant }, axis): Slot => {
      const shares = rotate(axes, [+(axis === 0), +(axis === 1), +(axis === 2)]);
      const correction = data.corrections.stationsM?.[k][axis] ?? 0;
      return { constant, correction, states: motion.map((signal, local) => [signal, shares[local]]) };
    }),
  );
  return { ...resolve(data, drafts, slots, EPOCH_DATUM_SIGMA_M), stations: fixed.length > 0 ? fixed : translating };
}

function celestialDatum(
  data: SessionData,
  layout: ParameterLayout,
  { datum, parameters }: EstimationOptions,
): Imposed & { sources: number[] } {
  const { sources } = data.linearisation;
  const free = sources.flatMap((_, k) => (layout.sources[k][0].estimated ? [k] : []));
  const named = (k: number): boolean =>
    datum.sources!.includes(sources[k].name) || datum.sources!.includes(sources[k].iersName);
  let chosen = free.filter((k) => (datum.sources ? named(k) : sources[k].defining));
  if (!datum.sources) {
    const observed = new Set(data.source);
    const held = sources.filter(({ inFrame }, k) => inFrame && observed.has(k) && !layout.sources[k][0].estimated);
    if (parameters.sources.select !== 'all' && held.length >= FEWEST_FOR_ORIENTATION) chosen = [];
    else if (chosen.length < FEWEST_FOR_ORIENTATION) chosen = free;
  }
  if (chosen.length < FEWEST_FOR_ORIENTATION) return { conditions: [], epochRows: [], sources: [] };

  const members = chosen.map((k): DatumSource => ({ ...sources[k], indices: [2 * k, 2 * k + 1] }));
  const drafts = [...noNetSourceRotation(members), ...(datum.declinationShift ? [noNetDeclinationShift(members)] : [])];
  const slots = layout.sources.flatMap((signals, k) =>
    signals.map((signal, axis): Slot => {
      const correctionRad = data.corrections.sources?.[k][axis === 0 ? 'raRad' : 'decRad'] ?? 0;
      return { constant: signal.constant, correction: correctionRad / RAD_PER_MAS, states: [[signal, 1]] };
    }),
  );
  return { ...resolve(data, drafts, slots, EPOCH_DATUM_SIGMA_MAS), sources: chosen };
}

/** No net translation and rotation of the datum stations, and no net rotation of the datum sources. Scale is free. */
export function sessionDatum(
  data: SessionData,
  edits: Edits,
  layout: ParameterLayout,
  options: EstimationOptions,
): SessionDatum {
  const earth = terrestrialDatum(data, edits, layout);
  const sky = celestialDatum(data, layout, options);
  return {
    conditions: [...earth.conditions, ...sky.conditions],
    terrestrial: earth.conditions,
    epochRows: [...earth.epochRows, ...sky.epochRows],
    stations: earth.stations,
    sources: sky.sources,
  };
}
