import { InputError } from '../data/diagnostics.js';
import { EQUATORIAL_RADIUS_M, localAxesAt } from '../data/geodesy.js';
import type { HelmertFit, HelmertValues, LocalDifference } from '../data/helmert-parameters.js';
import { Cholesky, SingularMatrixError } from '../numerics/cholesky.js';
import { diagonalOf, innerProduct, multiplyVector } from '../numerics/matrix.js';
import { RAD_PER_MAS } from '../numerics/units.js';
import { add, cross, rotate, scale, subtract, type Vector3 } from '../numerics/vector3.js';

/** One station in two frames at the same epoch. */
export interface HelmertPair {
  station: string;
  fromM: Vector3;
  toM: Vector3;
  /** Both are needed for 12 and 14 parameters. */
  fromMPerYear?: Vector3;
  toMPerYear?: Vector3;
  /** Of the difference, in X, Y and Z. Give it for every pair, or for none to weight them equally. */
  sigmaM?: Vector3;
  sigmaMPerYear?: Vector3;
}

export type HelmertSize = 6 | 7 | 12 | 14;

interface Difference {
  positionM: Vector3;
  value: Vector3;
  sigma: Vector3;
}

interface SimilarityFit {
  values: HelmertValues;
  sigmas: HelmertValues;
  residuals: LocalDifference[];
  wrms: LocalDifference;
}

const EQUAL_WEIGHTS: Vector3 = [1, 1, 1];

/** What the transformation adds to a position; with rates for values, what it adds to a velocity. */
export function helmertShiftM(values: HelmertValues, positionM: Vector3): Vector3 {
  const translationM = scale([values.txMm, values.tyMm, values.tzMm], 1e-3);
  const rotationRad = scale([values.rxMas, values.ryMas, values.rzMas], RAD_PER_MAS);
  return add(translationM, add(cross(rotationRad, positionM), scale(positionM, values.scalePpb * 1e-9)));
}

/** Partials of X, Y and Z by translation, rotation and scale, each of them in metres at the Earth's surface. */
export function helmertPartials(positionM: Vector3): number[][] {
  const [x, y, z] = scale(positionM, 1 / EQUATORIAL_RADIUS_M);
  return [
    [1, 0, 0, 0, z, -y, x],
    [0, 1, 0, -z, 0, x, y],
    [0, 0, 1, y, -x, 0, z],
  ];
}

function toValues(surfaceM: Float64Array): HelmertValues {
  const [txMm, tyMm, tzMm] = surfaceM.map((value) => value * 1000);
  const [rxMas, ryMas, rzMas] = surfaceM.subarray(3).map((value) => value / EQUATORIAL_RADIUS_M / RAD_PER_MAS);
  return { txMm, tyMm, tzMm, rxMas, ryMas, rzMas, scalePpb: ((surfaceM[6] ?? 0) / EQUATORIAL_RADIUS_M) * 1e9 };
}

function solveSimilarity(differences: Difference[], size: number): { solution: Float64Array; cofactors: Float64Array } {
  const normal = new Float64Array(size * size);
  const right = new Float64Array(size);
  for (const { positionM, value, sigma } of differences) {
    helmertPartials(positionM).forEach((row, axis) => {
      for (let i = 0; i < size; i++) {
        const weighted = row[i] / sigma[axis] ** 2;
        right[i] += weighted * value[axis];
        for (let j = 0; j < size; j++) normal[i * size + j] += weighted * row[j];
      }
    });
  }
  try {
    const inverse = new Cholesky(normal, size, 1e-11).inverse();
    return { solution: multiplyVector(inverse, right), cofactors: diagonalOf(inverse, size) };
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    throw new InputError('degenerate-network', 'The stations lie on a line or too close together to fix a rotation.');
  }
}

function localWrms(differences: Difference[], residualsM: Vector3[]): LocalDifference {
  const [upMm, eastMm, northMm] = [0, 1, 2].map((axis) => {
    let [squares, weights] = [0, 0];
    differences.forEach(({ positionM, sigma }, i) => {
      const direction = localAxesAt(positionM)[axis];
      const weight = 1 / direction.reduce((sum, part, k) => sum + (part * sigma[k]) ** 2, 0);
      squares += weight * innerProduct(direction, residualsM[i]) ** 2;
      weights += weight;
    });
    return 1000 * Math.sqrt(squares / weights);
  });
  return { upMm, eastMm, northMm };
}

export function toLocalDifference(positionM: Vector3, differenceM: Vector3): LocalDifference {
  const [upMm, eastMm, northMm] = scale(rotate(localAxesAt(positionM), differenceM), 1000);
  return { upMm, eastMm, northMm };
}

function fitSimilarity(differences: Difference[], size: number): SimilarityFit {
  const { solution, cofactors } = solveSimilarity(differences, size);
  const values = toValues(solution);
  const residualsM = differences.map(({ positionM, value }) => subtract(value, helmertShiftM(values, positionM)));
  const normalised = residualsM.flatMap((residual, i) => residual.map((part, k) => part / differences[i].sigma[k]));
  const varianceFactor = innerProduct(normalised, normalised) / (normalised.length - size);
  return {
    values,
    sigmas: toValues(cofactors.map((cofactor) => Math.sqrt(cofactor * varianceFactor))),
    residuals: residualsM.map((residual, i) => toLocalDifference(differences[i].positionM, residual)),
    wrms: localWrms(differences, residualsM),
  };
}

function velocityDifference({ station, fromM, fromMPerYear, toMPerYear, sigmaMPerYear }: HelmertPair): Difference {
  if (!fromMPerYear || !toMPerYear) {
    throw new InputError('missing-velocity', `Rates need the velocity of ${station} in both frames.`);
  }
  return { positionM: fromM, value: subtract(toMPerYear, fromMPerYear), sigma: sigmaMPerYear ?? EQUAL_WEIGHTS };
}

/** The similarity transformation that takes `from` to `to`. 6 and 12 parameters leave out the scale. */
export function fitHelmert(pairs: HelmertPair[], parameters: HelmertSize): HelmertFit {
  if (pairs.length < 3) {
    throw new InputError('too-few-stations', `A Helmert fit needs 3 stations in both frames, not ${pairs.length}.`);
  }
  const size = parameters % 7 === 0 ? 7 : 6;
  const positions = fitSimilarity(
    pairs.map(({ fromM, toM, sigmaM }) => ({
      positionM: fromM,
      value: subtract(toM, fromM),
      sigma: sigmaM ?? EQUAL_WEIGHTS,
    })),
    size,
  );
  const rates = parameters > size ? fitSimilarity(pairs.map(velocityDifference), size) : undefined;
  return {
    parameters,
    values: positions.values,
    sigmas: positions.sigmas,
    wrms: positions.wrms,
    ...(rates && { ratesPerYear: rates.values, rateSigmasPerYear: rates.sigmas, velocityWrmsPerYear: rates.wrms }),
    residuals: pairs.map(({ station }, i) => ({
      station,
      position: positions.residuals[i],
      ...(rates && { velocityPerYear: rates.residuals[i] }),
    })),
  };
}
