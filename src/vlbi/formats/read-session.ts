import { readFileSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { InputError } from '../data/diagnostics.js';
import type { Session } from '../data/session.js';
import { readFolder } from './containers/folder.js';
import { type ContainerLimits, unpack } from './containers/index.js';
import { inFile } from './in-file.js';
import type { InputOptions } from './input-options.js';
import { isNgs } from './ngs/header.js';
import { readNgs } from './ngs/read-ngs.js';
import { decodeLines, quoted } from './text.js';
import { openVgosDb } from './vgosdb/database.js';
import { readVgosDb } from './vgosdb/read-vgosdb.js';

export interface ReadSessionOptions extends InputOptions {
  /** For messages, and for the name of an NGS session whose title gives none. */
  fileName?: string;
  limits?: Partial<ContainerLimits>;
}

const SNIFFED_BYTES = 64 * 1024;

/** What people send in place of a session, by the start of the first line. */
const OTHER_KINDS: [start: RegExp, description: string][] = [
  [/^%=(SNX|TRO)/, 'is SINEX'],
  [/^(CDF\p{Cc}|.HDF)/u, 'is a single netCDF file; a vgosDB is the whole folder or its archive'],
  [/^VERSION +\d/i, 'is only the wrapper of a vgosDB; give the whole folder or its archive'],
  [/^<(!doctype|html|\?xml)/i, 'is a web page, perhaps the login or error page of a download'],
  [/^version https:\/\/git-lfs/, 'is a Git LFS pointer, not the file that it points to'],
  [/^\$EXPER|^VEX_rev/i, 'is a schedule'],
  [/\p{Cc}/u, 'holds binary data of another kind'],
];

function notASession(lines: string[]): InputError {
  const first = lines
    .find((line) => line.trim())
    ?.trim()
    .replaceAll('\t', ' ');
  const description =
    first === undefined
      ? 'is empty'
      : (OTHER_KINDS.find(([start]) => start.test(first))?.[1] ?? `begins with ${quoted(first)}`);
  return new InputError('not-a-session', `Expected NGS cards or a vgosDB, but the file ${description}.`, { line: 1 });
}

/** Reads NGS cards or a vgosDB archive, recognised by content, packed or not. */
export function readSession(bytes: Uint8Array, options: ReadSessionOptions = {}): Session {
  return inFile(options.fileName, () => {
    const content = unpack(bytes, options.limits);
    if (content.kind === 'archive') return readVgosDb(openVgosDb(content.files, options));
    const top = decodeLines(content.bytes.subarray(0, SNIFFED_BYTES));
    if (!isNgs(top)) throw notASession(top);
    return readNgs(decodeLines(content.bytes), content.path ?? options.fileName);
  });
}

/** Reads a session from disk: a file, the folder of a vgosDB, or a wrapper in that folder. */
export function readSessionAt(path: string, options: ReadSessionOptions = {}): Session {
  const isFolder = statSync(path).isDirectory();
  if (!isFolder && !/\.wrp$/i.test(path)) return readSession(readFileSync(path), { fileName: path, ...options });
  const [folder, choice] = isFolder ? [path, options] : [dirname(path), { wrapper: basename(path) }];
  return inFile(folder, () => readVgosDb(openVgosDb(readFolder(folder), choice)));
}
