import { createReadStream, existsSync } from 'node:fs';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import type { PoolClient } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { extract } from 'tar';
import { type EntityManager, MigrationExecutor } from 'typeorm';
import type { OpenDatabase } from '../database/open-database.js';
import { QUEUE_STATE } from '../database/service-state.entity.js';
import { messageOf } from '../problem.js';
import {
  copyTarget,
  fileOfTable,
  type Manifest,
  MANIFEST_FILE,
  manifestSchema,
  identifier,
  type TableEntry,
} from './manifest.js';

const FOREIGN_KEYS = `
  SELECT conrelid::regclass::text AS "table", conname AS name, pg_get_constraintdef(oid) AS definition
  FROM pg_constraint WHERE contype = 'f' AND connamespace = current_schema()::regnamespace`;

async function unpack(file: string, folder: string): Promise<Manifest> {
  if (!existsSync(file)) throw new Error(`There is no file ${file}.`);
  try {
    const filter = (path: string, entry: object): boolean =>
      'type' in entry && entry.type === 'File' && /^[\w.]+$/.test(path);
    await extract({ file, cwd: folder, strict: true, filter });
  } catch (error) {
    throw new Error(`${file} is damaged, or not a backup of Kalvi (${messageOf(error)}).`, { cause: error });
  }
  const text = await readFile(join(folder, MANIFEST_FILE), 'utf8').catch(() => 'null');
  const { data: manifest } = manifestSchema.safeParse(JSON.parse(text));
  if (!manifest) throw new Error(`${file} is not a backup that this version of Kalvi can read.`);
  const missing = manifest.tables.find((table) => !existsSync(join(folder, fileOfTable(table))));
  if (missing) throw new Error(`${file} is cut short: the table ${missing.name} is missing.`);
  return manifest;
}

async function loadTable(manager: EntityManager, table: TableEntry, folder: string): Promise<void> {
  const client: PoolClient = await manager.queryRunner!.connect();
  await manager.query(
    `ALTER TABLE ${identifier(table.name)} DISABLE TRIGGER USER; DELETE FROM ${identifier(table.name)}`,
  );
  const rows = client.query(copyFrom(`COPY ${copyTarget(table)} FROM STDIN`));
  await pipeline(createReadStream(join(folder, fileOfTable(table))), createGunzip(), rows).catch((cause) => {
    throw new Error(`The table ${table.name} of the backup is damaged: ${messageOf(cause)}.`, { cause });
  });
  if (rows.rowCount !== table.rows) throw new Error(`The table ${table.name} of the backup lacks rows.`);
  await manager.query(`ALTER TABLE ${identifier(table.name)} ENABLE TRIGGER USER; ANALYZE ${identifier(table.name)}`);
}

/** Foreign keys are set aside meanwhile, and check all rows when they come back. */
async function loadRows(manager: EntityManager, manifest: Manifest, folder: string): Promise<void> {
  const keys: { table: string; name: string; definition: string }[] = await manager.query(FOREIGN_KEYS);
  for (const { table, name } of keys) await manager.query(`ALTER TABLE ${table} DROP CONSTRAINT ${identifier(name)}`);
  for (const table of manifest.tables) await loadTable(manager, table, folder);
  for (const { table, name, definition } of keys) {
    await manager.query(`ALTER TABLE ${table} ADD CONSTRAINT ${identifier(name)} ${definition}`);
  }
  await manager.query('DELETE FROM service_state WHERE name = $1', [QUEUE_STATE]);
  for (const { name, value } of manifest.sequences)
    await manager.query('SELECT setval($1, $2)', [identifier(name), value]);
}

/** Makes the tables as they were, fills them, and migrates them to this version. */
async function restore(manager: EntityManager, manifest: Manifest, folder: string): Promise<void> {
  const executor = new MigrationExecutor(manager.dataSource, manager.queryRunner);
  if ((await executor.getExecutedMigrations()).length > 0) {
    throw new Error('The database holds an archive already. Restore into a new KALVI_DATA_DIR or an empty database.');
  }
  const migrations = await executor.getPendingMigrations();
  const earlier = migrations.filter(({ name }) => manifest.migrations.includes(name));
  if (earlier.length < manifest.migrations.length) {
    throw new Error(`The backup was written by a later Kalvi (${manifest.kalviVersion}). Restore it with that.`);
  }
  for (const migration of earlier) await executor.executeMigration(migration);
  await loadRows(manager, manifest, folder);
  for (const migration of migrations) if (!earlier.includes(migration)) await executor.executeMigration(migration);
}

/** All or nothing. The database is opened only once the file has proved to be a backup. */
export async function restoreBackup(file: string, open: () => Promise<OpenDatabase>): Promise<Manifest> {
  const folder = await mkdtemp(join(tmpdir(), 'kalvi-restore-'));
  try {
    const manifest = await unpack(file, folder);
    const { database, close } = await open();
    await database.transaction((manager) => restore(manager, manifest, folder)).finally(close);
    return manifest;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
