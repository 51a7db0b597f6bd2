// The forms in which a session travels between the database and a compute process. Nothing here loads Nest.
import { binaryFormat } from '../platform/binary-format.js';
import { defineTask } from '../platform/compute/task.js';
import { contentHash } from '../platform/content-hash.js';
import { sessionSpan, sessionType } from '../vlbi/data/session-span.js';
import type { Session } from '../vlbi/data/session.js';
import { VERSION } from '../vlbi/data/version.js';
import { writeNgs } from '../vlbi/formats/ngs/write-ngs.js';
import { readSession, type ReadSessionOptions } from '../vlbi/formats/read-session.js';
import { asBuffer } from '../vlbi/formats/text.js';
import { toDate } from '../vlbi/time/epoch.js';
import type { OwnedResource } from '../platform/index.js';
import type { StoredSession } from './session.entity.js';

const sessionFormat = binaryFormat<Session>('session', 1);

type SessionColumns = Omit<StoredSession, keyof OwnedResource>;

/** A session made ready for `SessionsService.save`. */
export interface PreparedSession {
  columns: SessionColumns;
  file: Uint8Array;
}

/** What `SessionsService.load` gives and `openSession` takes. */
export type SessionData = { parsed: Uint8Array } | { file: Uint8Array; options: ReadSessionOptions };

export const openSession = (data: SessionData): Session =>
  'parsed' in data ? sessionFormat.decode(data.parsed) : readSession(data.file, data.options);

function columnsOf(session: Session, file: Uint8Array, fileName: string): SessionColumns {
  const { start, end } = sessionSpan(session);
  return {
    contentHash: contentHash(file),
    fileName,
    sizeBytes: file.length,
    input: {},
    name: session.name,
    code: session.code ?? null,
    format: session.format,
    type: sessionType(session),
    simulated: session.simulated,
    start: toDate(start),
    end: toDate(end),
    stations: session.stations.map(({ name }) => name).sort(),
    sourceCount: session.sources.length,
    scanCount: session.scans.length,
    observationCount: session.observations.count,
    warnings: session.warnings,
    parsed: sessionFormat.encode(session),
    readerVersion: null,
  };
}

/** For a session that Kalvi made itself. Its file is NGS cards, while jobs get the session unrounded. */
export function prepareSession(session: Session): PreparedSession {
  const file = Buffer.from(writeNgs(session));
  return { columns: columnsOf(session, file, `${session.name}.ngs`), file };
}

function extensionOf(session: Session, file: Uint8Array): string {
  const start = asBuffer(file).toString('latin1', 0, 2);
  if (start === 'PK') return '.zip';
  const packing = { '\x1f\x8b': '.gz', '\x1f\x9d': '.Z' }[start] ?? '';
  return `${session.format === 'ngs' ? '.ngs' : '.tar'}${packing}`;
}

export const readUploadTask = defineTask(
  import.meta.url,
  'read upload',
  ({ file, options }: { file: Uint8Array; options: ReadSessionOptions }): SessionColumns => {
    const session = readSession(file, options);
    const fileName = options.fileName ?? session.name + extensionOf(session, file);
    const input = { wrapper: options.wrapper, institution: options.institution };
    return { ...columnsOf(session, file, fileName), input, readerVersion: VERSION };
  },
);
