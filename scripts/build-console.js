// Bundles the web console into dist/console/, which the API serves. Run by build.js from the project's root.
import { existsSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { build } from 'esbuild';

const { outputFiles } = await build({
  entryPoints: ['main.tsx', 'index.html', 'icon.svg'].map((file) => `src/console/${file}`),
  loader: { '.html': 'copy', '.svg': 'copy' },
  outdir: 'dist/console',
  bundle: true,
  format: 'esm',
  target: 'es2023',
  minify: true,
  write: false,
});

for (const { path, contents } of outputFiles) {
  // An unchanged file keeps its time, and with it the ETag by which browsers cache it.
  if (existsSync(path) && (await readFile(path)).equals(contents)) continue;
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, contents);
}
