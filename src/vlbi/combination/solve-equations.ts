import { InputError, type Warning } from '../data/diagnostics.js';
import { listNames } from '../data/name-list.js';
import type { NormalEquations, NormalParameter, NormalSource, NormalStation } from '../data/normal-equations.js';
import type { Condition, ConstrainedSolution } from '../estimation/constrained-solution.js';
import { type DatumSource, noNetRotation, noNetSourceRotation, noNetTranslation } from '../estimation/datum.js';
import type { DatumStation } from '../estimation/datum.js';
import { isStationType, POSITION_TYPES, SOURCE_TYPES } from '../formats/sinex/index.js';
import { quoted } from '../formats/text.js';
import { median } from '../numerics/statistics.js';
import { RAD_PER_MAS } from '../numerics/units.js';
import { describeParameter, normalsOf, solveHolding } from './normals.js';
import { reduceParameters } from './transform.js';

/** A common motion is free if the data resist it with less than this part of their weight on single stations. */
const FREE_MOTION = 1e-6;
/** About 200 mas, as in Calc/Solve: it only keeps a source with one or two observations from being singular. */
export const LOOSE_SOURCE_SIGMA_RAD = 1e-6;

const WELL_OBSERVED = 4;
/** A source is weak if its error exceeds this, which is 10 cm on the Earth, and that many times the median. */
const WEAK_SOURCE_RAD = 3 * RAD_PER_MAS;
const WEAK_SOURCE_FACTOR = 2;

export interface DatumChoice {
  /** By default those that the equations mark, or all if fewer than three are. */
  stations?: string[];
  /** IERS or IVS names. By default the defining sources, less the weak ones. */
  sources?: string[];
}

function indicesOf(parameters: NormalParameter[], types: readonly string[], name: string): number[] | undefined {
  const indices = types.map((wanted) => parameters.findIndex(({ type, owner }) => type === wanted && owner === name));
  return indices.includes(-1) ? undefined : indices;
}

function estimatedStations({ stations, parameters }: NormalEquations): (DatumStation & NormalStation)[] {
  return stations.flatMap((station) => {
    const found = indicesOf(parameters, POSITION_TYPES, station.name);
    return found ? { ...station, indices: [found[0], found[1], found[2]] as const } : [];
  });
}

export function estimatedSources({ sources, parameters }: NormalEquations): (DatumSource & NormalSource)[] {
  return sources.flatMap((source) => {
    const [ra, dec] = indicesOf(parameters, SOURCE_TYPES, source.iersName) ?? [];
    if (ra === undefined) return [];
    return { ...source, raRad: parameters[ra].apriori, decRad: parameters[dec].apriori, indices: [ra, dec] as const };
  });
}

/** The members of a datum that the user names. */
function named<Member>(
  estimated: Member[],
  names: string[],
  namesOf: (member: Member) => (string | undefined)[],
  field: string,
): Member[] {
  const unknown = names.find((name) => !estimated.some((member) => namesOf(member).includes(name)));
  if (unknown !== undefined) {
    throw new InputError('unknown-parameter', `The equations estimate no position of ${quoted(unknown)}.`, { field });
  }
  const members = estimated.filter((member) => names.some((name) => namesOf(member).includes(name)));
  if (members.length >= 3) return members;
  throw new InputError('invalid-option', 'A datum needs three different members.', { field });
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
  const chosen = names
    ? named(estimated, names, ({ name, cdpCode }) => [name, cdpCode], 'datumStations')
    : estimated.filter(({ inDatum }) => inDatum);
  if (estimated.length === 0) return [];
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

/** The members that would spoil a datum of our own choosing, since all count alike in it. Three always stay. */
export function weakSources<Source extends DatumSource>(datum: Source[], solution: ConstrainedSolution): Source[] {
  const sigmasRad = datum.map(({ indices: [ra, dec], decRad }) =>
    Math.max(solution.sigma(ra) * Math.cos(decRad), solution.sigma(dec)),
  );
  const limitRad = Math.max(WEAK_SOURCE_RAD, WEAK_SOURCE_FACTOR * median(sigmasRad));
  const weak = datum.filter((_, k) => sigmasRad[k] > limitRad);
  return datum.length - weak.length >= 3 ? weak : [];
}

/** No net translation and rotation of the stations, as far as the data leave them free, and of the sources. */
export function datumConditions(equations: NormalEquations, choice: DatumChoice = {}): Condition[] {
  const { parameters, sources } = equations;
  const stations = stationConditions(equations, choice.stations);
  const estimated = estimatedSources(equations);
  const conditionsOf = (datum: DatumSource[]): Condition[] => [...stations, ...sourceConditions(estimated, datum)];
  if (choice.sources) {
    return conditionsOf(
      named(estimated, choice.sources, ({ iersName, ivsName }) => [iersName, ivsName], 'datumSources'),
    );
  }
  const anyHeld = orientTheSky(sources.filter(({ iersName }) => !indicesOf(parameters, SOURCE_TYPES, iersName)));
  let datum = sourceDatumOf(estimated, anyHeld);
  while (datum.length > 3) {
    const weak = weakSources(datum, solveHolding(normalsOf(equations), conditionsOf(datum)).solution);
    if (weak.length === 0) break;
    datum = datum.filter((source) => !weak.includes(source));
  }
  return conditionsOf(datum);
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
