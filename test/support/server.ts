import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { ApiClient } from './api-client.js';
import { copyEmptyCluster } from './empty-cluster.js';
import { environmentWith, KALVI, type Started, startProcess } from './processes.js';

export const ADMIN_KEY = 'admin-key-of-the-tests';

type Settings = Record<string, string | undefined>;

/** A large young generation speeds up loading the modules. Benchmarks do without, since users do. */
const QUICK_START = process.env.JEST_WORKER_ID ? ['--min-semi-space-size=16'] : [];

/** PRELOAD names a module for this process alone; NODE_OPTIONS would pass it on to the compute processes. */
function startKalvi(command: string, { PRELOAD, ...settings }: Settings, flags: string[] = []) {
  const args = [...QUICK_START, ...(PRELOAD ? ['--import', PRELOAD] : []), KALVI, command, '--json', ...flags];
  return startProcess(process.execPath, args, /^\{"/, { env: environmentWith(settings) });
}

/** The built product as a process of its own, and a client with the admin key. */
export class TestServer extends ApiClient {
  readonly nobody = new ApiClient(this.url);
  private readonly workers: Started[] = [];
  private pool?: pg.Pool;

  constructor(
    public process: Started,
    private readonly settings: Settings,
  ) {
    const { url, adminKey } = JSON.parse(process.readyLine);
    super(url, settings.KALVI_ADMIN_KEY ?? adminKey);
  }

  get dataDir(): string {
    return this.settings.KALVI_DATA_DIR!;
  }

  async databaseUrl(): Promise<string> {
    return this.settings.KALVI_DATABASE_URL ?? (await readFile(join(this.dataDir, 'database-url'), 'utf8')).trim();
  }

  /** Statements in quick succession, as in polling, share a connection, since making one costs far more than they do. */
  async sql(statement: string, values?: unknown[]) {
    const connectionString = await this.databaseUrl();
    this.pool ??= new pg.Pool({ connectionString, idleTimeoutMillis: 200 }).on('error', () => {});
    return (await this.pool.query(statement, values)).rows;
  }

  async startWorker(settings: Settings = {}, flags: string[] = []): Promise<Started> {
    const worker = await startKalvi('worker', { ...this.settings, ...settings }, flags);
    this.workers.push(worker);
    return worker;
  }

  /** Ends the process by the signal, and starts another on the same port and data. */
  async restart(signal: NodeJS.Signals = 'SIGTERM', settings: Settings = {}): Promise<void> {
    await this.closePool();
    await this.process.stop(signal);
    this.process = await startKalvi('serve', { ...this.settings, KALVI_PORT: new URL(this.url).port, ...settings });
  }

  async stop(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.stop()));
    await this.closePool();
    await this.process.stop();
    await rm(this.dataDir, { recursive: true, force: true });
  }

  private async closePool(): Promise<void> {
    await this.pool?.end();
    this.pool = undefined;
  }
}

async function newDataDir({ KALVI_DATABASE_URL }: Settings): Promise<string> {
  const dataDir = await mkdtemp(join(tmpdir(), 'kalvi-test-'));
  if (!KALVI_DATABASE_URL) await copyEmptyCluster(dataDir);
  return dataDir;
}

/** On a free port with an empty archive in a temporary folder. Settings are given as environment variables. */
export async function startServer(overrides: Settings = {}): Promise<TestServer> {
  const settings = {
    KALVI_PORT: '0',
    KALVI_DATA_DIR: overrides.KALVI_DATA_DIR ?? (await newDataDir(overrides)),
    KALVI_ADMIN_KEY: ADMIN_KEY,
    KALVI_EXAMPLE_SESSION: 'false',
    KALVI_CONCURRENT_JOBS: '2',
    KALVI_MAX_REQUESTS_PER_MINUTE: '1000000',
    ...overrides,
  };
  return new TestServer(await startKalvi('serve', settings), settings);
}
