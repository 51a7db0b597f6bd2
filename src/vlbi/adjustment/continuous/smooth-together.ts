import type { Adjustment, FinalFit } from '../adjustment.js';
import type { FirstApriori } from './carried.js';
import { joinPrefix, Link } from './link.js';
import { combined, eliminated, type NamedNormals, NO_NORMALS } from './named-normals.js';
import { runDatum } from './run-datum.js';

/** Per session, what those before it in the list say. `joinBefore` gives the number of the join that precedes each. */
function sweep(own: NamedNormals[], joinBefore: (k: number) => number): NamedNormals[] {
  const earlier = [NO_NORMALS];
  for (let k = 0; k + 1 < own.length; k++) {
    earlier.push(eliminated(combined(earlier[k], own[k]), (name) => name.startsWith(joinPrefix(joinBefore(k)))));
  }
  return earlier;
}

/**
 * Smooths edited sessions, in order of time, as one. Their normal equations form a chain, so a sweep in each direction
 * gives every session exactly what all the others say. A sweep carries only the positions, the sources and one join,
 * which keeps the time linear in the number of sessions. `read` gets each fit, which is then let go.
 */
export function smoothTogether<Result>(
  adjustments: Adjustment[],
  read: (final: FinalFit, index: number) => Result,
): Result[] {
  const first: FirstApriori = new Map();
  const links = adjustments.map((adjustment, rank) => new Link(adjustment, rank, first));
  links.slice(1).forEach((link, k) => links[k].join(link));
  const datum = runDatum(links);
  const own = links.map((link) => link.sharedNormals());
  const before = sweep(own, (k) => k - 1);
  const after = sweep(own.toReversed(), (k) => own.length - 1 - k).reverse();
  return links.map((link, k) => read(link.smooth(combined(before[k], after[k]), datum), k));
}
