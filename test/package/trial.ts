// What a project that has installed Kalvi must be able to do. The test and `npm run bench -- package` share it.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { copyFileSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ApiClient } from '../support/api-client.js';
import { environmentWith, eventually, startProcess } from '../support/processes.js';

/** Standard output of a program that must succeed. */
export async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  try {
    return (await promisify(execFile)(command, args, { cwd, env: environmentWith({}), maxBuffer: 1e8 })).stdout;
  } catch (error) {
    throw new Error(`${(error as Error).message}${(error as { stdout?: string }).stdout ?? ''}`, { cause: error });
  }
}

const commandIn = (project: string) => join(project, 'node_modules/.bin/kalvi');

/** Two files, so that the threads of `kalvi solve` are started too. */
export async function trySolve(project: string): Promise<void> {
  const options = '{"name": "TRIAL", "stationCount": 4, "scanIntervalS": 600, "durationHours": 6}';
  await run(project, commandIn(project), 'simulate', '--out', 'sim', '--options', options);
  await run(project, commandIn(project), 'solve', 'sim/session.ngs', 'sim/session.ngs', '--jobs', '2', '--out', 'out');
  const { statistics } = JSON.parse(readFileSync(join(project, 'out/TRIAL.2/solution.json'), 'utf8'));
  assert(statistics.observationsUsed > 50 && statistics.wrmsPs < 50, JSON.stringify(statistics));
}

/** The example session is there only once the migrations, the queue and a compute process have worked. */
export async function tryServe(project: string): Promise<void> {
  const env = environmentWith({ KALVI_PORT: '0' });
  const server = await startProcess(commandIn(project), ['serve', '--json'], /^\{/, { cwd: project, env });
  try {
    const client = new ApiClient(JSON.parse(server.readyLine).url);
    const page: string = await client.get('/console/');
    const assets = [...page.matchAll(/(?:src|href)="([\w./]+\.(?:js|css))"/g)].map(([, path]) => path);
    assert(assets.length > 0, page);
    for (const path of assets) assert(await client.get(new URL(path, `${client.url}/console/`).pathname), path);
    assert.match(await client.get('/docs'), /<html/);
    await eventually(async () => (await client.get('/v1/solutions')).items.length > 0);
  } finally {
    await server.stop();
  }
}

/** Checks the declarations too, so that a type that they name and the package lacks is an error. */
export async function tryTypes(project: string): Promise<void> {
  copyFileSync(new URL('typed-program.mts', import.meta.url), join(project, 'program.mts'));
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  await run(project, process.execPath, tsc, '--strict', '--module', 'nodenext', '--lib', 'es2023', 'program.mts');
  assert.match(await run(project, process.execPath, 'program.mjs'), /^3 sessions, 5 stations, unknown-option\n$/);
}
