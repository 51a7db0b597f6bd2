import { createWriteStream } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type { PoolClient } from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { create as createTar } from 'tar';
import type { DataSource, EntityManager } from 'typeorm';
import { VERSION } from '../../vlbi/data/version.js';
import { copyTarget, fileOfTable, type Manifest, MANIFEST_FILE, type TableEntry } from './manifest.js';

const ARCHIVE_TABLES = `
  SELECT relname AS name, array_agg(attname::text ORDER BY attnum) AS columns
  FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
  WHERE relnamespace = current_schema()::regnamespace AND relkind = 'r'
    AND relname NOT IN ('migrations', 'typeorm_metadata')
    AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
  GROUP BY relname ORDER BY relname`;

const USED_SEQUENCES = `
  SELECT sequencename AS name, last_value::text AS value FROM pg_sequences
  WHERE schemaname = current_schema() AND last_value IS NOT NULL AND sequencename <> 'migrations_id_seq'`;

async function dumpTables(manager: EntityManager, folder: string): Promise<Manifest> {
  const client: PoolClient = await manager.queryRunner!.connect();
  await manager.query(`SET LOCAL DateStyle = 'ISO'; SET LOCAL extra_float_digits = 3`);
  if (!(await manager.queryRunner!.hasTable('migrations'))) throw new Error('The database holds no Kalvi archive.');
  const migrations: { name: string }[] = await manager.query('SELECT name FROM migrations ORDER BY id');
  const tables: TableEntry[] = [];
  for (const table of await manager.query(ARCHIVE_TABLES)) {
    const rows = client.query(copyTo(`COPY ${copyTarget(table)} TO STDOUT`));
    await pipeline(rows, createGzip({ level: 3 }), createWriteStream(join(folder, fileOfTable(table))));
    tables.push({ ...table, rows: rows.rowCount });
  }
  return {
    format: 'kalvi-backup',
    formatVersion: 1,
    kalviVersion: VERSION,
    createdAt: new Date().toISOString(),
    migrations: migrations.map(({ name }) => name),
    tables,
    sequences: await manager.query(USED_SEQUENCES),
  };
}

/** Writes one consistent snapshot while the service runs on. The file appears only once it is complete. */
export async function writeBackup(database: DataSource, file: string): Promise<Manifest> {
  await mkdir(dirname(file), { recursive: true });
  const folder = await mkdtemp(`${file}.partial-`);
  try {
    const manifest = await database.transaction('REPEATABLE READ', (manager) => dumpTables(manager, folder));
    await writeFile(join(folder, MANIFEST_FILE), JSON.stringify(manifest, null, 2));
    const draft = join(folder, 'backup.tar');
    const archive = createTar({ cwd: folder, portable: true }, [MANIFEST_FILE, ...manifest.tables.map(fileOfTable)]);
    await pipeline(archive, createWriteStream(draft, { mode: 0o600, flush: true }));
    await rename(draft, file);
    return manifest;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
