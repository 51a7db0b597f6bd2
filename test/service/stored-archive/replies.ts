import { createHash } from 'node:crypto';
import type { ApiClient } from '../../support/api-client.js';

/** What the JSON file beside an archive holds: for each caller, its key and its replies by path. */
export type Recording = Record<
  'owner' | 'admin' | 'revoked' | 'nobody',
  { key?: string; replies: Record<string, object> }
>;

/** These are served as they are stored, so they must stay the same to the byte. */
const STORED_FILES = /\/file$|^\/v1\/(solutions|normal-equations)\/[^/]+\/sinex$/;

/** What is computed anew from the stored data may improve with later versions, so only its success is recorded. */
const COMPUTED = /\/(estimates|position)(\?|$)/;

/** The length and start of every list, which is enough to show that it was read right. Cursors are free to change. */
function abridged(value: unknown): unknown {
  if (Array.isArray(value)) return { count: value.length, start: value.slice(0, 2).map(abridged) };
  if (typeof value !== 'object' || value === null) return value;
  const entries = Object.entries(value).filter(([key]) => key !== 'nextCursor');
  return Object.fromEntries(entries.map(([key, item]) => [key, abridged(item)]));
}

/** JSON in short; of a stored file its hash; of a CSV the first row, by column; of the rest only the status. */
export async function readAbridged(
  client: ApiClient,
  path: string,
): Promise<{ status: number; [part: string]: unknown }> {
  const { status, body, bytes, headers } = await client.request('GET', path);
  if (status !== 200 || COMPUTED.test(path)) return { status };
  if (STORED_FILES.test(path)) return { status, sha256: createHash('sha256').update(bytes).digest('hex') };
  if (typeof body === 'object') return { status, body: abridged(body) };
  if (!headers.get('content-type')?.startsWith('text/csv')) return { status };
  const lines: string[] = body.trimEnd().split(/\r?\n/);
  const [columns, cells = []] = lines.slice(0, 2).map((line) => line.split(','));
  const firstRow = Object.fromEntries(columns.map((column, i) => [column, cells[i]]));
  return { status, rows: lines.length - 1, firstRow };
}
