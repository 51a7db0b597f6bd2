import { InputError } from '../../data/diagnostics.js';
import { canonicalName } from '../../data/session.js';
import { safeRelativePath } from '../containers/entries.js';

export type Scope = 'session' | 'station' | 'scan' | 'observation';

/** A vgosDB file name: a stub, then fields such as _kNMF, _bX, _iIVS and _V004 in any order. */
export interface FileName {
  stub: string;
  kind?: string;
  band?: string;
  institution?: string;
  version?: number;
}

export interface WrapperEntry extends FileName {
  /** Relative to the wrapper's folder. */
  path: string;
  scope: Scope;
  station?: string;
}

export interface Wrapper {
  sessionCode?: string;
  entries: WrapperEntry[];
}

interface Section {
  name: string;
  station?: string;
  folder: string;
}

const SCOPES: readonly string[] = ['session', 'station', 'scan', 'observation'] satisfies Scope[];
const MAX_LINES = 50_000;
const MAX_LINE_LENGTH = 1000;

export const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

export function parseFileName(path: string): FileName {
  const [stub, ...fields] = baseName(path)
    .replace(/\.\w+$/, '')
    .split('_');
  const field = (pattern: RegExp): string | undefined => fields.findLast((text) => pattern.test(text))?.slice(1);
  const version = field(/^v\d+$/i);
  return {
    stub,
    kind: field(/^k/),
    band: field(/^b/),
    institution: field(/^i/),
    version: version ? Number(version) : undefined,
  };
}

function checkedPath(path: string, line: number): string {
  try {
    return safeRelativePath(path);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.code, error.reason, { ...error.position, line }) : error;
  }
}

function entryIn({ name, station, folder }: Section, file: string, line: number): WrapperEntry {
  const path = [checkedPath(folder, line), checkedPath(file, line)].filter(Boolean).join('/');
  return { ...parseFileName(path), path, scope: name as Scope, station };
}

/** Sections outside the four scopes, such as History, name no data and are passed over. */
export function parseWrapper(lines: string[]): Wrapper {
  if (lines.length > MAX_LINES)
    throw new InputError('invalid-vgosdb', `A wrapper can have at most ${MAX_LINES} lines.`, { line: MAX_LINES });
  const wrapper: Wrapper = { entries: [] };
  const open: Section[] = [{ name: '', folder: '' }];
  lines.forEach((raw, i) => {
    const [first, ...values] = raw.slice(0, MAX_LINE_LENGTH).split('!', 1)[0].trim().split(/\s+/);
    const keyword = first.toLowerCase();
    const section = open[open.length - 1];
    if (keyword === 'begin' && values.length > 0 && section.name !== 'description') {
      const name = values[0].toLowerCase();
      const station = name === 'station' ? canonicalName(values.slice(1).join(' ')) : undefined;
      open.push({ name, station, folder: section.name === 'history' ? '' : section.folder });
    } else if (keyword === 'end') {
      if (values[0]?.toLowerCase() === section.name) open.pop();
    } else if (keyword === 'default_dir') section.folder = values.join('_');
    else if (keyword === 'session' && section.name === 'session') wrapper.sessionCode ??= values[0];
    else if (keyword.endsWith('.nc') && SCOPES.includes(section.name))
      wrapper.entries.push(entryIn(section, first, i + 1));
  });
  const unfinished = open.findLast(({ name }) => SCOPES.includes(name));
  if (unfinished && unfinished === open.at(-1) && !open.some(({ name }) => name === 'program')) {
    throw new InputError('truncated-file', `The wrapper is truncated: its ${unfinished.name} section has no end.`, {
      line: lines.length,
    });
  }
  return wrapper;
}
