import { InputError } from '../../data/diagnostics.js';
import type { FileTree } from '../containers/index.js';
import { inFile } from '../in-file.js';
import type { InputOptions } from '../input-options.js';
import { databaseNameOfFile } from '../session/names.js';
import { decodeLines, quoted } from '../text.js';
import { NetcdfFile } from './netcdf.js';
import { baseName, parseFileName, parseWrapper, type Scope, type Wrapper, type WrapperEntry } from './wrapper.js';

/** Narrows a stub down to one file. A field that is left out matches anything. */
export interface FileQuery {
  scope?: Scope;
  station?: string;
  band?: string;
  kind?: string;
}

/** The IVS wrapper is the release of the centre that is responsible for the session. */
const PREFERRED_INSTITUTIONS = ['IVS', 'GSFC', 'USNO', 'BKG'];
const MAX_WRAPPERS_TRIED = 20;

/** A vgosDB seen through one wrapper. A file is opened when it is asked for. */
export class VgosDb {
  readonly name: string;
  readonly wrapperName: string;
  readonly wrapper: Wrapper;
  private readonly root: string;

  constructor(
    private readonly files: FileTree,
    wrapperPath: string,
  ) {
    this.wrapperName = baseName(wrapperPath);
    this.root = wrapperPath.slice(0, -this.wrapperName.length);
    this.name = databaseNameOfFile(wrapperPath) ?? 'vgosdb';
    this.wrapper = inFile(this.wrapperName, () => parseWrapper(decodeLines(files.get(wrapperPath)!())));
  }

  /** What the wrapper names, whether or not the file is there. */
  entry(stub: string, { scope, station, band, kind }: FileQuery = {}): WrapperEntry | undefined {
    const matches = (wanted: string | undefined, actual: string | undefined): boolean =>
      wanted === undefined || wanted === actual;
    return this.wrapper.entries.find(
      (entry) =>
        matches(station, entry.station) &&
        entry.stub.toLowerCase() === stub.toLowerCase() &&
        matches(scope, entry.scope) &&
        matches(band, entry.band) &&
        matches(kind, entry.kind),
    );
  }

  /** Undefined if the wrapper does not name the file or the database lacks it. */
  find(stub: string, query?: FileQuery): NetcdfFile | undefined {
    const entry = this.entry(stub, query);
    const read = entry && this.files.get(this.root + entry.path);
    return read && new NetcdfFile(entry.path, read());
  }

  file(stub: string, query?: FileQuery): NetcdfFile {
    const file = this.find(stub, query);
    if (file) return file;
    const path = this.entry(stub, query)?.path;
    const reason = path ? `The wrapper names ${quoted(path)}, which is missing.` : `The wrapper names no ${stub} file.`;
    throw new InputError('incomplete-vgosdb', reason, { file: this.wrapperName });
  }

  hasResolvedAmbiguities(band?: string): boolean {
    return ['GroupDelayFull', 'NumGroupAmbig'].some((stub) => this.entry(stub, { band }));
  }
}

export const wrapperPaths = (files: FileTree): string[] => [...files.keys()].filter((path) => /\.wrp$/i.test(path));

/** The highest version, then the kind "all", then the preferred institution. */
function byPreference(a: string, b: string): number {
  const ranks = (path: string): number[] => {
    const { version = 0, kind, institution = '' } = parseFileName(path);
    const rank = PREFERRED_INSTITUTIONS.indexOf(institution.toUpperCase());
    return [-version, Number(kind !== 'all'), rank < 0 ? PREFERRED_INSTITUTIONS.length : rank];
  };
  const ofB = ranks(b);
  return (
    ranks(a)
      .map((rank, i) => rank - ofB[i])
      .find(Boolean) ?? (a < b ? -1 : 1)
  );
}

function wrappersOfOneDatabase(files: FileTree): string[] {
  const all = wrapperPaths(files);
  const depth = (path: string): number => path.split('/').length;
  const top = all.reduce((least, path) => Math.min(least, depth(path)), Infinity);
  const paths = all.filter((path) => depth(path) === top);
  const folders = [...new Set(paths.map((path) => path.slice(0, -baseName(path).length)))];
  if (folders.length === 1) return paths.sort(byPreference);
  if (folders.length === 0) {
    throw new InputError('not-a-session', `This is no vgosDB: none of its ${files.size} files is a wrapper (*.wrp).`, {
      byteOffset: 0,
    });
  }
  throw new InputError('several-sessions', `There are ${folders.length} vgosDBs here. Give each by itself.`, {
    file: paths[0],
  });
}

function chosenByOptions(paths: string[], { wrapper, institution }: InputOptions): string[] {
  const chosen = paths.filter(
    (path) =>
      (!wrapper || baseName(path).toLowerCase().includes(wrapper.toLowerCase())) &&
      (!institution || parseFileName(path).institution?.toLowerCase() === institution.toLowerCase()),
  );
  if (chosen.length > 0) return chosen;
  const offered = paths
    .slice(0, MAX_WRAPPERS_TRIED)
    .map((path) => quoted(baseName(path)))
    .join(', ');
  throw new InputError('unknown-wrapper', `No wrapper matches. The database has ${offered}.`, {
    field: wrapper ? 'input.wrapper' : 'input.institution',
  });
}

/** Takes the most preferred wrapper that the options allow and that has resolved ambiguities, if any has. */
export function openVgosDb(files: FileTree, options: InputOptions = {}): VgosDb {
  const paths = chosenByOptions(wrappersOfOneDatabase(files), options);
  for (const path of paths.slice(0, MAX_WRAPPERS_TRIED)) {
    const database = new VgosDb(files, path);
    if (database.hasResolvedAmbiguities()) return database;
  }
  return new VgosDb(files, paths[0]);
}
