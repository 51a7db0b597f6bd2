import { InputError } from '../../data/diagnostics.js';
import { quoted } from '../text.js';

/** The files of an archive or folder by relative path, with "/" as separator. Each is read when it is asked for. */
export type FileTree = Map<string, () => Uint8Array>;

export const unsafeEntry = (path: string, problem: string): InputError =>
  new InputError('unsafe-path', `The entry ${problem}, which is refused.`, { file: quoted(path) });

/** The path without "." and empty parts. One that could lead out of its folder is refused. */
export function safeRelativePath(path: string): string {
  if (/^([\\/]|[a-z]:)/i.test(path)) throw unsafeEntry(path, 'is an absolute path');
  const parts = path.split(/[\\/]/).filter((part) => part !== '' && part !== '.');
  if (parts.includes('..')) throw unsafeEntry(path, 'is a path with ".."');
  return parts.join('/');
}

/** What the file managers of macOS and Windows add to folders and archives. */
export const isLitter = (path: string): boolean =>
  /(^|\/)(__MACOSX(\/|$)|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$)/.test(path);
