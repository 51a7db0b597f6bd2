// The forward filter refers to its first scan, while a session's results hold at its middle.
import type { AprioriCorrections } from '../data/linearisation.js';
import type { ReducedNormals } from '../estimation/filter/forward.js';
import type { Fit } from '../estimation/fit.js';
import type { ParameterLayout } from '../estimation/parameter-layout.js';
import { selectNormals } from '../estimation/reduce-normals.js';
import type { SessionData } from '../estimation/session-data.js';
import { solveConstants } from '../estimation/solve-constants.js';

/** The constant of a quantity that wanders is its value at the start, and cannot be moved. */
export const canMoveEpoch = ({ stations, eop, sources }: ParameterLayout): boolean =>
  [...stations.flatMap(({ motion }) => motion), ...Object.values(eop), ...sources.flat()].every(
    ({ state }) => state < 0,
  );

export function movedCorrections({ eop, ...rest }: AprioriCorrections, days: number): AprioriCorrections {
  if (!eop) return rest;
  const xPoleMas = eop.xPoleMas + days * eop.xPoleRateMasPerDay;
  const yPoleMas = eop.yPoleMas + days * eop.yPoleRateMasPerDay;
  return { ...rest, eop: { ...eop, xPoleMas, yPoleMas, ut1MinusUtcMs: eop.ut1MinusUtcMs - days * eop.lodMs } };
}

/** Substitutes old offset = new offset − days · rate. */
function movedNormals(normals: ReducedNormals, { eop }: ParameterLayout, days: number): ReducedNormals {
  const { size } = normals;
  const [matrix, vector] = [normals.matrix.slice(), normals.vector.slice()];
  for (const { constant: offset } of Object.values(eop).filter(({ terms }) => terms === 2)) {
    const rate = offset + 1;
    for (let i = 0; i < size; i++) matrix[i * size + rate] -= days * matrix[i * size + offset];
    for (let i = 0; i < size; i++) matrix[rate * size + i] -= days * matrix[offset * size + i];
    vector[rate] -= days * vector[offset];
  }
  return { ...normals, matrix, vector };
}

export function movedFit(fit: Fit, data: SessionData, days: number): Fit {
  const trialNormals = movedNormals(fit.trialNormals, fit.layout, days);
  const normals = selectNormals(trialNormals, [...fit.constants.values.keys()]);
  return { ...fit, normals, trialNormals, ...solveConstants(normals, data, fit.layout, fit.datum.conditions) };
}
