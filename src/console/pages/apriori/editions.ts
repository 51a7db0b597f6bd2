import { SECONDS_PER_DAY } from '../../../vlbi/numerics/units.js';
import type { Product } from '../../api/types.js';
import { groupBy } from '../../collections.js';
import { timeOf } from '../../format.js';

export type Span = [startS: number, endS: number];

/** The files of one kind and edition. Some editions come as a file for each day or station. */
export interface Edition {
  kind: Product['kind'];
  name: string;
  files: Product[];
  /** In order of time. None for an edition that holds at any epoch. */
  spans: Span[];
}

function joinedSpans(files: Pick<Product, 'start' | 'end'>[]): Span[] {
  const spans = files.flatMap(({ start, end }): Span[] => (start && end ? [[timeOf(start), timeOf(end)]] : []));
  const joined: Span[] = [];
  for (const span of spans.sort((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    // Daily files end with their last sample, some hours before the next begins.
    if (last && span[0] - last[1] < SECONDS_PER_DAY) last[1] = Math.max(last[1], span[1]);
    else joined.push(span);
  }
  return joined;
}

export const editionsOf = (products: Product[]): Edition[] =>
  [...groupBy(products, ({ kind, edition }) => `${kind} ${edition}`).values()].map((files) => ({
    kind: files[0].kind,
    name: files[0].edition,
    files,
    spans: joinedSpans(files),
  }));

export const coversDay = ({ spans }: Edition, dayStartS: number): boolean =>
  spans.length === 0 || spans.some(([start, end]) => start < dayStartS + SECONDS_PER_DAY && end >= dayStartS);
