import { EQUATORIAL_RADIUS_M } from '../data/geodesy.js';
import type { Site } from '../formats/products/ocean-loading.js';
import { dot, type Vector3 } from '../numerics/vector3.js';

/** Along the ground, since some files give no heights. Good for the short distances that matter here. */
function groundDistanceM(a: Vector3, b: Vector3): number {
  const cosine = dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
  return EQUATORIAL_RADIUS_M * Math.sqrt(2 * Math.max(1 - cosine, 0));
}

/** The site of a station's name, unless it lies elsewhere; otherwise the nearest within the radius. */
export function matchSite<Values>(
  sites: readonly Site<Values>[],
  { name, positionM }: { name: string; positionM?: Vector3 },
  radiusM: number,
): Site<Values> | undefined {
  const awayM = (site: Site<Values>): number =>
    site.positionM && positionM ? groundDistanceM(site.positionM, positionM) : NaN;
  const named = sites.find((site) => site.name === name && !(awayM(site) > radiusM));
  return named ?? sites.filter((site) => awayM(site) <= radiusM).sort((a, b) => awayM(a) - awayM(b))[0];
}
