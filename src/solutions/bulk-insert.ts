import type { EntityManager } from 'typeorm';

/** Inserts any number of rows with one statement and one parameter per column. Array columns are not supported. */
export async function bulkInsert<Row extends object>(
  manager: EntityManager,
  entity: new () => Row,
  rows: readonly Row[],
): Promise<void> {
  if (rows.length === 0) return;
  const { tableName, columns } = manager.dataSource.getMetadata(entity);
  const names = columns.map(({ databaseName }) => `"${databaseName}"`);
  const arrays = columns.map(({ type }, index) => `$${index + 1}::${String(type)}[]`);
  await manager.query(
    `INSERT INTO "${tableName}" (${names.join(', ')}) SELECT * FROM unnest(${arrays.join(', ')})`,
    columns.map(({ propertyName, type }) => {
      const values = rows.map((row) => row[propertyName as keyof Row]);
      return type === 'json' ? values.map((value) => JSON.stringify(value)) : values;
    }),
  );
}
