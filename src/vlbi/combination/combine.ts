// Several analyses of one session into one system.
import { z } from 'zod';
import { InputError, type Warning } from '../data/diagnostics.js';
import type { NormalEquations, NormalParameter } from '../data/normal-equations.js';
import { isoEpochField, parseOptions, stationField } from '../data/option-fields.js';
import { isSourceType } from '../formats/sinex/index.js';
import { innerProduct } from '../numerics/matrix.js';
import { mean } from '../numerics/statistics.js';
import { addSeconds, type Epoch, epochFromIso, secondsBetween } from '../time/epoch.js';
import { expressIn, parametersAt, rateOf } from './change-epoch.js';
import { renameOwners, SourceRegister, StationRegister } from './identities.js';
import { describeParameter, loadingWarnings, normalsOf, shiftNormals } from './normals.js';
import { datumConditions, type SolvedEquations, solveEquations } from './solve-equations.js';
import { fixParameters, reduceParameters } from './transform.js';

export const combineOptionsSchema = z.strictObject({
  epoch: isoEpochField.optional().describe('Of the combined parameters; by default the mean of the contributions'),
  weighting: z
    .enum(['variance-components', 'equal'])
    .default('variance-components')
    .describe('Whether each contribution is scaled by its estimated variance factor'),
  sources: z
    .enum(['combine', 'reduce', 'fix'])
    .default('combine')
    .describe('Source positions are combined, eliminated from each contribution, or held at common a priori values'),
  datumStations: z
    .array(stationField)
    .min(3)
    .optional()
    .describe('By default those in the datum of every contribution'),
});

export type CombineOptions = z.output<typeof combineOptionsSchema>;

export interface VarianceComponent {
  /** The contribution is weighted by its inverse. */
  varianceFactor: number;
  redundancy: number;
  /** vᵀPv of the contribution, unweighted, at the combined solution. */
  residualSquareSum: number;
}

export interface Combination {
  /** Datum-free, with the estimates of the combined solution. */
  equations: NormalEquations;
  /** In the order of the contributions. */
  components: VarianceComponent[];
  iterations: number;
  warnings: Warning[];
}

/** A contribution in the common parameters. */
interface Part extends NormalEquations {
  /** How many unknowns it had eliminated before it came here. */
  reducedUnknowns: number;
}

const MOST_ITERATIONS = 50;
const CONVERGED = 1e-6;
/** In this time UT1 moves by up to 10 µs. */
const SAME_EPOCH_S = 300;

const earliest = (epochs: Epoch[]): Epoch => epochs.reduce((a, b) => (secondsBetween(a, b) < 0 ? b : a));
const latest = (epochs: Epoch[]): Epoch => epochs.reduce((a, b) => (secondsBetween(a, b) > 0 ? b : a));

export function checkSameSession(contributions: Pick<NormalEquations, 'sessionName' | 'start' | 'end'>[]): void {
  if (contributions.length < 2) throw new InputError('too-few-equations', 'A combination needs two or more systems.');
  const [first] = contributions;
  for (const { sessionName, start, end } of contributions) {
    const overlapS = secondsBetween(latest([start, first.start]), earliest([end, first.end]));
    if (overlapS < Math.max(secondsBetween(start, end), secondsBetween(first.start, first.end)) / 2) {
      const reason = `${first.sessionName} and ${sessionName} are not the same session. Stack them instead.`;
      throw new InputError('different-sessions', reason);
    }
  }
}

/** The contributions under common names, and the stations and sources of all. */
function matchOwners(contributions: NormalEquations[]): Pick<NormalEquations, 'stations' | 'sources'> & {
  matched: NormalEquations[];
} {
  const [stationRegister, sourceRegister] = [new StationRegister(), new SourceRegister()];
  const ids = contributions.map((each) => [stationRegister.enter(each.stations), sourceRegister.enter(each.sources)]);
  const matched = contributions.map((each, k) =>
    renameOwners(
      each,
      ids[k][0].map((id) => stationRegister.stations[id].name),
      ids[k][1].map((id) => sourceRegister.sources[id].iersName),
    ),
  );
  const doubted = new Set(matched.flatMap(({ stations }) => stations.filter((s) => !s.inDatum).map((s) => s.name)));
  const stations = stationRegister.stations.map((station) => ({ ...station, inDatum: !doubted.has(station.name) }));
  return { matched, stations, sources: sourceRegister.sources };
}

function meanEpoch(contributions: NormalEquations[]): Epoch {
  const origin = { mjd: contributions[0].start.mjd, seconds: 0 };
  const offsetsS = contributions.map(({ parameters, start, end }) => {
    const epochs = parameters.filter(({ owner }) => owner === '').map(({ epoch }) => epoch);
    return mean((epochs.length > 0 ? epochs : [start, end]).map((epoch) => secondsBetween(origin, epoch)));
  });
  return addSeconds(origin, Math.round(mean(offsetsS)));
}

/** Every parameter of any contribution, with the a priori value of the first that has it. */
function commonParameters(contributions: NormalEquations[], epoch: Epoch): NormalParameter[] {
  const common = new Map<string, NormalParameter>();
  for (const parameter of contributions.flatMap(({ parameters }) => parametersAt(parameters, epoch))) {
    if (!common.has(describeParameter(parameter))) common.set(describeParameter(parameter), parameter);
  }
  return [...common.values()].sort((a, b) => Number(a.owner === '') - Number(b.owner === ''));
}

function epochWarnings(contributions: NormalEquations[], common: NormalParameter[]): Warning[] {
  const names = new Set(common.map(describeParameter));
  const stranded = contributions
    .flatMap(({ parameters }) => parameters)
    .filter((p) => p.owner === '' && rateOf(p) && !names.has(rateOf(p)!))
    .filter((p) => Math.abs(secondsBetween(p.epoch, common[0].epoch)) > SAME_EPOCH_S);
  if (stranded.length === 0) return [];
  const types = [...new Set(stranded.map(({ type }) => type))].join(', ');
  const message = `No contribution has a rate for ${types}, so values of different epochs are combined as they are.`;
  return [{ code: 'epochs-differ', message }];
}

function weightedSum(parts: Part[], factors: number[]): NormalEquations {
  const total = (of: (part: Part) => number): number => parts.reduce((sum, part) => sum + of(part), 0);
  const sum = (of: (part: NormalEquations) => ArrayLike<number> | undefined, length: number): Float64Array => {
    const result = new Float64Array(length);
    parts.map(of).forEach((values, k) => {
      for (let i = 0; values && i < length; i++) result[i] += values[i] / factors[k];
    });
    return result;
  };
  const { sessionName, parameters, stations, sources } = parts[0];
  const size = parameters.length;
  return {
    sessionName,
    parameters,
    stations,
    sources,
    simulated: parts.some(({ simulated }) => simulated),
    start: earliest(parts.map(({ start }) => start)),
    end: latest(parts.map(({ end }) => end)),
    matrix: sum(({ matrix }) => matrix, size * size),
    vector: sum(({ vector }) => vector, size),
    loadingVector: parts.some((part) => part.loadingVector) ? sum((part) => part.loadingVector, size) : undefined,
    weightedSquareSum: sum(({ weightedSquareSum }) => [weightedSquareSum], 1)[0],
    observations: total(({ observations }) => observations),
    unknowns: total(({ reducedUnknowns }) => reducedUnknowns) + size,
  };
}

/** Förstner's (1979) estimate: a contribution's square sum over its share of the redundancy. */
function varianceComponent(part: Part, factor: number, solved: SolvedEquations): VarianceComponent {
  const corrections = solved.parameters.map(({ estimate, apriori }) => estimate - apriori);
  const residualSquareSum = shiftNormals(normalsOf(part), corrections).squareSum;
  const redundancy = part.observations - part.reducedUnknowns - innerProduct(part.matrix, solved.covariance) / factor;
  return { varianceFactor: residualSquareSum / redundancy, redundancy, residualSquareSum };
}

function commonSystems(contributions: NormalEquations[], options: CombineOptions, warnings: Warning[]): Part[] {
  const isSource = ({ type }: NormalParameter): boolean => isSourceType(type);
  const prepared =
    options.sources === 'reduce' ? contributions.map((c) => reduceParameters(c, isSource)) : contributions;
  const { matched, stations, sources } = matchOwners(prepared);
  const common = commonParameters(matched, options.epoch ? epochFromIso(options.epoch) : meanEpoch(matched));
  warnings.push(...epochWarnings(matched, common));
  const unknown = options.datumStations?.find((name) => !stations.some((station) => station.name === name));
  if (unknown) throw new InputError('invalid-option', `No contribution has ${unknown}.`, { field: 'datumStations' });
  const marked = stations.map((s) => ({ ...s, inDatum: options.datumStations?.includes(s.name) ?? s.inDatum }));
  return matched.map((contribution) => {
    const part = expressIn({ ...contribution, stations: marked, sources }, common);
    const reducedUnknowns = contribution.unknowns - contribution.parameters.length;
    return { ...(options.sources === 'fix' ? fixParameters(part, isSource) : part), reducedUnknowns };
  });
}

/** Brings the contributions to common names, epoch and a priori values, weights them, and adds them. */
export function combineEquations(contributions: NormalEquations[], rawOptions?: unknown): Combination {
  const options = parseOptions(combineOptionsSchema, rawOptions);
  checkSameSession(contributions);
  const warnings = loadingWarnings(contributions.filter((each) => each.loadingVector).length, contributions.length);
  const parts = commonSystems(contributions, options, warnings);
  let factors = parts.map(() => 1);
  const conditions = datumConditions(weightedSum(parts, factors));
  for (let iterations = 1; ; iterations++) {
    const equations = weightedSum(parts, factors);
    const solved = solveEquations(equations, conditions);
    const components = parts.map((part, k) => varianceComponent(part, factors[k], solved));
    const next = components.map(({ varianceFactor }) => varianceFactor);
    const usable = components.every(({ varianceFactor, redundancy }) => varianceFactor > 0 && redundancy >= 1);
    const settled =
      options.weighting === 'equal' || next.every((factor, k) => Math.abs(factor / factors[k] - 1) < CONVERGED);
    if (!settled && usable && iterations < MOST_ITERATIONS) {
      factors = next;
      continue;
    }
    if (!settled) {
      const message =
        'The variance components did not settle, or a contribution has no redundancy. The last weights stand.';
      warnings.push({ code: 'variance-components-unsettled', message });
    }
    return {
      equations: { ...equations, parameters: solved.parameters },
      components: components.map((component, k) => ({ ...component, varianceFactor: factors[k] })),
      iterations,
      warnings: [...warnings, ...solved.warnings],
    };
  }
}
