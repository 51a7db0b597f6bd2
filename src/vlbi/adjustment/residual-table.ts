import type { ResidualTable } from '../data/solution.js';
import { USED } from '../estimation/edits.js';
import type { SessionData } from '../estimation/session-data.js';
import { PS_PER_M, RAD_PER_DEG } from '../numerics/units.js';
import { toMjd } from '../time/epoch.js';

export function residualTable(
  { session, linearisation, stationNames, source }: SessionData,
  status: Uint8Array,
  residualM: Float64Array,
  varianceM2: Float64Array,
  includeModelTerms: boolean,
): ResidualTable {
  const degrees = (angleRad: number): number => angleRad / RAD_PER_DEG;
  const terms = Object.entries(includeModelTerms ? linearisation.termsS : {});
  return {
    stationNames,
    sourceNames: session.sources.map(({ name }) => name),
    mjd: new Float64Array(session.observations.scan).map((scan) => toMjd(session.scans[scan].epoch)),
    station: session.observations.station,
    source,
    status,
    residualPs: residualM.map((residual) => residual * PS_PER_M),
    sigmaPs: varianceM2.map((variance) => Math.sqrt(variance) * PS_PER_M),
    elevationDeg: linearisation.sight.elevationRad.map(degrees),
    azimuthDeg: linearisation.sight.azimuthRad.map((angleRad) => (degrees(angleRad) + 360) % 360),
    ...(includeModelTerms && {
      termsPs: Object.fromEntries(terms.map(([name, termS]) => [name, termS.map((s) => s * 1e12)])),
    }),
  };
}

export interface ResidualSummary {
  observationsUsed: number;
  wrmsPs: number;
}

/** The used observations' count and weighted RMS in each group; `groupOf` takes an end of an observation. */
export function summariseResiduals(
  { status, residualPs, sigmaPs }: ResidualTable,
  groupOf: (end: number) => number | undefined,
): Map<number, ResidualSummary> {
  const sums = new Map<number, { count: number; squares: number; weights: number }>();
  for (let end = 0; end < 2 * status.length; end++) {
    const i = end >> 1;
    const group = status[i] === USED ? groupOf(end) : undefined;
    if (group === undefined) continue;
    let sum = sums.get(group);
    if (!sum) sums.set(group, (sum = { count: 0, squares: 0, weights: 0 }));
    sum.count++;
    sum.squares += (residualPs[i] / sigmaPs[i]) ** 2;
    sum.weights += sigmaPs[i] ** -2;
  }
  return new Map(
    [...sums].map(([group, { count, squares, weights }]) => [
      group,
      { observationsUsed: count, wrmsPs: Math.sqrt(squares / weights) },
    ]),
  );
}
