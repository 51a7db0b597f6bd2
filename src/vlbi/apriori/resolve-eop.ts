import type { DailyEop } from '../data/model-inputs.js';
import type { SessionEop } from '../data/session.js';
import type { EopRow, EopTable } from '../formats/products/eop.js';
import type { MjdSpan } from '../formats/products/product-file.js';
import { epochFromMjd, toIso } from '../time/epoch.js';
import { BUILT_IN_LEAP_SECONDS, type LeapSecond, taiMinusUtcS } from '../time/leap-seconds.js';
import type { ProductSet } from './product-set.js';
import type { Product } from './product.js';
import type { Resolution } from './resolution.js';
import type { SessionApriori } from './resolved.js';

type EarthOrientation = Pick<SessionApriori, 'eop' | 'eopOrigin' | 'leapSeconds'>;

/** Where the a priori Earth orientation comes from: a table, the session's own values, or nowhere. */
export type EopSource = { productId: string } | 'session' | 'none';

/** Enough rows on either side for any interpolation. */
const MARGIN_DAYS = 4;
/** A straight line stays within some mas of the pole, and a few ms of UT1, for this long. */
const LONGEST_EXTRAPOLATION_DAYS = 10;

const dateOf = (mjd: number): string => toIso(epochFromMjd(mjd)).slice(0, 10);

const covers = (table: MjdSpan, session: MjdSpan): boolean =>
  table.startMjd <= session.startMjd && table.endMjd >= session.endMjd;

function rowsAround({ firstMjd, rows }: EopTable, { startMjd, endMjd }: MjdSpan): EopRow[] {
  const first = Math.min(Math.floor(startMjd - firstMjd), rows.length - 1) - MARGIN_DAYS;
  return rows.slice(Math.max(first, 0), Math.ceil(endMjd - firstMjd) + MARGIN_DAYS + 1).map((row) => row());
}

const rowsWithin = (rows: EopRow[], { startMjd, endMjd }: MjdSpan): EopRow[] =>
  rows.filter(({ mjd }) => mjd > startMjd - 1 && mjd < endMjd + 1);

/** The built-in table, continued by a product that knows later leap seconds. */
function knownLeapSeconds(resolution: Resolution): LeapSecond[] {
  const lastBuiltInMjd = BUILT_IN_LEAP_SECONDS[BUILT_IN_LEAP_SECONDS.length - 1].mjd;
  const later = resolution.useBest('leap-seconds')?.filter(({ mjd }) => mjd > lastBuiltInMjd) ?? [];
  return [...BUILT_IN_LEAP_SECONDS, ...later];
}

/** UT1−UTC steps by a second at a leap second, so the EOP table shows one that the list of them lacks. */
function withLeapsOfTable(resolution: Resolution, known: LeapSecond[], rows: EopRow[]): LeapSecond[] {
  const leaps = [...known];
  rows.slice(1).forEach(({ mjd, ut1MinusUtcS }, index) => {
    const stepS = Math.round(ut1MinusUtcS - rows[index].ut1MinusUtcS);
    const last = leaps[leaps.length - 1];
    if (stepS === 0 || mjd <= last.mjd) return;
    leaps.push({ mjd, taiMinusUtcS: last.taiMinusUtcS + stepS });
    const message = `The EOP table shows a leap second on ${dateOf(mjd)} that the list of leap seconds lacks; it is applied.`;
    resolution.warn('leap-seconds', 'leap-second-unknown', message);
  });
  return leaps;
}

function toColumns(rows: EopRow[], leaps: readonly LeapSecond[]): DailyEop {
  const column = (value: (row: EopRow) => number): Float64Array => Float64Array.from(rows, value);
  return {
    mjd: column((row) => row.mjd),
    xPoleRad: column((row) => row.xPoleRad),
    yPoleRad: column((row) => row.yPoleRad),
    ut1MinusTaiS: column((row) => row.ut1MinusUtcS - taiMinusUtcS(row.mjd, leaps)),
    dXRad: column((row) => row.dXRad || 0),
    dYRad: column((row) => row.dYRad || 0),
  };
}

/** Continues the pole and UT1 along the line of the last days, and holds the celestial pole offsets. */
function extrapolate(eop: DailyEop, days: number): DailyEop {
  const last = eop.mjd.length - 1;
  const back = Math.min(last, MARGIN_DAYS);
  const extend = (values: Float64Array, slope = (values[last] - values[last - back]) / back): Float64Array =>
    Float64Array.from({ length: last + 1 + days }, (_, i) => values[i] ?? values[last] + slope * (i - last));
  return {
    mjd: extend(eop.mjd),
    xPoleRad: extend(eop.xPoleRad),
    yPoleRad: extend(eop.yPoleRad),
    ut1MinusTaiS: extend(eop.ut1MinusTaiS),
    dXRad: extend(eop.dXRad, 0),
    dYRad: extend(eop.dYRad, 0),
  };
}

function fromProduct(resolution: Resolution, product: Product<'eop'>, known: LeapSecond[]): Required<EarthOrientation> {
  const rows = rowsAround(resolution.use(product), resolution.span);
  const relevant = rowsWithin(rows, resolution.span);
  if (relevant.some((row) => row.predicted)) {
    const message = `${product.edition} has only predictions for this date, which can be mas off. That matters where the pole is not estimated, as in an Intensive.`;
    resolution.warn('eop', 'eop-predicted', message);
  }
  if (relevant.some((row) => Number.isNaN(row.dXRad))) {
    const message = `${product.edition} has no celestial pole offsets for this date. They are taken as zero, which is up to 0.5 mas off unless they are estimated.`;
    resolution.warn('eop', 'pole-offsets-missing', message);
  }
  const leapSeconds = withLeapsOfTable(resolution, known, rows);
  return { eop: toColumns(rows, leapSeconds), eopOrigin: 'product', leapSeconds };
}

function whatIsMissing({ products, span }: Resolution): string {
  const spans = products
    .all('eop')
    .map(({ edition, span }) => `${edition}: ${dateOf(span!.startMjd)} to ${dateOf(span!.endMjd)}`);
  if (spans.length === 0) return 'No EOP table is loaded.';
  return `No EOP table covers the session of ${dateOf(span.startMjd)} (${[...new Set(spans)].slice(0, 4).join('; ')}).`;
}

const spanOf = ({ mjd }: SessionEop): MjdSpan => ({ startMjd: mjd[0], endMjd: mjd[mjd.length - 1] });

function fromSession(resolution: Resolution, eop: SessionEop): DailyEop {
  const message = `${whatIsMissing(resolution)} The session's own values are used, without celestial pole offsets; they are often predictions, and can be a mas off where they are not estimated.`;
  resolution.warn('eop', 'eop-from-session', message);
  return { ...eop, dXRad: new Float64Array(eop.mjd.length), dYRad: new Float64Array(eop.mjd.length) };
}

function coveringTable(products: ProductSet, span: MjdSpan): Product<'eop'> | undefined {
  const covering = products.all('eop').filter((product) => covers(product.span!, span));
  const observed = ({ data }: Product<'eop'>): boolean =>
    !rowsWithin(rowsAround(data, span), span).some((row) => row.predicted);
  return covering.find(observed) ?? covering[0];
}

/** The best table that covers the session; failing that the session's own values, the end of a table, or nothing. */
function bestSource({ products, session, span }: Resolution): EopSource {
  const covering = coveringTable(products, span);
  if (covering) return { productId: covering.id };
  if (session.eop && covers(spanOf(session.eop), span)) return 'session';
  const [ended] = products
    .during('eop', { startMjd: span.endMjd - LONGEST_EXTRAPOLATION_DAYS, endMjd: span.startMjd - 1 })
    .filter(({ entries }) => entries > 1)
    .sort((a, b) => b.span!.endMjd - a.span!.endMjd);
  return ended ? { productId: ended.id } : 'none';
}

/** For a run whose end is not known yet, a table that also covers the day to come is the best. */
export function lastingEopSource(resolution: Resolution): EopSource {
  const { startMjd } = resolution.span;
  const table = coveringTable(resolution.products, { startMjd, endMjd: startMjd + 1 });
  return table ? { productId: table.id } : bestSource(resolution);
}

/** A source that is `kept` gives one curve, whatever the span, and is extrapolated as far as needed. */
export function resolveEop(resolution: Resolution, kept?: EopSource): EarthOrientation {
  const { products, session, span } = resolution;
  const source = kept ?? bestSource(resolution);
  const known = knownLeapSeconds(resolution);
  if (source === 'none') {
    const message = `${whatIsMissing(resolution)} Earth orientation starts from zero and must be estimated in full, which an Intensive cannot do.`;
    resolution.warn('eop', 'eop-missing', message);
    return { eopOrigin: 'none', leapSeconds: known };
  }
  const product = source === 'session' ? undefined : products.all('eop').find(({ id }) => id === source.productId)!;
  const { endMjd } = product?.span ?? spanOf(session.eop!);
  const days = Math.ceil(span.endMjd - endMjd);
  if (days > 0) {
    const cause = kept
      ? `The EOP values that the filter began with end on ${dateOf(endMjd)}.`
      : whatIsMissing(resolution);
    const message = `${cause} ${product?.edition ?? "The session's own table"} is extrapolated by ${days} d, which can be off by 0.5 mas and 0.3 ms for each day where the pole and UT1 are not estimated.`;
    resolution.warn('eop', 'eop-extrapolated', message);
  }
  const found: Required<EarthOrientation> = product
    ? fromProduct(resolution, product, known)
    : { eop: fromSession(resolution, session.eop!), eopOrigin: 'session', leapSeconds: known };
  // The added rows enter the interpolation of the last days, so a kept source has them before it needs them.
  if (days <= (kept ? -MARGIN_DAYS : 0) || found.eop.mjd.length < 2) return found;
  const eopOrigin = days > 0 ? 'extrapolated' : found.eopOrigin;
  return { ...found, eop: extrapolate(found.eop, days + MARGIN_DAYS), eopOrigin };
}
