import { InputError } from '../data/diagnostics.js';

/** Runs a reader and puts the file's name into the position of its errors, before any name inside the file. */
export function inFile<T>(fileName: string | undefined, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError) || !fileName) throw error;
    const file = error.position.file ? `${fileName}: ${error.position.file}` : fileName;
    throw new InputError(error.code, error.reason, { ...error.position, file });
  }
}
