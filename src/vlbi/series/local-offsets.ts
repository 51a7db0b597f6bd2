import { localAxesAt } from '../data/geodesy.js';
import { rotate, scale, subtract, type Vector3 } from '../numerics/vector3.js';

export interface CartesianPosition {
  xM: number;
  yM: number;
  zM: number;
}

const vectorOf = ({ xM, yM, zM }: CartesianPosition): Vector3 => [xM, yM, zM];

/** Gives the function that tells how far up, east and north of the origin a position lies, in millimetres. */
export function localOffsetsFrom(origin: CartesianPosition): (position: CartesianPosition) => Vector3 {
  const originM = vectorOf(origin);
  const axes = localAxesAt(originM);
  return (position) => scale(rotate(axes, subtract(vectorOf(position), originM)), 1e3);
}
