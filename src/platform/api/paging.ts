import type { SelectQueryBuilder } from 'typeorm';
import { z } from 'zod';
import { InputError } from '../../vlbi/data/diagnostics.js';
import { idOf, shapeOf } from './schema-shape.js';

export interface PageRequest {
  limit: number;
  cursor?: string;
}

export interface Page<T> {
  items: T[];
  nextCursor: string | null;
}

/** To spread into the input of a list. */
export function pageFields(
  defaultLimit = 100,
  maxLimit = 1000,
): { limit: z.ZodDefault<z.ZodInt>; cursor: z.ZodOptional<z.ZodString> } {
  return {
    limit: z
      .int()
      .min(1)
      .max(maxLimit, `The page size is limited to ${maxLimit}`)
      .default(defaultLimit)
      .describe('The most items on a page'),
    cursor: z.string().max(2000).optional().describe('The nextCursor of the page before'),
  };
}

const pageSchemas = new Map<z.ZodType, z.ZodType>();

/** The output of a list. The item schema needs an `id`. */
export function pageOf(item: z.ZodType): z.ZodType {
  const build = (): z.ZodType =>
    z
      .object({ items: z.array(item), nextCursor: z.string().nullable().describe('Null on the last page') })
      .meta({ id: `${idOf(shapeOf(item, 'output').core)}Page` });
  if (!pageSchemas.has(item)) pageSchemas.set(item, z.lazy(build));
  return pageSchemas.get(item)!;
}

export const encodeCursor = (keys: unknown[]): string => Buffer.from(JSON.stringify(keys)).toString('base64url');

export function decodeCursor(cursor: string, length: number): (string | number)[] {
  try {
    const keys = z.array(z.union([z.string(), z.number()])).length(length);
    return keys.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw new InputError('invalid-option', 'This is not a cursor of this list.', { field: 'cursor' });
  }
}

/** Makes a page of rows that were fetched with `limit + 1`. */
export function toPage<T>(rows: T[], limit: number, keysOf: (row: T) => unknown[]): Page<T> {
  const items = rows.slice(0, limit);
  return { items, nextCursor: rows.length > limit ? encodeCursor(keysOf(items[limit - 1])) : null };
}

/** Pages by properties that together are unique and never null. By default, newest first. */
export async function paginate<T extends object>(
  query: SelectQueryBuilder<T>,
  { limit, cursor }: PageRequest,
  keys = ['createdAt', 'id'] as (keyof T & string)[],
  direction: 'ASC' | 'DESC' = 'DESC',
): Promise<Page<T>> {
  const columns = keys.map((key) => `${query.alias}.${key}`);
  if (cursor) {
    const after = decodeCursor(cursor, keys.length);
    query.andWhere(`(${columns.join(' , ')} ) ${direction === 'ASC' ? '>' : '<'} (:...after)`, { after });
  }
  for (const column of columns) query.addOrderBy(column, direction);
  return toPage(await query.limit(limit + 1).getMany(), limit, (row) => keys.map((key) => row[key]));
}
