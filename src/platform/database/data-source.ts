import 'reflect-metadata';
import type { Pool } from 'pg';
import { DataSource, DefaultNamingStrategy, MigrationExecutor } from 'typeorm';
import { importClasses } from '../discover.js';
import { log } from '../log.js';
import { settings } from '../settings.js';

const MIGRATION_LOCK = 0x6b616c76;
const CONNECTIONS_FOR_REQUESTS = 10;
const CONNECTIONS_PER_JOB = 3;

class SnakeCaseColumns extends DefaultNamingStrategy {
  override columnName(property: string, customName: string | undefined, prefixes: string[]): string {
    return customName ?? [...prefixes, property].join('_').replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  }
}

export const urlOf = (database: DataSource): string => (database.options as { url: string }).url;

/** Connects, with the entities of all `*.entity.ts` files and the migrations of src/migrations/. */
export async function connectDatabase(url: string): Promise<DataSource> {
  const database = new DataSource({
    type: 'postgres',
    url,
    applicationName: 'kalvi',
    entities: await importClasses(/\.entity\.js$/),
    migrations: await importClasses(/^migrations\/.*\.js$/),
    namingStrategy: new SnakeCaseColumns(),
    installExtensions: false,
    poolSize: CONNECTIONS_FOR_REQUESTS + CONNECTIONS_PER_JOB * settings().concurrentJobs,
    connectTimeoutMS: 30_000,
    extra: { keepAlive: true, idleTimeoutMillis: 300_000 },
    poolErrorHandler: (err) => log.warn({ err }, 'Lost a connection to the database'),
  });
  await database.initialize();
  surviveLostConnections((database.driver as unknown as { master: Pool }).master);
  return database;
}

/** A connection that breaks while it is borrowed emits an error, which would end the process if nobody listened. */
export function surviveLostConnections(pool: Pool): void {
  const ignore = (): void => {};
  pool.on('acquire', (client) => client.off('error', ignore).on('error', ignore));
}

/** Runs the pending migrations. Processes that start together take turns. */
export async function migrate(database: DataSource): Promise<void> {
  await database.transaction(async (manager) => {
    await manager.query('SELECT pg_advisory_xact_lock($1)', [MIGRATION_LOCK]);
    const known = new Set(database.migrations.map((migration) => migration.constructor.name));
    const unknown = (await new MigrationExecutor(database).getExecutedMigrations()).find(
      ({ name }) => !known.has(name),
    );
    if (unknown) throw new Error(`The database belongs to a later version of Kalvi: it has had ${unknown.name}.`);
    await database.runMigrations({ transaction: 'all' });
  });
}

/** The statements that would make the tables match the entities, and those that undo them. */
export async function schemaDifferences(database: DataSource): Promise<{ up: string[]; down: string[] }> {
  const { upQueries, downQueries } = await database.driver.createSchemaBuilder().log();
  return { up: upQueries.map(({ query }) => query), down: downQueries.map(({ query }) => query).reverse() };
}
