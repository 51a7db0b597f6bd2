import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { z } from 'zod';
import { contentHash } from '../../platform/content-hash.js';
import { readJson } from '../../vlbi/formats/json.js';
import { readIfSound, readInputFile } from '../offline/inputs.js';
import { CommandError, jsonText, makeFolder, printNotice, writeOutputs } from '../offline/output.js';

/** What the feed says of one set of normal equations. */
export interface MirroredItem {
  id: string;
  ownerId: string;
  origin: string;
  solutionSeriesId?: string;
  fileName: string;
  sha256: string;
}

const STATE_FILE = '.kalvi-pull.json';
const CHECKSUM_FILE = 'SHA256SUMS';
const SINEX_NAME = /^[A-Za-z0-9+][\w+-]{0,200}\.snx$/;

const isMirrorPath = (path: string): boolean => SINEX_NAME.test(path.replace(/^\d+\//, ''));

const stateSchema = z.object({
  version: z.literal(1),
  /** By selection. */
  cursors: z.record(z.string(), z.string()),
  /** By lineage. The checksum is missing until the file has come. */
  files: z.record(z.string(), z.object({ path: z.string().refine(isMirrorPath), sha256: z.string().optional() })),
});
type State = z.infer<typeof stateSchema>;

/** Items of one lineage are versions of one file, as the service's filter latestOnly sees it. */
const lineageOf = (service: string, { ownerId, origin, solutionSeriesId, fileName }: MirroredItem): string =>
  [service, ownerId, origin, solutionSeriesId ?? '-', fileName].join(' ');

function readState(dir: string): State {
  const path = join(dir, STATE_FILE);
  const state = readIfSound(path, (bytes) => stateSchema.safeParse(readJson(bytes)).data);
  if (!state && existsSync(path)) printNotice(`${path} cannot be read, so everything is checked again.`);
  return state ?? { version: 1, cursors: {}, files: {} };
}

/**
 * A folder of SINEX files from services. A path is reserved on disk before its file is written, and a cursor is
 * saved only after its files, so a run can end anywhere. It never overwrites a file of another lineage, or the user's.
 */
export class Mirror {
  private readonly state: State;
  /** In lower case, since some file systems ignore case. */
  private readonly takenPaths: Set<string>;

  constructor(
    private readonly dir: string,
    private readonly service: string,
  ) {
    makeFolder(dir);
    this.state = readState(dir);
    this.takenPaths = new Set(Object.values(this.state.files).map(({ path }) => path.toLowerCase()));
  }

  cursor(selection: string): string | undefined {
    return this.state.cursors[selection];
  }

  reserve(items: MirroredItem[]): void {
    for (const item of items.filter(({ fileName }) => SINEX_NAME.test(fileName))) {
      this.state.files[lineageOf(this.service, item)] ??= { path: this.takeFreePath(item) };
    }
    this.save();
  }

  /** Fetches a reserved item unless its file is there already. */
  async update(
    item: MirroredItem,
    fetchFile: () => Promise<Uint8Array>,
  ): Promise<{ file: string; status: 'new' | 'updated' | 'unchanged' }> {
    if (!SINEX_NAME.test(item.fileName)) throw new CommandError('unsafe-path', 'This is not the name of a SINEX file.');
    const entry = this.state.files[lineageOf(this.service, item)];
    const file = join(this.dir, entry.path);
    const held = this.checksumAt(entry.path);
    if (held !== item.sha256) {
      const bytes = await fetchFile();
      if (contentHash(bytes) !== item.sha256) {
        throw new CommandError('checksum-mismatch', 'The download does not match its SHA-256, and is not kept.');
      }
      writeOutputs(dirname(file), { [basename(file)]: bytes });
    }
    entry.sha256 = item.sha256;
    return { file, status: held === item.sha256 ? 'unchanged' : held ? 'updated' : 'new' };
  }

  /** Notes that everything before the cursor is in the folder. */
  advance(selection: string, cursor: string): void {
    this.state.cursors[selection] = cursor;
  }

  save(): void {
    const files = Object.values(this.state.files).filter(({ sha256 }) => sha256);
    const checksums = files.map(({ sha256, path }) => `${sha256}  ${path}\n`).join('');
    writeOutputs(this.dir, { [CHECKSUM_FILE]: checksums, [STATE_FILE]: jsonText(this.state) });
  }

  private checksumAt(path: string): string | undefined {
    const file = join(this.dir, path);
    return existsSync(file) ? contentHash(readInputFile(file)) : undefined;
  }

  /** Namesakes go to the folders 2, 3 and so on, since the name itself tells the centre and the solution. */
  private takeFreePath({ fileName, sha256 }: MirroredItem): string {
    for (let count = 1; ; count++) {
      const path = count === 1 ? fileName : `${count}/${fileName}`;
      if (this.takenPaths.has(path.toLowerCase()) || (this.checksumAt(path) ?? sha256) !== sha256) continue;
      this.takenPaths.add(path.toLowerCase());
      return path;
    }
  }
}
