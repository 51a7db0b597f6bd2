// Bundles the web console into dist/console/, which the API serves. Run by build.js from the project's root.
import { existsSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';

// The bundle holds copies of these libraries, so it carries their licences.
const licences = await Promise.all(
  ['preact', 'uplot', 'eventsource-parser'].map(async (name) => {
    const folder = dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
    return `/*! ${name}\n\n${await readFile(join(folder, 'LICENSE'), 'utf8')}*/`;
  }),
);

const { outputFiles } = await build({
  entryPoints: ['main.tsx', 'index.html', 'icon.svg'].map((file) => `src/console/${file}`),
  loader: { '.html': 'copy', '.svg': 'copy' },
  outdir: 'dist/console',
  bundle: true,
  format: 'esm',
  target: 'es2023',
  minify: true,
  footer: { js: licences.join('\n') },
  write: false,
});

for (const { path, contents } of outputFiles) {
  // An unchanged file keeps its time, and with it the ETag by which browsers cache it.
  if (existsSync(path) && (await readFile(path)).equals(contents)) continue;
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, contents);
}
