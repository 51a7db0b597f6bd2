// Changes to normal equations that need no observations.
import type { NormalEquations, NormalParameter } from '../data/normal-equations.js';
import type { ReducedNormals } from '../estimation/filter/forward.js';
import { reduceNormals, selectNormals } from '../estimation/reduce-normals.js';
import { isSourceType, isStationType, POSITION_TYPES } from '../formats/sinex/index.js';
import type { Vector3 } from '../numerics/vector3.js';
import { clearParameters, determinedPart, indicesWhere, normalsOf, shiftNormals } from './normals.js';

const EMPTIED = 1e-10;

export type ParameterTest = (parameter: NormalParameter, index: number) => boolean;

export const withoutEstimate = ({ type, owner, epoch, apriori }: NormalParameter): NormalParameter => ({
  type,
  owner,
  epoch,
  apriori,
});

/** Holds parameters at their a priori values. The estimates of the others no longer hold, and are dropped. */
export function fixParameters(equations: NormalEquations, isFixed: ParameterTest): NormalEquations {
  const { parameters, loadingVector } = equations;
  const kept = indicesWhere(parameters, (parameter, index) => !isFixed(parameter, index));
  if (kept.length === parameters.length) return equations;
  const { matrix, vector } = selectNormals(normalsOf(equations), kept);
  return {
    ...equations,
    parameters: kept.map((index) => withoutEstimate(parameters[index])),
    matrix,
    vector,
    unknowns: equations.unknowns - (parameters.length - kept.length),
    loadingVector: loadingVector && Float64Array.from(kept, (index) => loadingVector[index]),
  };
}

/** Eliminates parameters and leaves their freedom in the others. Stations and sources go with their parameters. */
export function reduceParameters(equations: NormalEquations, isReduced: ParameterTest): NormalEquations {
  const { parameters, loadingVector } = equations;
  const kept = indicesWhere(parameters, (parameter, index) => !isReduced(parameter, index));
  if (kept.length === parameters.length) return equations;
  const normals = normalsOf(equations);
  const reduced = determinedPart(normals, indicesWhere(parameters, isReduced)).indices;
  const reduce = (right: Float64Array): ReducedNormals => {
    const result = reduceNormals({ ...normals, vector: right }, kept, reduced);
    // Reducing all sources leaves nothing of UT1 but rounding errors, which can be negative.
    const isEmptied = (index: number, k: number): boolean =>
      result.matrix[k * (result.size + 1)] < EMPTIED * normals.matrix[index * (normals.size + 1)];
    clearParameters(result, indicesWhere(kept, isEmptied));
    return result;
  };
  const { matrix, vector, squareSum } = reduce(normals.vector);
  const remains = (isKind: (type: string) => boolean, name: string): boolean => {
    const own = indicesWhere(parameters, ({ type, owner }) => owner === name && isKind(type));
    return own.length === 0 || own.some((index) => kept.includes(index));
  };
  return {
    ...equations,
    parameters: kept.map((index) => parameters[index]),
    matrix,
    vector,
    weightedSquareSum: squareSum,
    stations: equations.stations.filter(({ name }) => remains(isStationType, name)),
    sources: equations.sources.filter(({ iersName }) => remains(isSourceType, iersName)),
    loadingVector: loadingVector && reduce(loadingVector).vector,
  };
}

/** The stations' positions follow their a priori values. */
function withParameters(equations: NormalEquations, parameters: NormalParameter[]): NormalEquations {
  const stations = equations.stations.map((station) => {
    const along = (axis: number): number =>
      parameters.find(({ type, owner }) => type === POSITION_TYPES[axis] && owner === station.name)?.apriori ??
      station.positionM[axis];
    return { ...station, positionM: [along(0), along(1), along(2)] as Vector3 };
  });
  return { ...equations, parameters, stations };
}

/** New a priori values, or undefined to keep one. What the equations say about the totals does not change. */
export function changeApriori(
  equations: NormalEquations,
  valueOf: (parameter: NormalParameter, index: number) => number | undefined,
): NormalEquations {
  const parameters = equations.parameters.map((p, index) => ({ ...p, apriori: valueOf(p, index) ?? p.apriori }));
  const shift = parameters.map((p, index) => aprioriDifference(p, p.apriori, equations.parameters[index].apriori));
  const { vector, squareSum } = shiftNormals(normalsOf(equations), shift);
  return { ...withParameters(equations, parameters), vector, weightedSquareSum: squareSum };
}

/** Right ascensions on both sides of 0 h are close to each other. */
export function aprioriDifference({ type }: Pick<NormalParameter, 'type'>, to: number, from: number): number {
  const turns = type === 'RS_RA' ? Math.round((to - from) / (2 * Math.PI)) : 0;
  return to - from - 2 * Math.PI * turns;
}

/** The total of an old parameter in terms of the totals of new ones: constant + Σ factor · new[index]. */
export interface Substitution {
  terms: { index: number; factor: number }[];
  constant?: number;
}

/** The equations in other parameters: N' = CᵀNC and b' = Cᵀb, after moving to the a priori values they imply. */
export function substituteParameters(
  equations: NormalEquations,
  parameters: NormalParameter[],
  substitutions: Substitution[],
): NormalEquations {
  const shift = substitutions.map(({ terms, constant = 0 }, i) => {
    const implied = terms.reduce((sum, { index, factor }) => sum + factor * parameters[index].apriori, constant);
    return aprioriDifference(equations.parameters[i], implied, equations.parameters[i].apriori);
  });
  const old = shiftNormals(normalsOf(equations), shift);
  const size = parameters.length;
  const entries = substitutions.flatMap(({ terms }, from) => terms.map((term) => ({ from, ...term })));
  const gather = (vector: Float64Array): Float64Array => {
    const result = new Float64Array(size);
    for (const { from, index, factor } of entries) result[index] += factor * vector[from];
    return result;
  };
  const matrix = new Float64Array(size * size);
  for (const row of entries) {
    for (const column of entries) {
      matrix[row.index * size + column.index] +=
        row.factor * column.factor * old.matrix[row.from * old.size + column.from];
    }
  }
  return {
    ...withParameters(equations, parameters),
    matrix,
    vector: gather(old.vector),
    weightedSquareSum: old.squareSum,
    unknowns: equations.unknowns - old.size + new Set(entries.map(({ index }) => index)).size,
    loadingVector: equations.loadingVector && gather(equations.loadingVector),
  };
}
