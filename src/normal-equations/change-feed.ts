/*
 * "What is new" must not skip a row whose transaction commits after a later one's, as it would if writers drew
 * the numbers. So writers leave `sequence` null, and readers number the committed rows, one reader at a time.
 */
import { type DataSource, IsNull, type SelectQueryBuilder } from 'typeorm';
import { decodeCursor, encodeCursor, type PageRequest } from '../platform/index.js';
import { StoredEquations } from './normal-equations.entity.js';

export interface ChangePage {
  items: StoredEquations[];
  cursor: string;
  more: boolean;
}

/** The last number given, in service_state. It only grows, whatever is deleted. */
const COUNTER = 'normal-equations-sequence';

async function numberCommittedRows(database: DataSource): Promise<void> {
  if (!(await database.manager.existsBy(StoredEquations, { sequence: IsNull() }))) return;
  await database.transaction(async (manager) => {
    const [{ value: last }] = await manager.query(
      `INSERT INTO service_state (name, value) VALUES ($1, '0')
       ON CONFLICT (name) DO UPDATE SET value = service_state.value RETURNING value`,
      [COUNTER],
    );
    // A row that a writer has locked gets its number from a later reader.
    await manager.query(
      `WITH waiting AS (SELECT id, created_at FROM normal_equations WHERE sequence IS NULL FOR NO KEY UPDATE SKIP LOCKED),
            ranked AS (SELECT id, $2::bigint + row_number() OVER (ORDER BY created_at, id) AS number FROM waiting),
            numbered AS (UPDATE normal_equations SET sequence = number FROM ranked WHERE normal_equations.id = ranked.id)
       UPDATE service_state SET value = ($2::bigint + (SELECT count(*) FROM ranked))::text WHERE name = $1`,
      [COUNTER, last],
    );
  });
}

export async function readChanges(
  database: DataSource,
  query: SelectQueryBuilder<StoredEquations>,
  { cursor, limit }: PageRequest,
): Promise<ChangePage> {
  const [after] = cursor ? decodeCursor(cursor, 1) : ['0'];
  await numberCommittedRows(database);
  const rows = await query
    .andWhere(`${query.alias}.sequence > :after`, { after })
    .orderBy(`${query.alias}.sequence`)
    .limit(limit + 1)
    .getMany();
  const items = rows.slice(0, limit);
  return { items, cursor: encodeCursor([items.at(-1)?.sequence ?? after]), more: rows.length > limit };
}
