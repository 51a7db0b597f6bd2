import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../vlbi/data/diagnostics.js';
import { onPath } from '../offline/file-errors.js';

const SINEX_NAME = /\.(snx|sni)(\.(gz|z))?$/i;

/** The SINEX files in and below a folder, or the path itself if it is a file. */
export function filesIn(path: string): string[] {
  if (!onPath(path, () => statSync(path)).isDirectory()) return [path];
  const names = onPath(path, () => readdirSync(path, { recursive: true, encoding: 'utf8' }));
  const files = names.filter((name) => SINEX_NAME.test(name)).map((name) => join(path, name));
  if (files.length === 0) throw new InputError('no-sessions', 'The folder holds no *.snx files.', { file: path });
  return files.sort();
}
