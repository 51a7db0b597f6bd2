import { InputError } from '../../vlbi/data/diagnostics.js';

const REASONS: Record<string, string | undefined> = {
  ENOENT: 'There is no such file or folder.',
  EACCES: 'Permission is denied.',
  EPERM: 'Permission is denied.',
  EISDIR: 'This is a folder, not a file.',
  EEXIST: 'This is a file, not a folder.',
  ENOTDIR: 'A part of the path is not a folder.',
  ENOSPC: 'The disk is full.',
  EROFS: 'The file system is read-only.',
};

/** Runs work on the file system and words its failures for the user. */
export function onPath<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ''];
    throw reason
      ? new InputError('file-access', reason, { file: (error as NodeJS.ErrnoException).path ?? path })
      : error;
  }
}
