import { type ChildProcess, execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { freePort } from '../../src/platform/free-port.js';

export const KALVI = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** The environment with the given settings and none of the developer's own, nor jest's NODE_ENV. */
export const environmentWith = (settings: Record<string, string | undefined>) => ({
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(KALVI_|NODE_ENV$)/.test(name))),
  ...settings,
});

export interface Started {
  child: ChildProcess;
  /** The line of standard output that showed it ready. */
  readyLine: string;
  /** Standard error so far. */
  logs(): string;
  /** Resolves to the exit status. */
  stop(signal?: NodeJS.Signals): Promise<number | null>;
}

export function startProcess(command: string, args: string[], ready: RegExp, options: object = {}): Promise<Started> {
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  let logs = '';
  child.stderr.on('data', (text) => (logs += text));
  const stop = async (signal: NodeJS.Signals = 'SIGTERM') => {
    if (child.kill(signal)) await once(child, 'exit');
    return child.exitCode;
  };
  return new Promise((resolve, reject) => {
    child.once('error', reject);
    child.once('close', (status) => reject(new Error(`${command} ended with status ${status}:\n${logs}`)));
    createInterface(child.stdout).on('line', (readyLine) => {
      if (ready.test(readyLine)) resolve({ child, readyLine, logs: () => logs, stop });
    });
  });
}

export const hasRedis = () => spawnSync('redis-server', ['--version']).status === 0;

/** A Redis that keeps nothing on disk, so that it comes back empty. */
export async function startRedis(wantedPort?: number) {
  const port = wantedPort ?? (await freePort());
  const args = ['--port', String(port), '--bind', '127.0.0.1', '--save', '', '--appendonly', 'no'];
  const started = await startProcess('redis-server', args, /Ready to accept connections/);
  return { ...started, port, url: `redis://127.0.0.1:${port}` };
}

/** Tries until the probe gives something truthy, and returns that. */
export async function eventually<T>(probe: () => T | Promise<T>, seconds = 120): Promise<NonNullable<T>> {
  const deadline = Date.now() + seconds * 1000;
  let cause: unknown;
  while (Date.now() < deadline) {
    try {
      const value = await probe();
      if (value) return value;
    } catch (error) {
      cause = error;
    }
    await sleep(50);
  }
  throw new Error(`Waited ${seconds} s in vain for ${probe}`, { cause });
}

/** Runs a command of the built product to its end. */
export function runKalvi(args: string[], settings: Record<string, string | undefined> = {}) {
  return new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve) => {
    const child = execFile(
      process.execPath,
      [KALVI, ...args],
      { env: environmentWith(settings) },
      (_error, stdout, stderr) => resolve({ status: child.exitCode, stdout, stderr }),
    );
  });
}

/** For tests that run once on each backend. Without Redis, the title of the skipped one says why. */
export function eachQueueBackend(): [title: string, backend: 'postgres' | 'redis', skip: boolean][] {
  const skip = !hasRedis();
  if (skip) process.stderr.write('Skipped the tests of the Redis queue: redis-server is not installed.\n');
  return [
    ['with the queue in Postgres', 'postgres', false],
    [`with the queue in Redis${skip ? ' (redis-server is not installed)' : ''}`, 'redis', skip],
  ];
}
