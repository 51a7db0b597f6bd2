import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { upload } from '../api/client.js';
import { fileSize } from '../format.js';
import { Badge } from './badges.js';
import { Problem } from './problem.js';

interface Entry {
  file: File;
  sending?: boolean;
  /** Of what the server has stored. */
  id?: string;
  error?: Error;
}

export interface Uploads {
  entries: Entry[];
  add(files: File[]): void;
  remove(file: File): void;
  /** Sends those that are not stored yet. One bad file does not stop the others. */
  sendAll(): Promise<Entry[]>;
}

const isSame = (a: File, b: File): boolean =>
  a.name === b.name && a.size === b.size && a.lastModified === b.lastModified;

export function useUploads(path: string): Uploads {
  const [entries, setEntries] = useState<Entry[]>([]);
  function show(entry: Entry): Entry {
    setEntries((all) => all.map((old) => (old.file === entry.file ? entry : old)));
    return entry;
  }
  async function send({ file }: Entry): Promise<Entry> {
    show({ file, sending: true });
    return upload<{ id: string }>(path, file).then(
      ({ id }) => show({ file, id }),
      (error) => show({ file, error }),
    );
  }
  async function sendAll(): Promise<Entry[]> {
    const outcomes: Entry[] = [];
    for (const entry of entries) outcomes.push(entry.id ? entry : await send(entry));
    return outcomes;
  }
  const add = (files: File[]): void =>
    setEntries((all) => [
      ...all,
      ...files.filter((file) => !all.some((old) => isSame(old.file, file))).map((file) => ({ file })),
    ]);
  return { entries, add, sendAll, remove: (file) => setEntries((all) => all.filter((old) => old.file !== file)) };
}

export function UploadList({ uploads, busy }: { uploads: Uploads; busy: boolean }): VNode | null {
  if (uploads.entries.length === 0) return null;
  return (
    <ul class="uploads" aria-label="Chosen files" aria-live="polite">
      {uploads.entries.map(({ file, sending, id, error }) => (
        <li class="row">
          <strong>{file.name}</strong>
          <span class="muted">{fileSize(file.size)}</span>
          {sending && <Badge tone="busy">Uploading</Badge>}
          {id && <Badge tone="good">Stored</Badge>}
          <button type="button" disabled={busy} aria-label={`Remove ${file.name}`} onClick={() => uploads.remove(file)}>
            Remove
          </button>
          <Problem error={error} />
        </li>
      ))}
    </ul>
  );
}
