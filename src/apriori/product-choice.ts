// Which stored products a job gets. An archive gathers thousands, of which one session needs a few.
import {
  type AprioriEditions,
  findEditions,
  type ProductLabel,
  rankEditions,
  restrictToEditions,
} from '../vlbi/apriori/editions.js';
import { KINDS_IN_PARTS, PRODUCT_KINDS, type ProductKind } from '../vlbi/apriori/product-kinds.js';
import { SERIES_MARGIN_DAYS } from '../vlbi/apriori/resolve-series.js';
import { SECONDS_PER_DAY } from '../vlbi/numerics/units.js';
import type { StoredProduct } from './product.entity.js';

export interface DateSpan {
  start: Date;
  end: Date;
}

/** The science knows a product by its hash. */
export type Candidate = ProductLabel & { stored: StoredProduct };

export const toCandidate = (stored: StoredProduct): Candidate => ({ ...stored, id: stored.contentHash, stored });

export const preferredIdsOf = (candidates: readonly Candidate[]): string[] =>
  candidates.filter(({ stored }) => stored.preferred).map(({ id }) => id);

/** A station that the default edition lacks is looked for in this many. */
const MOST_EDITIONS = 8;
/** Only hydrology, which is monthly, needs the full margin. */
const USUAL_MARGIN_DAYS = 2;

const rank = (candidates: readonly Candidate[]): Candidate[] => rankEditions(candidates, preferredIdsOf(candidates));

function reaches({ kind, start, end }: StoredProduct, span: DateSpan | undefined): boolean {
  if (!span || !start || !end || kind === 'eop') return true;
  const marginMs = 1000 * SECONDS_PER_DAY * (kind === 'hydrology-loading' ? SERIES_MARGIN_DAYS : USUAL_MARGIN_DAYS);
  return +end + marginMs >= +span.start && +start - marginMs <= +span.end;
}

function firstOfEachEdition(candidates: Candidate[]): Candidate[] {
  return [...new Map(candidates.toReversed().map((candidate) => [candidate.edition, candidate])).values()];
}

/** Every sync adds a table. Of each series the newest is enough, with one that covers the span if that does not. */
function eopTables(ranked: Candidate[], span: DateSpan | undefined): Candidate[] {
  const covering = span
    ? ranked.filter(({ stored }) => stored.start! <= span.start && stored.end! >= span.end)
    : ranked.toSorted((a, b) => b.entries - a.entries);
  const preferred = ranked.filter(({ stored }) => stored.preferred);
  const newest = firstOfEachEdition(ranked.filter(({ stored }) => !stored.preferred));
  return [...preferred, ...newest, ...firstOfEachEdition(covering)];
}

export function chooseProducts(
  all: Candidate[],
  choice: Partial<AprioriEditions>,
  span?: DateSpan,
  kinds: readonly ProductKind[] = PRODUCT_KINDS,
): Candidate[] {
  const allowed = restrictToEditions(all, choice);
  const chosen = kinds.flatMap((kind) => {
    const ranked = rank(allowed.filter((candidate) => candidate.kind === kind));
    if (kind === 'eop') return eopTables(ranked, span);
    if (!KINDS_IN_PARTS.includes(kind)) return ranked.slice(0, MOST_EDITIONS);
    const near = ranked.filter(({ stored }) => reaches(stored, span));
    // With one file of the kind, the job can warn that the series does not cover it.
    return near.length > 0 ? near : ranked.slice(0, 1);
  });
  // The job applies its options once more, so each name must still find something.
  const named = (choice.editions ?? []).map((name) => rank(findEditions(all, [name]))[0]);
  return [...new Set([...chosen, ...named])];
}

/** The ids of the stored products that a job without options tries first. */
export function defaultIds(candidates: Candidate[]): Set<string> {
  const defaults = PRODUCT_KINDS.flatMap((kind) => {
    const ranked = rank(candidates.filter((candidate) => candidate.kind === kind));
    if (kind === 'master-schedule') return ranked;
    return KINDS_IN_PARTS.includes(kind)
      ? ranked.filter(({ edition }) => edition === ranked[0].edition)
      : ranked.slice(0, 1);
  });
  return new Set(defaults.map(({ stored }) => stored.id));
}
