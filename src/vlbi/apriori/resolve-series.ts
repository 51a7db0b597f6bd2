// Series that come in many files: site-wise VMF, VMF grids and non-tidal loading.
import type { DisplacementSeries, VmfGrid, VmfSiteSeries } from '../data/model-inputs.js';
import { append, type MjdSpan } from '../formats/products/product-file.js';
import type { DisplacementRow } from '../formats/products/site-displacements.js';
import type { Vector3 } from '../numerics/vector3.js';
import { LOADING_KINDS, type LoadingKind, type ProductKind } from './product-kinds.js';
import type { ProductSet } from './product-set.js';
import type { Product } from './product.js';
import type { Resolution, Shortfall } from './resolution.js';
import type { StationApriori } from './resolved.js';
import { matchSite } from './site-matching.js';

interface Coverage {
  /** How far short of the session's start or end the series may stop. */
  slackDays: number;
  longestGapDays: number;
}

const VMF_COVERAGE: Coverage = { slackDays: 0.25, longestGapDays: 0.5 };

/** Hydrology comes by the month, air and sea by the hour or the day. */
const LOADING_COVERAGE: Record<LoadingKind, Coverage> = {
  'atmosphere-loading': { slackDays: 0, longestGapDays: 1 },
  'non-tidal-ocean-loading': { slackDays: 0, longestGapDays: 1 },
  'hydrology-loading': { slackDays: 0, longestGapDays: 32 },
};

/** No session needs a series from farther away than this. */
export const SERIES_MARGIN_DAYS = 32;

type Dated = { mjd: number };

const widen = ({ startMjd, endMjd }: MjdSpan, days: number): MjdSpan => ({
  startMjd: startMjd - days,
  endMjd: endMjd + days,
});

/** In order of time. Of two rows of one epoch the earlier in the list is kept. */
function inOrder<Row extends Dated>(rows: Row[]): Row[] {
  return rows.toSorted((a, b) => a.mjd - b.mjd).filter((row, index, all) => row.mjd !== all[index - 1]?.mjd);
}

/** The rows from the last before the span to the first after it, if they cover it. */
function covering<Row extends Dated>(
  rows: Row[],
  span: MjdSpan,
  { slackDays, longestGapDays }: Coverage,
): Row[] | undefined {
  const { startMjd, endMjd } = widen(span, longestGapDays);
  const near = inOrder(rows.filter(({ mjd }) => mjd >= startMjd && mjd <= endMjd));
  const kept = near.filter((_, i) => !(near[i + 1]?.mjd <= span.startMjd) && !(near[i - 1]?.mjd >= span.endMjd));
  const complete =
    kept.length > 0 &&
    kept[0].mjd <= span.startMjd + slackDays &&
    kept[kept.length - 1].mjd >= span.endMjd - slackDays &&
    kept.every(({ mjd }, i) => i === 0 || mjd - kept[i - 1].mjd <= longestGapDays);
  return complete ? kept : undefined;
}

function byEdition<Kind extends ProductKind>(products: readonly Product<Kind>[]): Product<Kind>[][] {
  const editions = new Map<string, Product<Kind>[]>();
  for (const product of products) append(editions, product.edition, product);
  return [...editions.values()];
}

/** Joins the files of the first edition that covers the session. Editions are never mixed. */
function joinFiles<Kind extends ProductKind, Row extends Dated>(
  resolution: Resolution,
  kind: Kind,
  coverage: Coverage,
  rowsOf: (data: Product<Kind>['data']) => Row[] | undefined,
): { rows: Row[]; data: Product<Kind>['data'] } | undefined {
  for (const files of byEdition(resolution.products.during(kind, widen(resolution.span, coverage.longestGapDays)))) {
    const rowsByFile = files.map(({ data }) => rowsOf(data) ?? []);
    const rows = covering(rowsByFile.flat(), resolution.span, coverage);
    if (!rows) continue;
    const kept = new Set(rows);
    files.filter((_, index) => rowsByFile[index].some((row) => kept.has(row))).forEach((file) => resolution.use(file));
    return { rows, data: files[0].data };
  }
  return undefined;
}

function toColumns<Row extends Record<keyof Row, number>>(rows: Row[]): Record<keyof Row, Float64Array> {
  const names = Object.keys(rows[0]) as (keyof Row)[];
  const columns = names.map((name) => [name, Float64Array.from(rows, (row) => row[name])]);
  return Object.fromEntries(columns) as Record<keyof Row, Float64Array>;
}

const VMF_MISSING: Shortfall = {
  kind: 'vmf-sites',
  code: 'vmf-sites-missing',
  message: (names) =>
    `The site-wise VMF files do not cover ${names} during this session. The next best mapping function is used, which costs a few mm in height.`,
};

export function resolveVmfSeries(resolution: Resolution, name: string): VmfSiteSeries | undefined {
  const joined = joinFiles(resolution, 'vmf-sites', VMF_COVERAGE, ({ stations }) => stations.get(name)?.());
  if (!joined && resolution.has('vmf-sites')) resolution.report(VMF_MISSING, name);
  return joined && { model: joined.data.model, ...toColumns(joined.rows) };
}

export function resolveVmfGrids(resolution: Resolution): VmfGrid[] {
  const joined = joinFiles(resolution, 'vmf-grid', VMF_COVERAGE, (grid) => [grid]);
  if (!joined && resolution.has('vmf-grid')) {
    const message =
      'The VMF grids do not cover this session. The next best mapping function is used, which costs a few mm in height.';
    resolution.warn('vmf-grid', 'vmf-grid-missing', message);
  }
  return joined?.rows ?? [];
}

const loadingShortfall = (kind: LoadingKind): Shortfall => ({
  kind,
  code: `${kind}-missing`,
  message: (names) =>
    `The series of ${kind.replace('-loading', '').replace('tidal-', 'tidal ')} loading do not cover ${names} during this session. None is applied there, so up to a centimetre stays in the height.`,
});

const LOADING_MISSING = new Map(LOADING_KINDS.map((kind) => [kind, loadingShortfall(kind)]));

type Place = { name: string; positionM?: Vector3 };

const loadingRows = ({ sites, radiusM }: Product<LoadingKind>['data'], place: Place): DisplacementRow[] | undefined =>
  matchSite(sites, place, radiusM)?.values();

export function resolveLoadingSeries(resolution: Resolution, place: Place): StationApriori['loadingSeries'] {
  const series: StationApriori['loadingSeries'] = {};
  for (const kind of LOADING_KINDS.filter((candidate) => resolution.has(candidate))) {
    const joined = joinFiles(resolution, kind, LOADING_COVERAGE[kind], (data) => loadingRows(data, place));
    if (joined) series[kind] = toColumns(joined.rows);
    else resolution.report(LOADING_MISSING.get(kind)!, place.name);
  }
  return series;
}

/** All that the best edition holds for a station, with the products that it comes from. */
export function wholeLoadingSeries(
  products: ProductSet,
  kind: LoadingKind,
  place: Place,
): { series: DisplacementSeries; productIds: string[] } | undefined {
  for (const edition of byEdition(products.all(kind))) {
    const files = edition.filter(({ data }) => loadingRows(data, place));
    if (files.length === 0) continue;
    const rows = inOrder(files.flatMap(({ data }) => loadingRows(data, place)!));
    return { series: toColumns(rows), productIds: files.map(({ id }) => id) };
  }
  return undefined;
}
