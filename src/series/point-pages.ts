// Pages of a series with one point per session. Postgres writes the text of JSON and CSV itself, since parsing
// numbers and printing them again would take most of the time of a long series.
import type { SelectQueryBuilder } from 'typeorm';
import type { z } from 'zod';
import { decodeCursor, type Page, type PageRequest, toPage } from '../platform/index.js';
import type { StoredSolution } from '../solutions/solution.entity.js';
import { csvCell } from '../vlbi/formats/table.js';

/** Selects the fields of a point under their names, in order of `mjd` and `solutionId`. */
export type PointQuery = SelectQueryBuilder<StoredSolution>;

type Key = { mjd: number; solutionId: string };

/** Text from a user's file, which CSV may have to quote. */
const NAMES = ['station', 'sessionName'];

/** A text of this many points is still cheap to allocate, which one of megabytes is not. */
const POINTS_PER_CHUNK = 100;

/**
 * Rows that come in the order of the index are sent while the rest is still read. The planner would rather sort them,
 * or start workers and a compiler, each of which takes longer than the query.
 */
const IN_INDEX_ORDER = ['enable_sort = off', 'enable_memoize = off', 'max_parallel_workers_per_gather = 0', 'jit = off']
  .map((setting) => `SET LOCAL ${setting}`)
  .join(';');

export function* inChunks(texts: string[]): Generator<string> {
  for (let at = 0; at < texts.length; at += POINTS_PER_CHUNK) yield texts.slice(at, at + POINTS_PER_CHUNK).join('');
}

/** `columns` is SQL on the rows of the query, which have the alias `point`. */
async function pageOf<Row>(query: PointQuery, columns: string, { limit, cursor }: PageRequest): Promise<Page<Row>> {
  const page = query.clone().limit(limit + 1);
  if (cursor) page.andWhere('(part.mjd, part.solution_id) > (:...after)', { after: decodeCursor(cursor, 2) });
  const [sql, parameters] = page.getQueryAndParameters();
  const rows = await query.dataSource.transaction(async (manager): Promise<(Row & Key)[]> => {
    await manager.query(IN_INDEX_ORDER);
    return manager.query(`SELECT ${columns} FROM (${sql}) point ORDER BY point.mjd, point."solutionId"`, parameters);
  });
  return toPage(rows, limit, ({ mjd, solutionId }) => [mjd, solutionId]);
}

export const pageOfPoints = <Point extends object>(query: PointQuery, page: PageRequest): Promise<Page<Point>> =>
  pageOf(query, '*', page);

const isOptional = (field: z.ZodType): boolean => field.safeParse(undefined).success;

/** SQL for the JSON of a point whose fields the query selects. */
export const jsonOfFields = (point: z.ZodObject): string =>
  Object.values(point.shape).some(isOptional)
    ? 'json_strip_nulls(row_to_json(point))::text'
    : 'row_to_json(point)::text';

export async function pageAsJson(query: PointQuery, jsonSql: string, page: PageRequest): Promise<Iterable<string>> {
  const { items, nextCursor } = await pageOf<{ json: string }>(query, `mjd, "solutionId", ${jsonSql} AS json`, page);
  function* text(): Generator<string> {
    yield '{"items":[';
    yield* inChunks(items.map(({ json }, k) => (k > 0 ? `,${json}` : json)));
    yield `],"nextCursor":${JSON.stringify(nextCursor)}}`;
  }
  return text();
}

export async function pageOfCsvLines(query: PointQuery, point: z.ZodObject, page: PageRequest): Promise<Page<string>> {
  const fields = Object.keys(point.shape);
  // A name comes by itself, and the fields between names as one text.
  const runs: string[][] = [];
  fields.forEach((field, k) => {
    if (k === 0 || NAMES.includes(field) || NAMES.includes(fields[k - 1])) runs.push([]);
    runs.at(-1)!.push(field);
  });
  const keys = runs.map((_, k) => `run${k}`);
  const isName = runs.map(([field]) => NAMES.includes(field));
  // concat_ws drops a null together with its comma.
  const cellOf = (field: string): string => (isOptional(point.shape[field]) ? `concat("${field}")` : `"${field}"`);
  const columns = runs.map((run, k) => `concat_ws(',', ${run.map(cellOf)}) AS ${keys[k]}`);
  const { items, nextCursor } = await pageOf<Record<string, string>>(query, `mjd, "solutionId", ${columns}`, page);
  const lineOf = (row: Record<string, string>): string =>
    `${keys.map((key, k) => (isName[k] ? csvCell(row[key]) : row[key])).join()}\n`;
  return { items: items.map(lineOf), nextCursor };
}
