import { EQUATORIAL_RADIUS_M } from '../data/geodesy.js';
import { cross, scale, type Vector3 } from '../numerics/vector3.js';
import type { Condition } from './constrained-solution.js';

const AXES: Vector3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export interface DatumStation {
  positionM: Vector3;
  /** Of its X, Y and Z, or of its velocity, among the parameters. */
  indices: readonly [number, number, number];
}

/** The mean of direction(station) · adjustment is zero. */
const meanCondition = (stations: DatumStation[], direction: (station: DatumStation) => Vector3): Condition => ({
  indices: stations.flatMap((station) => station.indices),
  coefficients: stations.flatMap((station) => scale(direction(station), 1 / stations.length)),
});

export const noNetTranslation = (stations: DatumStation[]): Condition[] =>
  AXES.map((axis) => meanCondition(stations, () => axis));

/** Σ r × Δr = 0, scaled to metres at the Earth's surface. */
export const noNetRotation = (stations: DatumStation[]): Condition[] =>
  AXES.map((axis) =>
    meanCondition(stations, ({ positionM }) => scale(cross(axis, positionM), 1 / EQUATORIAL_RADIUS_M)),
  );

export interface DatumSource {
  raRad: number;
  decRad: number;
  /** Of its right ascension, not multiplied by cos δ, and its declination. Both have one unit. */
  indices: readonly [number, number];
}

/** Σ k × Δk = 0 over the unit vectors k of the sources. */
export function noNetSourceRotation(sources: DatumSource[]): Condition[] {
  const rows = sources.map(({ raRad, decRad }) => {
    const [sinRa, cosRa, sinDec, cosDec] = [Math.sin(raRad), Math.cos(raRad), Math.sin(decRad), Math.cos(decRad)];
    return [
      [-cosDec * sinDec * cosRa, sinRa],
      [-cosDec * sinDec * sinRa, -cosRa],
      [cosDec ** 2, 0],
    ];
  });
  return [0, 1, 2].map((axis) => ({
    indices: sources.flatMap((source) => source.indices),
    coefficients: rows.flatMap((row) => row[axis].map((x) => x / sources.length)),
  }));
}

export const noNetDeclinationShift = (sources: DatumSource[]): Condition => ({
  indices: sources.map((source) => source.indices[1]),
  coefficients: sources.map(() => 1 / sources.length),
});
