import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { type FileTree, isLitter } from './entries.js';
import { checkEntryCount, DEFAULT_CONTAINER_LIMITS } from './limits.js';

/** The files below a folder. It is the user's own, so links to files count; links to folders are not followed. */
export function readFolder(root: string): FileTree {
  const files: FileTree = new Map();
  const folders = [''];
  for (const folder of folders) {
    for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
      const path = folder + entry.name;
      if (isLitter(path)) continue;
      if (entry.isDirectory()) folders.push(`${path}/`);
      else if (entry.isFile() || statSync(join(root, path), { throwIfNoEntry: false })?.isFile()) {
        files.set(path, () => readFileSync(join(root, path)));
      }
      checkEntryCount(files.size + folders.length, DEFAULT_CONTAINER_LIMITS);
    }
  }
  return files;
}
