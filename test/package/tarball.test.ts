// The tarball with only its declared dependencies beside it. `npm run bench -- package` makes real installs.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { extract } from 'tar';
import { linkPackage } from '../support/installed-package.js';
import { run, tryServe, trySolve, tryTypes } from './trial.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const root = mkdtempSync(join(tmpdir(), 'kalvi-package-'));
const [checkout, project] = ['checkout', 'project'].map((name) => join(root, name));
let files: string[];

beforeAll(async () => {
  // Packing builds, so it gets a copy without dist/, as a fresh clone is.
  const sources = ['src', 'scripts', 'test/package', '.swcrc', '.gitignore', 'tsconfig.json', 'tsconfig.types.json'];
  for (const path of [...sources, 'package.json', 'README.md', 'docs', 'openapi']) {
    cpSync(path, join(checkout, path), { recursive: true });
  }
  symlinkSync(resolve('node_modules'), join(checkout, 'node_modules'));
  const [packed] = JSON.parse(await run(checkout, 'npm', 'pack', '--json', '--foreground-scripts=false'));
  files = packed.files.map(({ path }) => path);

  const installed = join(project, 'node_modules/kalvi');
  mkdirSync(installed, { recursive: true });
  await extract({ file: join(checkout, packed.filename), cwd: installed, strip: 1 });
  for (const name of Object.keys(manifest.dependencies)) linkPackage(project, name, join('node_modules', name));
  linkPackage(project, '.bin/kalvi', join(installed, manifest.bin.kalvi));
});

afterAll(() => rmSync(root, { recursive: true }));

it('holds the build, the manual and the descriptions of the API, and no source or test', () => {
  const top = new Set(files.map((path) => path.split('/')[0]));
  expect([...top].sort()).toEqual(['README.md', 'dist', 'docs', 'openapi', 'package.json']);
  expect(files.filter((path) => /\.test\.|(?<!\.d)\.tsx?$/.test(path))).toEqual([]);
});

it('declares every package that it imports', () => {
  const imports =
    /^(?:import|export) (?:.* from )?['"]((?:@[\w-]+\/)?\w[\w.-]*)['"/]|import\(['"]((?:@[\w-]+\/)?\w[\w.-]*)['"/]/gm;
  const names = files
    .filter((path) => /^dist\/(?!console\/)/.test(path))
    .flatMap((path) => [...readFileSync(join(checkout, path), 'utf8').matchAll(imports)])
    .map(([, atTop, whenNeeded]) => atTop ?? whenNeeded);
  expect(names).toContain('zod');
  expect([...new Set(names)].filter((name) => !(name in manifest.dependencies))).toEqual([]);
});

it('names no registry in its lockfile', () => {
  expect(readFileSync('package-lock.json', 'utf8')).not.toContain('"resolved"');
});

it('simulates and solves', () => trySolve(project));

it('serves the API and the console, and solves the example session', () => tryServe(project));

it('gives a TypeScript program its types', () => tryTypes(project));
