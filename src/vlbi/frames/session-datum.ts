import { Cholesky } from '../numerics/cholesky.js';
import { identity, innerProduct, multiply, multiplyVector, transpose } from '../numerics/matrix.js';
import type { Vector3 } from '../numerics/vector3.js';
import { helmertPartials } from '../series/helmert.js';
import type { SessionPositions } from './session-positions.js';
import type { Track } from './track.js';

/** A station's place in one session. */
export interface Member {
  track: Track;
  epoch: number;
}

const DATUM_SIZE = 6;
/** Any value gives the same rows. It only makes a covariance regular that its datum left singular. */
const DATUM_VARIANCE_M2 = 1e-4;
/** Two stations fix five of the six parameters, and one fixes three. */
const DEPENDENT_COLUMN = 1e-9;

export function membersBySession(tracks: Track[], sessionCount: number): Member[][] {
  const members = Array.from({ length: sessionCount }, (): Member[] => []);
  for (const track of tracks) track.session.forEach((session, epoch) => members[session].push({ track, epoch }));
  return members;
}

/** 3n × 6: what translations and rotations do to the coordinates. */
const datumDesign = (positionsM: Vector3[]): Float64Array =>
  Float64Array.from(positionsM.flatMap((at) => helmertPartials(at).flatMap((row) => row.slice(0, DATUM_SIZE))));

const positionsOf = (session: SessionPositions, members: Member[]): Vector3[] =>
  members.map(({ track, epoch }) => session.stations[track.slot[epoch]].positionM);

/** The members' part of the session's covariance, with each one's added variance. */
function memberCovariance({ covarianceM2, stations }: SessionPositions, members: Member[]): Float64Array {
  const size = 3 * members.length;
  const source = members.flatMap(({ track, epoch }) => [0, 1, 2].map((axis) => 3 * track.slot[epoch] + axis));
  const covariance = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    const { track, epoch } = members[Math.floor(i / 3)];
    if (covarianceM2) {
      for (let j = 0; j < size; j++)
        covariance[i * size + j] = covarianceM2[source[i] * 3 * stations.length + source[j]];
    }
    covariance[i * size + i] = track.varianceM2[3 * epoch + (i % 3)];
  }
  return covariance;
}

/** Householder reflections that zero the columns of `design` from the top down. Returns their rank. */
function triangularise(design: Float64Array[], alongside: Float64Array[]): number {
  const longest = Math.sqrt(Math.max(...design.map((column) => innerProduct(column, column))));
  let rank = 0;
  for (const column of design) {
    const mirror = column.map((value, i) => (i < rank ? 0 : value));
    const length = Math.sqrt(innerProduct(mirror, mirror));
    if (length <= DEPENDENT_COLUMN * longest) continue;
    mirror[rank] += mirror[rank] < 0 ? -length : length;
    const squares = innerProduct(mirror, mirror);
    for (const other of [...design, ...alongside]) {
      const factor = (2 * innerProduct(mirror, other)) / squares;
      for (let i = rank; i < other.length; i++) other[i] -= factor * mirror[i];
    }
    rank++;
  }
  return rank;
}

const columnsOf = (matrix: Float64Array, rows: number): Float64Array[] => {
  const transposed = transpose(matrix, rows, matrix.length / rows);
  return Array.from({ length: matrix.length / rows }, (_, j) => transposed.subarray(j * rows, (j + 1) * rows));
};

/**
 * Combinations of the members' coordinates that are uncorrelated, have unit variance, and do not change when the
 * network is translated or rotated. Their products add up to the session's datum-free normal matrix.
 */
export function datumFreeRows(session: SessionPositions, members: Member[]): Float64Array[] {
  const size = 3 * members.length;
  const design = datumDesign(positionsOf(session, members));
  const spread = multiply(design, transpose(design, size, DATUM_SIZE), size, DATUM_SIZE, size);
  const covariance = memberCovariance(session, members).map((value, i) => value + DATUM_VARIANCE_M2 * spread[i]);
  const factor = new Cholesky(covariance, size);
  const whitening = columnsOf(factor.solveLower(identity(size), size), size);
  const rank = triangularise(columnsOf(factor.solveLower(design, DATUM_SIZE), size), whitening);
  return Array.from({ length: size - rank }, (_, i) => Float64Array.from(whitening, (column) => column[rank + i]));
}

/** The part of the members' differences that a translation and a rotation explain; `weights` has one per coordinate. */
export function datumPart(positionsM: Vector3[], differencesM: Float64Array, weights: Float64Array): Float64Array {
  const design = datumDesign(positionsM);
  const size = differencesM.length;
  const weighted = transpose(design, size, DATUM_SIZE).map((value, i) => value * weights[i % size]);
  const normal = multiply(weighted, design, DATUM_SIZE, size, DATUM_SIZE);
  // A slight ridge settles the rotations that fewer than three stations leave open.
  for (let i = 3; i < DATUM_SIZE; i++) normal[i * DATUM_SIZE + i] += 1e-9 * normal[0];
  return multiplyVector(design, new Cholesky(normal, DATUM_SIZE).solve(multiplyVector(weighted, differencesM)));
}
