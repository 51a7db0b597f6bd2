// Rotations of the frame, not of the vector: R1, R2 and R3 of the IERS Conventions (2010).
import { compose, type Matrix3, type Vector3 } from '../numerics/vector3.js';

export function aboutX(angleRad: number): Matrix3 {
  const sine = Math.sin(angleRad);
  const cosine = Math.cos(angleRad);
  return [
    [1, 0, 0],
    [0, cosine, sine],
    [0, -sine, cosine],
  ];
}

export function aboutY(angleRad: number): Matrix3 {
  const sine = Math.sin(angleRad);
  const cosine = Math.cos(angleRad);
  return [
    [cosine, 0, -sine],
    [0, 1, 0],
    [sine, 0, cosine],
  ];
}

export function aboutZ(angleRad: number): Matrix3 {
  const sine = Math.sin(angleRad);
  const cosine = Math.cos(angleRad);
  return [
    [cosine, sine, 0],
    [-sine, cosine, 0],
    [0, 0, 1],
  ];
}

export const product = (...matrices: Matrix3[]): Matrix3 => matrices.reduce((left, right) => compose(left, right));

/** The unit vector at a longitude and latitude, or at a right ascension and declination. */
export const direction = (longitudeRad: number, latitudeRad: number): Vector3 => [
  Math.cos(latitudeRad) * Math.cos(longitudeRad),
  Math.cos(latitudeRad) * Math.sin(longitudeRad),
  Math.sin(latitudeRad),
];
