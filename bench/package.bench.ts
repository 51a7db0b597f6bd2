// Installs the last commit as users do, from `npm pack` and from a git URL, and tries each. It needs a registry.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { run, tryServe, trySolve, tryTypes } from '../test/package/trial.js';
import { machine, printTable } from './report.js';

const root = mkdtempSync(join(tmpdir(), 'kalvi-install-'));

async function packFreshClone(): Promise<string> {
  const clone = join(root, 'clone');
  await run('.', 'git', 'clone', '--quiet', '.', clone);
  await run(clone, 'npm', 'ci', '--include=dev');
  const [{ filename, size, entryCount }] = JSON.parse(
    await run(clone, 'npm', 'pack', '--json', '--foreground-scripts=false'),
  );
  console.log(`${filename}: ${entryCount} files, ${(size / 1e6).toFixed(1)} MB`);
  return join(clone, filename);
}

async function installAndTry(name: string, source: string): Promise<(string | number)[]> {
  const project = join(root, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{"private": true}');
  const startMs = performance.now();
  await run(project, 'npm', 'install', '--no-audit', source);
  const seconds = Math.round((performance.now() - startMs) / 1000);
  for (const trial of [trySolve, tryServe, tryTypes]) await trial(project);
  console.log(`From the ${name}: kalvi solve, kalvi serve and a TypeScript program work.`);
  return [name, seconds];
}

try {
  const fromTarball = await installAndTry('tarball', await packFreshClone());
  const fromGit = await installAndTry('git-url', `git+${pathToFileURL(process.cwd())}`);
  printTable(['installed from', 'seconds'], [fromTarball, fromGit]);
  console.log(machine());
} finally {
  rmSync(root, { recursive: true, force: true });
}
