import { setTimeout as sleep } from 'node:timers/promises';
import type { DataSource } from 'typeorm';
import { log } from '../log.js';
import { messageOf, toProblemDocument } from '../problem.js';
import { settings } from '../settings.js';
import { succeedsWithin } from '../waiting.js';
import { connectDatabase } from './data-source.js';
import { EmbeddedPostgres, hasEmbeddedDatabase, runningEmbeddedUrl } from './embedded-postgres.js';

export interface OpenDatabase {
  database: DataSource;
  close(): Promise<void>;
}

/** What to do about the embedded database: run it, use that of a running server, or either if it exists. */
export type EmbeddedUse = 'start' | 'join' | 'join-or-start';

const CONNECT_ATTEMPTS = 20;
const RETRY_MS = 500;
const CLOSE_MS = 3000;

/** A database that is started together with the service may need a moment. */
async function connectPatiently(url: string): Promise<DataSource> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await connectDatabase(url);
    } catch (error) {
      if (attempt === CONNECT_ATTEMPTS || toProblemDocument(error).status !== 503) {
        throw new Error(`Cannot open the database at ${new URL(url).host}: ${messageOf(error)}`, { cause: error });
      }
      if (attempt === 1) log.warn(`Waiting for the database at ${new URL(url).host}`);
      await sleep(RETRY_MS);
    }
  }
}

export async function openDatabase(use: EmbeddedUse): Promise<OpenDatabase> {
  const { databaseUrl, dataDir } = settings();
  const running = databaseUrl ?? (use === 'start' ? undefined : await runningEmbeddedUrl(dataDir));
  if (!running && use === 'join') {
    throw new Error(`No server is running on ${dataDir}. Start "kalvi serve" first, or set KALVI_DATABASE_URL.`);
  }
  if (!running && use === 'join-or-start' && !hasEmbeddedDatabase(dataDir)) {
    throw new Error(`There is no database in ${dataDir}. Set KALVI_DATA_DIR or KALVI_DATABASE_URL.`);
  }
  const embedded = running ? undefined : await EmbeddedPostgres.start(dataDir);
  try {
    const database = await connectPatiently(running ?? embedded!.url);
    return { database, close: () => succeedsWithin(CLOSE_MS, database.destroy()).then(() => embedded?.stop()) };
  } catch (error) {
    await embedded?.stop();
    throw error;
  }
}
