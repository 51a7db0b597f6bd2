import { readFileSync } from 'node:fs';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { lock } from 'proper-lockfile';
import { log } from '../log.js';

const STALE_MS = 10_000;

/** In a container without an init, a killed process can stay listed for good. */
export function isZombie(pid: number): boolean {
  try {
    return /\) Z [^)]*$/.test(readFileSync(`/proc/${pid}/stat`, 'latin1'));
  } catch {
    return false;
  }
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0) && !isZombie(pid);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Takes the data folder for this process, or refuses. Returns the function that gives it up. */
export async function lockFolder(folder: string): Promise<() => Promise<void>> {
  const lockfilePath = join(folder, 'server.lock');
  const holderFile = join(folder, 'server.pid');
  const [pid, host] = (await readFile(holderFile, 'utf8').catch(() => '')).trim().split(' ');
  const local = host === hostname() && Number(pid) !== process.pid;
  if (local && !isRunning(Number(pid))) await rm(lockfilePath, { recursive: true, force: true });
  try {
    const release = await lock(folder, {
      lockfilePath,
      stale: STALE_MS,
      update: 1000,
      // Whether a holder in another container still lives shows only when its lock goes stale.
      retries: local ? 0 : { retries: STALE_MS / 1000 + 2, factor: 1, minTimeout: 1000 },
      onCompromised: (err) => log.warn({ err }, 'The lock on the data folder was lost'),
    });
    await writeFile(holderFile, `${process.pid} ${hostname()}\n`);
    return () => release().catch(() => undefined);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ELOCKED') throw error;
    throw new Error(
      `The data folder ${folder} is in use by another Kalvi server${pid ? ` (process ${pid} on ${host})` : ''}. ` +
        'Stop it, or set KALVI_DATA_DIR to another folder.',
      { cause: error },
    );
  }
}
