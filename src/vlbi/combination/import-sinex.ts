import type { ProductSet } from '../apriori/product-set.js';
import { InputError, type Warning } from '../data/diagnostics.js';
import type { NormalEquations, NormalParameter } from '../data/normal-equations.js';
import type { Condition } from '../estimation/constrained-solution.js';
import { inFile } from '../formats/in-file.js';
import { isOnEarth } from '../formats/products/terrestrial-frame.js';
import {
  isParameterType,
  readSinex,
  type SinexFile,
  type SinexParameter,
  type SinexSource,
} from '../formats/sinex/index.js';
import { innerProduct } from '../numerics/matrix.js';
import { freeSky, restoreVector } from './calc-solve.js';
import { isUnnamed, ivsNameOf, renameOwners } from './identities.js';
import { determinedPart, type EquationsOutline, firstIndefiniteRow, normalsOf } from './normals.js';
import { datumConditions, estimatedSources } from './solve-equations.js';
import { reduceParameters } from './transform.js';

export interface ImportedEquations {
  equations: NormalEquations;
  /** What led to the file's own estimates, if it says. */
  constraints: Condition[];
  agency: string;
  software?: string;
  contact?: string;
  warnings: Warning[];
}

/** Offsets from the IAU 2006/2000A model stay below this. */
const LARGEST_NUTATION_OFFSET_MAS = 2;
/** A square sum that misses the file's own vᵀPv by more than this part was taken before the reduction. */
const SQUARE_SUM_TOLERANCE = 0.05;
/** The same, for a file without vᵀPv. */
const LARGEST_VARIANCE_FACTOR = 1e4;
/** Corrections that differ by less than this part of their error were not estimated freely. */
const TIED_NODES = 0.01;

function checkedParameters(file: SinexFile): NormalParameter[] {
  if (!file.hasNormalEquations) {
    const reason =
      'The file has no normal equations: neither SOLUTION/NORMAL_EQUATION_MATRIX nor DECOMPOSED_NORMAL_MATRIX.';
    throw new InputError('no-normal-equations', reason);
  }
  if (file.parameters.length === 0 || file.parameters.some(({ apriori }) => apriori === undefined)) {
    throw new InputError('invalid-sinex', 'Normal equations need the a priori values of SOLUTION/APRIORI.');
  }
  const adrift = file.parameters.find(
    ({ type, owner }) => type === 'STAX' && !isOnEarth(file.stations.find(({ name }) => name === owner)!.positionM),
  );
  if (adrift) throw new InputError('invalid-sinex', `The a priori position of ${adrift.owner} is not on the Earth.`);
  // Types that Kalvi lacks are reduced before anything else sees them.
  return file.parameters.map(({ type, owner, epoch, apriori, estimate, sigma }) => ({
    type: type as NormalParameter['type'],
    owner,
    epoch,
    apriori: apriori!,
    estimate,
    sigma,
  }));
}

/** The stations, sources and parameters of a file, without reading its matrix. */
export function outlineSinex(file: SinexFile): EquationsOutline {
  const { sessionName, simulated, start, end, stations, sources, statistics } = file;
  const parameters = checkedParameters(file);
  const { degreesOfFreedom, observations: given, weightedSquareSum = NaN } = statistics;
  const unknowns = statistics.unknowns ?? (given && degreesOfFreedom ? given - degreesOfFreedom : parameters.length);
  const observations = given ?? unknowns + (degreesOfFreedom ?? 0);
  return {
    sessionName,
    simulated,
    start,
    end,
    stations,
    sources,
    parameters,
    observations,
    unknowns,
    weightedSquareSum,
  };
}

function repairVector(equations: NormalEquations, file: SinexFile, warnings: Warning[]): NormalEquations {
  const restored = restoreVector(equations, file.constraints);
  const message = "The normal vector was the matrix times the estimates. The loose constraints' share is put back.";
  if (restored !== equations) warnings.push({ code: 'vector-restored', message });
  return restored;
}

/** Calc/Solve gives lᵀPl with the clocks still in it, some 1e15, and so it is rebuilt from vᵀPv. */
function repairSquareSum(equations: NormalEquations, file: SinexFile, warnings: Warning[]): NormalEquations {
  if (file.software?.startsWith('Kalvi') && Number.isFinite(equations.weightedSquareSum)) return equations;
  const { indices, factor } = determinedPart(normalsOf(equations), [...equations.parameters.keys()]);
  const whitened = factor.solveLower(Float64Array.from(indices, (index) => equations.vector[index]));
  const explained = innerProduct(whitened, whitened);
  const residual = equations.weightedSquareSum - explained;
  const freedom = Math.max(equations.observations - equations.unknowns, 0);
  const { residualSquareSum: stated, varianceFactor = 1 } = file.statistics;
  const plausible =
    stated === undefined
      ? residual >= 0 && residual <= LARGEST_VARIANCE_FACTOR * Math.max(freedom, 1)
      : residual >= 0 && residual <= (1 + SQUARE_SUM_TOLERANCE) * stated;
  if (plausible) return equations;
  const basis = stated === undefined ? `a variance factor of ${varianceFactor}` : 'the square sum of the residuals';
  const message = `WEIGHTED SQUARE SUM OF O-C is missing or is not that of the reduced equations. It is rebuilt from ${basis}.`;
  warnings.push({ code: 'square-sum-rebuilt', message });
  return { ...equations, weightedSquareSum: explained + (stated ?? varianceFactor * freedom) };
}

/** Calc/Solve declares its nutation values to be totals; only estimate minus a priori is an offset from the model. */
function rebaseNutation(equations: NormalEquations, file: SinexFile, warnings: Warning[]): NormalEquations {
  const isNutation = ({ type }: NormalParameter): boolean => type === 'NUT_X' || type === 'NUT_Y';
  const large = equations.parameters.some((p) => isNutation(p) && Math.abs(p.apriori) > LARGEST_NUTATION_OFFSET_MAS);
  if (!file.totalNutation || !large) return equations;
  const message = 'NUT_X and NUT_Y are not offsets from the model. Their a priori values are taken to be the model.';
  warnings.push({ code: 'nutation-rebased', message });
  const rebased = (p: NormalParameter): NormalParameter => ({
    ...p,
    apriori: 0,
    estimate: p.estimate === undefined ? undefined : p.estimate - p.apriori,
  });
  return { ...equations, parameters: equations.parameters.map((p) => (isNutation(p) ? rebased(p) : p)) };
}

function nameStations(
  equations: NormalEquations,
  products: ProductSet | undefined,
  warnings: Warning[],
): NormalEquations {
  if (!equations.stations.some(isUnnamed)) return equations;
  const names = equations.stations.map((station) => ivsNameOf(station, products));
  const distinct = names.map((name, i) => (names.indexOf(name) === i ? name : equations.stations[i].name));
  const named = renameOwners(equations, distinct);
  const left = named.stations.filter(isUnnamed).map(({ name }) => name);
  if (left.length > 0) {
    const message = `The file gives no IVS name for ${left.join(', ')}, and no list of station codes has them. The CDP numbers serve as names.`;
    warnings.push({ code: 'station-unnamed', message });
  }
  return named;
}

/** The constraints that concern only parameters which stay, with the indices that these then have. */
function remainingConstraints({ constraints, parameters }: SinexFile): Condition[] {
  let kept = 0;
  const newIndex = parameters.map(({ type }) => (isParameterType(type) ? kept++ : -1));
  return constraints
    .map(({ indices, coefficients, value, sigma }) => ({
      indices: indices.map((i) => newIndex[i]),
      coefficients,
      value,
      sigma,
    }))
    .filter(({ indices }) => !indices.includes(-1));
}

/**
 * VieVS lists no constraints. It marks the nutation nodes as tightly constrained, and their equal corrections
 * show that it tied them to each other. Left free, they move its baselines by a millimetre.
 */
function tiedNodes({ parameters }: SinexFile): Condition[] {
  const kept = parameters.filter(({ type }) => isParameterType(type));
  const correction = ({ estimate = NaN, apriori = NaN }: SinexParameter): number => estimate - apriori;
  return kept.flatMap((node, index) => {
    if (node.constraint !== 0) return [];
    const before = kept.slice(0, index).findLastIndex(({ type, owner }) => type === node.type && owner === node.owner);
    const tied = before >= 0 && Math.abs(correction(node) - correction(kept[before])) < TIED_NODES * (node.sigma ?? 0);
    return tied ? { indices: [before, index], coefficients: [1, -1] } : [];
  });
}

function ownConstraints(file: SinexFile, equations: NormalEquations): Condition[] {
  if (file.constraints.length > 0) return remainingConstraints(file);
  const ties = tiedNodes(file);
  return ties.length > 0 ? [...ties, ...datumConditions(equations)] : [];
}

/** Calc/Solve leaves its celestial datum inside N, from where it would act on every stack and combination. */
function withoutSkyDatum(
  equations: NormalEquations,
  file: SinexFile,
  warnings: Warning[],
): Pick<ImportedEquations, 'equations' | 'constraints'> {
  const unchanged = { equations, constraints: [] };
  if (!file.innerConstraints.includes('NNR_SRC') || estimatedSources(equations).length === 0) return unchanged;
  const freed = freeSky(equations);
  if (!freed) {
    const message =
      'The normal matrix holds a no-net-rotation constraint on the sources (NNR_SRC) that cannot be taken out. These equations are NOT free of a celestial datum.';
    warnings.push({ code: 'sky-datum-kept', message });
  } else if (freed.constraints.length > 0) {
    const message = 'The normal matrix held a no-net-rotation constraint on the sources (NNR_SRC). It is taken out.';
    warnings.push({ code: 'sky-datum-removed', message });
  }
  return freed ?? unchanged;
}

/** Another centre's normal equations, or our own, in Kalvi's conventions. `products` supply missing station names. */
export function importSinex(
  bytes: Uint8Array,
  { products, ...source }: SinexSource & { products?: ProductSet } = {},
): ImportedEquations {
  const file = readSinex(bytes, source);
  const warnings = [...file.warnings];
  const outline = inFile(source.fileName, () => outlineSinex(file));
  let equations: NormalEquations = { ...outline, ...file.normals! };
  const row = firstIndefiniteRow(normalsOf(equations));
  if (row !== undefined) {
    const reason = `The normal matrix is damaged: it is not positive semidefinite at row ${row + 1}.`;
    throw new InputError('invalid-sinex', reason, { file: source.fileName });
  }
  equations = repairSquareSum(repairVector(equations, file, warnings), file, warnings);
  const foreign = [...new Set(file.parameters.map(({ type }) => type))].filter((type) => !isParameterType(type));
  if (foreign.length > 0) {
    warnings.push({ code: 'parameters-reduced', message: `Parameters of type ${foreign.join(', ')} are reduced.` });
    equations = reduceParameters(equations, ({ type }) => !isParameterType(type));
  }
  equations = nameStations(rebaseNutation(equations, file, warnings), products, warnings);
  const sky = withoutSkyDatum(equations, file, warnings);
  const constraints = [...ownConstraints(file, equations), ...sky.constraints];
  const { agency, software, contact } = file;
  return { equations: sky.equations, constraints, agency, software, contact, warnings };
}
