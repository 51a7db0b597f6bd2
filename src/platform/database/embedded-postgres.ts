import type { ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { freePort } from '../free-port.js';
import { log } from '../log.js';
import { isZombie, lockFolder } from './folder-lock.js';
import { PostgresPrograms } from './postgres-programs.js';

const START_ATTEMPTS = 20;
const RETRY_MS = 250;

const SERVER_SETTINGS = [
  'listen_addresses=127.0.0.1',
  'unix_socket_directories=',
  'max_connections=200',
  'shared_buffers=256MB',
  'work_mem=16MB',
  'random_page_cost=1.1',
  'log_min_error_statement=panic',
];

const urlFile = (dataDir: string): string => join(dataDir, 'database-url');

export const hasEmbeddedDatabase = (dataDir: string): boolean => existsSync(urlFile(dataDir));

const storedUrl = (dataDir: string): Promise<string | undefined> =>
  readFile(urlFile(dataDir), 'utf8').then(
    (text) => text.trim(),
    () => undefined,
  );

async function answers(url: string): Promise<boolean> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 5000 }).on('error', () => {});
  try {
    await client.connect();
    return true;
  } catch {
    return false;
  } finally {
    void client.end();
  }
}

/** The address of the data folder's database, if it is running. */
export async function runningEmbeddedUrl(dataDir: string): Promise<string | undefined> {
  const url = await storedUrl(dataDir);
  return url && (await answers(url)) ? url : undefined;
}

/** A Postgres server on loopback with its files in the data folder. It is started again whenever it dies. */
export class EmbeddedPostgres {
  url = '';
  private readonly cluster: string;
  private readonly pidFile: string;
  private server?: ChildProcess;
  private stopping = false;

  private constructor(
    private readonly dataDir: string,
    private readonly programs: PostgresPrograms,
    private readonly unlock: () => Promise<void>,
  ) {
    this.cluster = join(dataDir, 'postgres');
    this.pidFile = join(this.cluster, 'postmaster.pid');
  }

  static async start(dataDir: string): Promise<EmbeddedPostgres> {
    await mkdir(dataDir, { recursive: true, mode: 0o700 });
    const unlock = await lockFolder(dataDir);
    const postgres = new EmbeddedPostgres(dataDir, await PostgresPrograms.prepare(), unlock);
    try {
      await postgres.open();
      return postgres;
    } catch (error) {
      await postgres.stop();
      throw error;
    }
  }

  async stop(): Promise<void> {
    this.stopping = true;
    if (this.server?.kill('SIGINT')) await once(this.server, 'exit');
    await this.programs.dispose();
    await this.unlock();
  }

  private async open(): Promise<void> {
    await this.stopOrphan();
    await this.programs.replaceEarlierCopy(join(this.dataDir, 'postgres-programs'));
    const stored = await storedUrl(this.dataDir);
    if (!stored && existsSync(this.cluster)) {
      throw new Error(`${urlFile(this.dataDir)} is missing or unreadable. It holds the password of the database.`);
    }
    const url = new URL(stored ?? `postgres://kalvi:${randomBytes(24).toString('hex')}@127.0.0.1/postgres`);
    // The port is kept where possible, so that workers on this machine find the database again.
    url.port = String(await freePort(Number(url.port)));
    this.url = url.href;
    if (this.url !== stored) {
      await writeFile(`${urlFile(this.dataDir)}.new`, `${this.url}\n`, { mode: 0o600, flush: true });
      await rename(`${urlFile(this.dataDir)}.new`, urlFile(this.dataDir));
    }
    if (!existsSync(this.cluster)) await this.createCluster(url.password);
    await this.programs.handOver(this.cluster);
    await this.launchPatiently(START_ATTEMPTS);
  }

  private recordedPid(): Promise<number> {
    return readFile(this.pidFile, 'utf8').then(parseInt, () => NaN);
  }

  /** A service that was killed leaves its database running. That it knows our password proves it ours. */
  private async stopOrphan(): Promise<void> {
    if (!(await runningEmbeddedUrl(this.dataDir))) return;
    const client = new pg.Client(await storedUrl(this.dataDir));
    await client.connect();
    // A copy of a data folder knows the password of the original, whose server must be left alone.
    const proof = `proof-${randomBytes(8).toString('hex')}`;
    await writeFile(join(this.cluster, proof), '');
    const { rows } = await client.query('SELECT size FROM pg_stat_file($1, true)', [proof]).finally(() => client.end());
    await rm(join(this.cluster, proof));
    if (rows[0]?.size == null) return rm(this.pidFile, { force: true });
    process.kill(await this.recordedPid(), 'SIGINT');
    for (let waited = 0; existsSync(this.pidFile) && waited < 60_000; waited += 20) await sleep(20);
  }

  /** Made aside and moved into place, so that an interrupted first start leaves nothing half made. */
  private async createCluster(password: string): Promise<void> {
    const draft = `${this.cluster}.new`;
    await rm(draft, { recursive: true, force: true });
    await mkdir(join(draft, 'cluster'), { recursive: true });
    await writeFile(join(draft, 'password'), password);
    await this.programs.handOver(draft);
    const options = [
      '--username=kalvi',
      '--pwfile=../password',
      '--auth=scram-sha-256',
      '--encoding=UTF8',
      '--locale=C',
    ];
    const initdb = this.programs.spawn('initdb', join(draft, 'cluster'), (folder) => ['-D', folder, ...options]);
    let output = '';
    initdb.stderr!.on('data', (text) => (output += text));
    const [status] = await once(initdb, 'close');
    if (status !== 0) throw new Error(`The embedded database could not be created: ${output.trim()}`);
    await rename(join(draft, 'cluster'), this.cluster);
    await rm(draft, { recursive: true });
  }

  /** After a kill, Postgres starts only once the last of its old processes has noticed and gone. */
  private async launchPatiently(attempts: number): Promise<void> {
    for (let attempt = 1; !this.stopping; attempt++) {
      try {
        if (isZombie(await this.recordedPid())) await rm(this.pidFile);
        return await this.launch();
      } catch (err) {
        if (attempt >= attempts) throw err;
        if (attempt % START_ATTEMPTS === 0) log.error({ err }, 'The embedded database does not start');
        await sleep(RETRY_MS);
      }
    }
  }

  private launch(): Promise<void> {
    const options = ['-p', new URL(this.url).port, ...SERVER_SETTINGS.flatMap((setting) => ['-c', setting])];
    const server = (this.server = this.programs.spawn('postgres', this.cluster, (folder) => [
      '-D',
      folder,
      ...options,
    ]));
    const lastLines: string[] = [];
    let ready = false;
    return new Promise((resolve, reject) => {
      createInterface(server.stderr!).on('line', (line) => {
        log[/PANIC|terminated by signal/.test(line) ? 'error' : 'debug']({ postgres: line }, 'Embedded database');
        if (lastLines.push(line) > 5) lastLines.shift();
        ready ||= line.includes('ready to accept connections');
        if (ready) resolve();
      });
      server.once('error', reject);
      server.once('close', () => reject(new Error(`The embedded database did not start: ${lastLines.join(' ')}`)));
      server.once('exit', () => {
        if (!ready || this.stopping) return;
        log.error('The embedded database has died and is started again');
        void this.launchPatiently(Infinity);
      });
    });
  }
}
