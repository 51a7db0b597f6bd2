export type Vector3 = readonly [number, number, number];

/** By rows. */
export type Matrix3 = readonly [Vector3, Vector3, Vector3];

export const ZERO_VECTOR: Vector3 = [0, 0, 0];

export const add = (a: Vector3, b: Vector3): Vector3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];

export const subtract = (a: Vector3, b: Vector3): Vector3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];

export const scale = (a: Vector3, factor: number): Vector3 => [a[0] * factor, a[1] * factor, a[2] * factor];

export const dot = (a: Vector3, b: Vector3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const cross = (a: Vector3, b: Vector3): Vector3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export const norm = (a: Vector3): number => Math.sqrt(dot(a, a));

export const distance = (a: Vector3, b: Vector3): number => norm(subtract(a, b));

export const unit = (a: Vector3): Vector3 => scale(a, 1 / norm(a));

/** M a */
export const rotate = (m: Matrix3, a: Vector3): Vector3 => [dot(m[0], a), dot(m[1], a), dot(m[2], a)];

/** Mᵀ a */
export const rotateBack = (m: Matrix3, a: Vector3): Vector3 => [
  m[0][0] * a[0] + m[1][0] * a[1] + m[2][0] * a[2],
  m[0][1] * a[0] + m[1][1] * a[1] + m[2][1] * a[2],
  m[0][2] * a[0] + m[1][2] * a[1] + m[2][2] * a[2],
];

/** A B */
export const compose = (a: Matrix3, b: Matrix3): Matrix3 => [
  rotateBack(b, a[0]),
  rotateBack(b, a[1]),
  rotateBack(b, a[2]),
];
