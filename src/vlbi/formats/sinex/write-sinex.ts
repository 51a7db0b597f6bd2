import type { NormalEquations, NormalParameter } from '../../data/normal-equations.js';
import { innerProduct, multiplyVector } from '../../numerics/matrix.js';
import { formatBlock, formatFile } from './blocks.js';
import { exponential } from './numbers.js';
import { FACTS, isSourceType, isStationType, POSITION_TYPES } from './vocabulary.js';
import {
  assignSiteCodes,
  commentLines,
  eccentricityBlock,
  epochsBlock,
  factLines,
  headerLine,
  matrixBlock,
  modelBlocks,
  NO_SITE,
  parameterBlock,
  type ParameterEntry,
  referenceBlock,
  type SinexHeader,
  type SiteCode,
  siteIdBlock,
  sourceCode,
  sourceIdBlock,
  statisticsBlock,
  writtenEccentricityM,
} from './write-parts.js';

const EXPLANATION = [
  'N (x - a priori) = b, free of datum and constraints. Clocks and troposphere are reduced. ' +
    'Positions are those of the monuments, post-seismic motion included. UT is UT1-UTC. ' +
    'Earth orientation has the zonal tides in and the sub-daily terms out.',
];
const LOADING_EXPLANATION = 'Non-tidal loading is applied. Subtract LOADING_EFFECT from b to undo it.';

interface Owner extends SiteCode {
  /** From the monument to the reference point, along this parameter. */
  offset: number;
  inDatum: boolean;
}

function ownersOf(equations: NormalEquations, siteCodes: Map<string, SiteCode>): Owner[] {
  const stations = new Map(equations.stations.map((station) => [station.name, station]));
  const sources = new Map(equations.sources.map((source, index) => [source.iersName, index]));
  return equations.parameters.map(({ type, owner }) => {
    const [station, source] = [stations.get(owner), sources.get(owner)];
    if (isStationType(type) && station) {
      const offset = writtenEccentricityM(station.eccentricityM)[POSITION_TYPES.findIndex((t) => t === type)] ?? 0;
      return { ...siteCodes.get(owner)!, offset, inDatum: station.inDatum };
    }
    if (isSourceType(type) && source !== undefined) {
      return { ...sourceCode(source), offset: 0, inDatum: equations.sources[source].defining };
    }
    if (owner !== '') throw new RangeError(`The owner of ${type} ${owner} is not among the stations and sources`);
    return { ...NO_SITE, offset: 0, inDatum: false };
  });
}

const hasEstimates = ({ parameters }: NormalEquations): boolean =>
  parameters.length > 0 && parameters.every(({ estimate }) => estimate !== undefined);

function statistics(equations: NormalEquations): string {
  const { parameters, matrix, vector, weightedSquareSum, observations, unknowns } = equations;
  let residualSquareSum: number | undefined;
  if (hasEstimates(equations)) {
    const x = parameters.map(({ estimate, apriori }) => estimate! - apriori);
    residualSquareSum = weightedSquareSum - 2 * innerProduct(x, vector) + innerProduct(x, multiplyVector(matrix, x));
  }
  const freedom = observations - unknowns;
  return statisticsBlock({
    'NUMBER OF OBSERVATIONS': observations,
    'NUMBER OF UNKNOWNS': unknowns,
    'WEIGHTED SQUARE SUM OF O-C': weightedSquareSum,
    'SQUARE SUM OF RESIDUALS (VTPV)': residualSquareSum,
    'VARIANCE FACTOR': residualSquareSum !== undefined && freedom > 0 ? residualSquareSum / freedom : undefined,
  });
}

function commentBlock(equations: NormalEquations, header: SinexHeader): string {
  const datum = equations.stations.filter((station) => station.inDatum).map((station) => station.name);
  return formatBlock('FILE/COMMENT', [
    ...factLines(FACTS.session, equations.sessionName),
    ...factLines(FACTS.simulated, equations.simulated ? 'these are not real observations' : ''),
    ...factLines(FACTS.datumStations, datum.join(' ')),
    ...commentLines([...EXPLANATION, equations.loadingVector ? LOADING_EXPLANATION : '', ...(header.comments ?? [])]),
  ]);
}

function solutionBlocks(equations: NormalEquations, owners: Owner[]): string[] {
  const { parameters, matrix, vector, loadingVector } = equations;
  const block = (
    title: string,
    columns: (parameter: NormalParameter, owner: Owner, index: number) => Partial<ParameterEntry> & { value: number },
  ): string =>
    parameterBlock(
      `SOLUTION/${title}`,
      parameters.map((parameter, index) => {
        const [{ type, epoch }, { code, point }] = [parameter, owners[index]];
        return { type, epoch, code, point, constraint: 2, ...columns(parameter, owners[index], index) };
      }),
    );
  const blocks = [block('APRIORI', ({ apriori }, { offset }) => ({ value: apriori - offset, sigma: 0 }))];
  if (hasEstimates(equations)) {
    blocks.push(
      block('ESTIMATE', ({ estimate, sigma = 0 }, { offset, inDatum }) => ({
        value: estimate! - offset,
        sigma,
        constraint: inDatum ? 1 : 2,
      })),
    );
  }
  blocks.push(
    block('NORMAL_EQUATION_VECTOR', (_parameter, _owner, index) => ({ value: vector[index] })),
    matrixBlock('SOLUTION/NORMAL_EQUATION_MATRIX L', matrix, parameters.length),
  );
  if (loadingVector) {
    const lines = Array.from(loadingVector, (value, i) => ` ${String(i + 1).padStart(5)} ${exponential(value)}`);
    blocks.push(formatBlock('SOLUTION/NORMAL_CALIBRATION LOADING_EFFECT', lines, 'INDEX ________VALUE________'));
  }
  return blocks;
}

/** A session's datum-free normal equations as SINEX 2.02, in the shape that the IVS combination centre asks for. */
export function writeSinex(equations: NormalEquations, header: SinexHeader = {}): string {
  const { sessionName, simulated, start, end, parameters, stations, sources } = equations;
  const siteCodes = assignSiteCodes(stations);
  const sites = stations.map((station) => ({ ...station, ...siteCodes.get(station.name)! }));
  const letters = new Set(parameters.map(({ type }) => (isStationType(type) ? 'S' : isSourceType(type) ? 'C' : 'E')));
  const contents = (['S', 'E', 'C'] as const).filter((letter) => letters.has(letter));
  const kind = simulated ? 'SIMULATED VLBI' : 'VLBI';
  return formatFile(headerLine(header, { start, end, parameterCount: parameters.length, constraint: 2, contents }), [
    referenceBlock(header, 'Datum-free normal equations of one session', `${kind} database ${sessionName}`),
    commentBlock(equations, header),
    ...modelBlocks(),
    sourceIdBlock(sources),
    siteIdBlock(sites),
    eccentricityBlock(sites),
    epochsBlock(sites),
    statistics(equations),
    ...solutionBlocks(equations, ownersOf(equations, siteCodes)),
  ]);
}
