// Builds dist/: the WebAssembly kernel, the service and the console. With --types, also the library's declarations.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chmod, mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { transformFile } from '@swc/core';
import { buildKernel } from './build-kernel.js';

process.chdir(join(dirname(fileURLToPath(import.meta.url)), '..'));

const compiledElsewhere = /^(console|vlbi[\\/]numerics[\\/]kernel)[\\/]|\.(test|d)\.ts$/;

async function compile(source) {
  const target = join('dist', source.replace(/\.ts$/, '.js'));
  const { code } = await transformFile(join('src', source));
  // A running server may be reading dist/, so files that have not changed are left alone.
  if (existsSync(target) && (await readFile(target, 'utf8')) === code) return;
  await mkdir(dirname(target), { recursive: true });
  await writeFile(target, code);
}

// Commands and migrations are found by listing their folders, so output without a source must go.
async function removeOrphans() {
  for (const file of await readdir('dist', { recursive: true })) {
    const compiled = file.endsWith('.js') && !compiledElsewhere.test(file);
    if (compiled && !existsSync(join('src', file.replace(/\.js$/, '.ts')))) await rm(join('dist', file));
  }
}

await buildKernel();
const sources = await readdir('src', { recursive: true });
await Promise.all(sources.filter((file) => file.endsWith('.ts') && !compiledElsewhere.test(file)).map(compile));
await removeOrphans();
if (existsSync('dist/cli/main.js')) await chmod('dist/cli/main.js', 0o755);
if (existsSync('scripts/build-console.js')) await import('./build-console.js');

if (process.argv.includes('--types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.types.json'], { stdio: 'inherit' });
}
