import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** Makes a package in the project's node_modules out of a folder elsewhere. */
export function linkPackage(project: string, name: string, folder: string): void {
  const link = join(project, 'node_modules', name);
  mkdirSync(dirname(link), { recursive: true });
  symlinkSync(resolve(folder), link);
}
