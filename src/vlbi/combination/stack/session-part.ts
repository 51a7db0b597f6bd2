// One session's share of the global system, and the way back to its own parameters.
import { type NormalEquations, type NormalParameter, PARAMETER_UNITS } from '../../data/normal-equations.js';
import type { ReducedNormals } from '../../estimation/filter/forward.js';
import { isSourceType, isStationType, POSITION_TYPES } from '../../formats/sinex/index.js';
import {
  diagonalOf,
  innerProduct,
  multiply,
  multiplyTransposed,
  multiplyVector,
  submatrix,
} from '../../numerics/matrix.js';
import { DAYS_PER_YEAR } from '../../numerics/units.js';
import { toIso, toMjd } from '../../time/epoch.js';
import { determinedPart, normalsOf, shiftNormals } from '../normals.js';
import { aprioriDifference, withoutEstimate } from '../transform.js';
import type { ListedSession } from './inventory.js';
import { type Layout, segmentAt } from './layout.js';
import type { SessionParameter } from './stack-result.js';
import { linearAt } from './station-track.js';

/** A session's global parameter i is global[position[i]] + years[i] · global[velocity[i]]. */
interface Links {
  /** Its index in the session. */
  own: Int32Array;
  position: Int32Array;
  /** The same as `position`, with no years, where there is no velocity. */
  velocity: Int32Array;
  years: Float64Array;
}

type Role =
  | { kind: 'global'; apriori: number; position: number; velocity?: number; years?: number }
  | { kind: 'fixed'; apriori: number }
  | { kind: 'local'; apriori: number; owner: string };

function roleFinder(
  { stations, sources }: NormalEquations,
  listed: ListedSession,
  layout: Layout,
  sourcesFixed: boolean,
): (parameter: NormalParameter) => Role {
  const stationAt = new Map(stations.map(({ name }, i) => [name, i]));
  const sourceAt = new Map(sources.map(({ iersName }, i) => [iersName, i]));
  return ({ type, owner, epoch, apriori }) => {
    const mjd = toMjd(epoch);
    if (isSourceType(type)) {
      const source = layout.sources.get(listed.sourceIds[sourceAt.get(owner)!]);
      if (!source || (source.index === undefined && !sourcesFixed)) {
        return { kind: 'local', apriori, owner: source?.iersName ?? owner };
      }
      const common = source.aprioriAt(mjd)[type === 'RS_RA' ? 'raRad' : 'decRad'];
      if (source.index === undefined) return { kind: 'fixed', apriori: common };
      return { kind: 'global', apriori: common, position: source.index + (type === 'RS_RA' ? 0 : 1) };
    }
    if (!isStationType(type)) return { kind: 'local', apriori, owner };
    const at = stationAt.get(owner)!;
    const track = layout.tracks.get(listed.stationIds[at]);
    if (!track) return { kind: 'local', apriori, owner: layout.stations[listed.stationIds[at]].name };
    const segment = segmentAt(track, mjd);
    const axis = 'XYZ'.indexOf(type[3]);
    const velocity = segment.velocityIndex === undefined ? undefined : segment.velocityIndex + axis;
    if (type !== POSITION_TYPES[axis]) {
      const common = segment.velocityMPerYear[axis];
      return velocity === undefined
        ? { kind: 'fixed', apriori: common }
        : { kind: 'global', apriori: common, position: velocity };
    }
    const years = (mjd - layout.epochMjd) / DAYS_PER_YEAR;
    const common = linearAt(segment, years)[axis] + track.postSeismicM(mjd)[axis] + stations[at].eccentricityM[axis];
    return { kind: 'global', apriori: common, position: segment.positionIndex + axis, velocity, years };
  };
}

/**
 * Adds the reduced equations N_gg − lost and their right-hand side. Of the matrix only the upper triangle with half
 * the diagonal is added; the stack adds the transpose once, at the end.
 */
function addHalf(
  total: ReducedNormals,
  normals: ReducedNormals,
  lost: Float64Array,
  vector: Float64Array,
  links: Links,
): void {
  const { own, position, velocity, years } = links;
  const [sum, matrix, size] = [total.matrix, normals.matrix, own.length];
  for (let i = 0; i < size; i++) {
    const positionRow = position[i] * total.size;
    const velocityRow = velocity[i] * total.size;
    const ownRow = own[i] * normals.size;
    const rowYears = years[i];
    total.vector[position[i]] += vector[i];
    total.vector[velocity[i]] += rowYears * vector[i];
    for (let j = i; j < size; j++) {
      const entry = (j === i ? 0.5 : 1) * (matrix[ownRow + own[j]] - lost[i * size + j]);
      const drift = entry * years[j];
      sum[positionRow + position[j]] += entry;
      sum[positionRow + velocity[j]] += drift;
      sum[velocityRow + position[j]] += rowYears * entry;
      sum[velocityRow + velocity[j]] += rowYears * drift;
    }
  }
}

export function addTranspose({ matrix, size }: ReducedNormals): void {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) matrix[j * size + i] = matrix[i * size + j] += matrix[j * size + i];
  }
}

/** The covariance of a session's global parameters. */
function linkedCovariance({ position, velocity, years }: Links, covariance: Float64Array, width: number): Float64Array {
  const size = position.length;
  const result = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    const [positionRow, velocityRow, rowYears] = [position[i] * width, velocity[i] * width, years[i]];
    for (let j = i; j < size; j++) {
      const withPosition = covariance[positionRow + position[j]] + rowYears * covariance[velocityRow + position[j]];
      const withVelocity = covariance[positionRow + velocity[j]] + rowYears * covariance[velocityRow + velocity[j]];
      result[i * size + j] = result[j * size + i] = withPosition + years[j] * withVelocity;
    }
  }
  return result;
}

/** What is kept of a session: its own parameters are alone − gain · (its global parameters). */
export class SessionPart {
  /** How many unknowns the session has to itself, clocks and troposphere included. */
  readonly ownUnknowns: number;
  private readonly locals: NormalParameter[];
  /** For each of `locals`, its row in the three arrays below, or −1 if the data leave it open. */
  private readonly rows: number[];
  private readonly alone: Float64Array;
  private readonly aloneVariance: Float64Array;
  private readonly gain: Float64Array;
  private readonly links: Links;

  /** Moves the equations to the common a priori values, reduces the session's own parameters, and adds the rest. */
  constructor(
    total: ReducedNormals,
    equations: NormalEquations,
    listed: ListedSession,
    layout: Layout,
    sourcesFixed: boolean,
  ) {
    const { parameters } = equations;
    const roles = parameters.map(roleFinder(equations, listed, layout, sourcesFixed));
    const shift = roles.map(({ apriori }, i) => aprioriDifference(parameters[i], apriori, parameters[i].apriori));
    const normals = shiftNormals(normalsOf(equations), Float64Array.from(shift));
    const globals = roles.flatMap((role, index) => (role.kind === 'global' ? { ...role, index } : []));
    const locals = roles.flatMap((role, index) => (role.kind === 'local' ? { ...role, index } : []));
    const kept = globals.map(({ index }) => index);
    const { indices, factor } = determinedPart(
      normals,
      locals.map(({ index }) => index),
    );

    this.links = {
      own: Int32Array.from(kept),
      position: Int32Array.from(globals, ({ position }) => position),
      velocity: Int32Array.from(globals, ({ position, velocity }) => velocity ?? position),
      years: Float64Array.from(globals, ({ velocity, years = 0 }) => (velocity === undefined ? 0 : years)),
    };
    this.locals = locals.map(({ index, owner }) => ({ ...withoutEstimate(parameters[index]), owner }));
    this.rows = locals.map(({ index }) => indices.indexOf(index));
    const ownVector = Float64Array.from(indices, (index) => normals.vector[index]);
    const coupling = submatrix(normals.matrix, normals.size, indices, kept);
    this.alone = factor.solve(ownVector);
    this.aloneVariance = diagonalOf(factor.inverse(), indices.length);
    this.gain = factor.solve(coupling, kept.length);
    this.ownUnknowns = equations.unknowns - parameters.length + indices.length;

    const lost = multiplyTransposed(coupling, this.gain, kept.length, indices.length, kept.length);
    const lostVector = multiplyTransposed(coupling, this.alone, kept.length, indices.length, 1);
    addHalf(
      total,
      normals,
      lost,
      lostVector.map((entry, i) => normals.vector[kept[i]] - entry),
      this.links,
    );
    total.squareSum += normals.squareSum - innerProduct(ownVector, this.alone);
  }

  recover(values: Float64Array, covariance: Float64Array): SessionParameter[] {
    const { position, velocity, years } = this.links;
    const size = position.length;
    const globals = years.map((elapsed, i) => values[position[i]] + elapsed * values[velocity[i]]);
    const moved = multiplyVector(this.gain, globals);
    const spread = multiply(
      this.gain,
      linkedCovariance(this.links, covariance, values.length),
      this.alone.length,
      size,
      size,
    );
    const rowOf = (matrix: Float64Array, row: number): Float64Array => matrix.subarray(row * size, (row + 1) * size);
    return this.locals.map(({ type, owner, epoch, apriori }, k) => {
      const row = this.rows[k];
      const named = { type, owner: owner || undefined, epoch: toIso(epoch), unit: PARAMETER_UNITS[type] };
      if (row < 0) return { ...named, value: apriori, sigma: 0 };
      const variance = this.aloneVariance[row] + innerProduct(rowOf(spread, row), rowOf(this.gain, row));
      return { ...named, value: apriori + this.alone[row] - (moved[row] ?? 0), sigma: Math.sqrt(variance) };
    });
  }
}
