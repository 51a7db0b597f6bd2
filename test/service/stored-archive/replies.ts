import type { TestServer } from '../../support/server.js';

/** The start of every list, which is enough to show that it was read right. */
function abridged(value: unknown): unknown {
  if (Array.isArray(value)) return value.slice(0, 2).map(abridged);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, abridged(item)]));
}

/** JSON in short; of a CSV the first row, by column; of other files only that they came. */
export async function readAbridged(server: TestServer, path: string): Promise<object> {
  const { status, body, headers } = await server.request('GET', path);
  if (typeof body === 'object') return { status, body: abridged(body) };
  if (!headers.get('content-type')?.startsWith('text/csv')) return { status };
  const [columns, cells = []] = body.split(/\r?\n/, 2).map((line: string) => line.split(','));
  return { status, firstRow: Object.fromEntries(columns.map((column: string, i: number) => [column, cells[i]])) };
}
