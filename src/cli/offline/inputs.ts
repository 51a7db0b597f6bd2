import { existsSync, readFileSync } from 'node:fs';
import { InputError } from '../../vlbi/data/diagnostics.js';
import { inFile } from '../../vlbi/formats/in-file.js';
import { readJson } from '../../vlbi/formats/json.js';
import { onPath } from './file-errors.js';

export const readInputFile = (path: string): Buffer => onPath(path, () => readFileSync(path));

/** Undefined if the file is missing or damaged. */
export function readIfSound<T>(path: string, read: (bytes: Buffer) => T): T | undefined {
  try {
    return existsSync(path) ? read(readInputFile(path)) : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The value of --options, which is JSON text or names a file of it. The fields are not checked here. */
export function readOptionsFlag(value: string | undefined): Record<string, unknown> {
  if (value === undefined) return {};
  const isText = /^\s*($|['"]?[{[])/.test(value) && !existsSync(value);
  const file = isText ? '--options' : value;
  const input = isText ? value : readInputFile(value);
  const options = inFile(file, () => readJson(input));
  if (typeof options === 'object' && options && !Array.isArray(options)) return options as Record<string, unknown>;
  throw new InputError('invalid-option', 'The options must be a JSON object, such as {"seed": 1}.', { file });
}
