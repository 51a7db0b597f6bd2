import { cross, distance, dot, norm, subtract, type Vector3 } from '../numerics/vector3.js';

/** Corners in anticlockwise order, seen from outside. */
type Face = [Vector3, Vector3, Vector3];

/** Of the tetrahedron between a face and a point; positive if the point is outside. */
const signedVolume = ([a, b, c]: Face, point: Vector3): number =>
  dot(cross(subtract(b, a), subtract(c, a)), subtract(point, a)) / 6;

const farthest = (points: Vector3[], measure: (point: Vector3) => number): Vector3 =>
  points.reduce((best, point) => (measure(point) > measure(best) ? point : best));

const edgesOf = ([a, b, c]: Face): [Vector3, Vector3][] => [
  [a, b],
  [b, c],
  [c, a],
];

/** The volume of the convex hull, grown from a large tetrahedron one point at a time. */
export function hullVolume(points: Vector3[]): number {
  if (points.length < 4) return 0;
  const a = points[0];
  const b = farthest(points, (point) => distance(point, a));
  const c = farthest(points, (point) => norm(cross(subtract(b, a), subtract(point, a))));
  const d = farthest(points, (point) => Math.abs(signedVolume([a, b, c], point)));
  const base: Face = signedVolume([a, b, c], d) < 0 ? [a, b, c] : [a, c, b];
  let volume = -signedVolume(base, d);
  let faces: Face[] = [base, ...edgesOf(base).map(([from, to]): Face => [to, from, d])];

  for (const point of points) {
    const visible = faces.filter((face) => signedVolume(face, point) > 1e-12 * volume);
    if (visible.length === 0) continue;
    const edges = visible.flatMap(edgesOf);
    const horizon = edges.filter(([from, to]) => !edges.some((other) => other[0] === to && other[1] === from));
    for (const face of visible) volume += signedVolume(face, point);
    faces = [...faces.filter((face) => !visible.includes(face)), ...horizon.map((edge): Face => [...edge, point])];
  }
  return Math.abs(volume);
}
