import type { Warning } from '../data/diagnostics.js';
import { listNames } from '../data/name-list.js';
import type { NormalEquations, NormalParameter, NormalSource } from '../data/normal-equations.js';
import type { Condition } from '../estimation/constrained-solution.js';
import { type DatumSource, noNetRotation, noNetSourceRotation, noNetTranslation } from '../estimation/datum.js';
import type { DatumStation } from '../estimation/datum.js';
import { isStationType, POSITION_TYPES, SOURCE_TYPES } from '../formats/sinex/index.js';
import { describeParameter, normalsOf, solveHolding } from './normals.js';
import { reduceParameters } from './transform.js';

/** A common motion is free if the data resist it with less than this part of their weight on single stations. */
const FREE_MOTION = 1e-6;
/** About 200 mas, as in Calc/Solve: it only keeps a source with one or two observations from being singular. */
export const LOOSE_SOURCE_SIGMA_RAD = 1e-6;

const WELL_OBSERVED = 4;

export interface DatumChoice {
  /** By default those that the equations mark, or all if fewer than three are. */
  stations?: string[];
  /** IERS names. By default the defining sources. */
  sources?: string[];
}

function indicesOf(parameters: NormalParameter[], types: readonly string[], name: string): number[] | undefined {
  const indices = types.map((wanted) => parameters.findIndex(({ type, owner }) => type === wanted && owner === name));
  return indices.includes(-1) ? undefined : indices;
}

function estimatedStations({ stations, parameters }: NormalEquations): (DatumStation & { name: string })[] {
  return stations.flatMap(({ name, positionM }) => {
    const found = indicesOf(parameters, POSITION_TYPES, name);
    return found ? { name, positionM, indices: [found[0], found[1], found[2]] as const } : [];
  });
}

const rigidMotions = (stations: DatumStation[]): Condition[] => [
  ...noNetTranslation(stations),
  ...noNetRotation(stations),
];

/** Which of the three translations and three rotations the data leave free, given those before them. */
function freeMotions(equations: NormalEquations): boolean[] {
  const reduced = reduceParameters(equations, ({ type }) => !isStationType(type));
  const { matrix, size } = normalsOf(reduced);
  const motions = rigidMotions(estimatedStations(reduced));
  const { indices } = motions[0];
  const product = (a: Condition, b: Condition, diagonalOnly: boolean): number =>
    indices.reduce((sum, row, i) => {
      const terms = indices.map((column, j) =>
        diagonalOnly && i !== j ? 0 : matrix[row * size + column] * b.coefficients[j],
      );
      return sum + a.coefficients[i] * terms.reduce((x, y) => x + y);
    }, 0);
  const resistance = motions.map((a) => motions.map((b) => product(a, b, false)));
  return motions.map((motion, k) => {
    const pivot = resistance[k][k];
    if (pivot <= FREE_MOTION * product(motion, motion, true)) return true;
    for (let i = k + 1; i < motions.length; i++) {
      for (let j = k + 1; j < motions.length; j++) resistance[i][j] -= (resistance[i][k] * resistance[k][j]) / pivot;
    }
    return false;
  });
}

function stationConditions(equations: NormalEquations, names: string[] | undefined): Condition[] {
  const estimated = estimatedStations(equations);
  if (estimated.length === 0) return [];
  const marked = names ?? equations.stations.filter(({ inDatum }) => inDatum).map(({ name }) => name);
  const chosen = estimated.filter(({ name }) => marked.includes(name));
  const free = freeMotions(equations);
  return rigidMotions(chosen.length >= 3 ? chosen : estimated).filter((_, k) => free[k]);
}

/** Whether sources that were held fixed orient the sky. Those held only for want of observations do not. */
export const orientTheSky = (held: NormalSource[]): boolean =>
  held.filter(({ icrfDesignation, observations = Infinity }) => observations >= (icrfDesignation ? 1 : WELL_OBSERVED))
    .length >= 3;

/**
 * The sources whose mean orientation is kept: the defining ones. Without three of these, sources that were held
 * fixed give the orientation, and failing that all do.
 */
export function sourceDatumOf<Source extends { defining: boolean }>(estimated: Source[], anyHeld: boolean): Source[] {
  const defining = estimated.filter((source) => source.defining);
  return defining.length >= 3 ? defining : anyHeld ? [] : estimated;
}

export const sourceConditions = (estimated: DatumSource[], datum: DatumSource[]): Condition[] => [
  ...(datum.length > 0 ? noNetSourceRotation(datum) : []),
  ...estimated.flatMap(({ indices }) =>
    indices.map((index) => ({ indices: [index], coefficients: [1], sigma: LOOSE_SOURCE_SIGMA_RAD })),
  ),
];

/** No net translation and rotation of the stations, as far as the data leave them free, and of the sources. */
export function datumConditions(equations: NormalEquations, choice: DatumChoice = {}): Condition[] {
  const { parameters, sources } = equations;
  const estimated = sources.flatMap(({ iersName, defining }) => {
    const [ra, dec] = indicesOf(parameters, SOURCE_TYPES, iersName) ?? [];
    if (ra === undefined) return [];
    const angles = { raRad: parameters[ra].apriori, decRad: parameters[dec].apriori };
    return { ...angles, indices: [ra, dec] as const, defining: choice.sources?.includes(iersName) ?? defining };
  });
  const anyHeld = orientTheSky(sources.filter(({ iersName }) => !indicesOf(parameters, SOURCE_TYPES, iersName)));
  return [
    ...stationConditions(equations, choice.stations),
    ...sourceConditions(estimated, sourceDatumOf(estimated, anyHeld)),
  ];
}

export interface SolvedEquations {
  parameters: Required<NormalParameter>[];
  /** Of the parameters, by rows. */
  covariance: Float64Array;
  /** vᵀPv */
  residualSquareSum: number;
  warnings: Warning[];
}

export const heldWarnings = (names: string[]): Warning[] =>
  names.length === 0
    ? []
    : [
        {
          code: 'parameter-undetermined',
          message: `The data do not determine ${listNames(names)}. The a priori values are kept.`,
        },
      ];

/** Solves one system, with the constraints of its own file or with a datum. Errors are formal, not scaled. */
export function solveEquations(
  equations: NormalEquations,
  conditions: Condition[] = datumConditions(equations),
): SolvedEquations {
  const { solution, held } = solveHolding(normalsOf(equations), conditions);
  return {
    parameters: equations.parameters.map((parameter, index) => ({
      ...parameter,
      estimate: parameter.apriori + solution.values[index],
      sigma: held.includes(index) ? 0 : solution.sigma(index),
    })),
    covariance: solution.covariance,
    residualSquareSum: solution.squareSum,
    warnings: heldWarnings(held.map((index) => describeParameter(equations.parameters[index]))),
  };
}
