import { type Call, Download, type Page, pageFields, type PageRequest } from '../platform/index.js';
import { csvLine, type CsvValue } from '../vlbi/formats/table.js';
import { inChunks } from './point-pages.js';

const DEFAULT_POINTS = 5000;
const MOST_POINTS = 50_000;
const STREAMED_POINTS = 10_000;

export const seriesPageFields = pageFields(DEFAULT_POINTS, MOST_POINTS);

export const csvPageFields = {
  cursor: seriesPageFields.cursor.describe('The header Next-Cursor of the page before'),
  limit: seriesPageFields.limit.unwrap().optional().describe('The most rows on a page. Without it, the file has all'),
};

/** sigmaXM is sigma_x_m, and dXMas is dx_mas. */
const headingOf = (field: string): string =>
  field
    .replace(/[A-Z]/g, '_$&')
    .toLowerCase()
    .replace(/(?<=^|_)d_([xy])/g, 'd$1');

export const csvLines = ({ items, nextCursor }: Page<object>, fields: string[]): Page<string> => ({
  items: items.map((item) => csvLine(fields.map((field) => (item as Record<string, CsvValue>)[field]))),
  nextCursor,
});

/** Streams the whole series, or gives one page with the cursor of the next in a header. */
export async function csvDownload(
  fileName: string,
  fields: string[],
  { limit, cursor }: Partial<PageRequest>,
  { reply }: Call,
  fetchPage: (page: PageRequest) => Promise<Page<string>>,
): Promise<Download> {
  // Fetched before the reply starts, so that a mistake in the request is still a 4xx.
  let page = await fetchPage({ limit: limit ?? STREAMED_POINTS, cursor });
  if (limit && page.nextCursor) reply.headers['Next-Cursor'] = page.nextCursor;
  async function* content(): AsyncGenerator<string> {
    yield csvLine(fields.map(headingOf));
    yield* inChunks(page.items);
    while (!limit && page.nextCursor) {
      page = await fetchPage({ limit: STREAMED_POINTS, cursor: page.nextCursor });
      yield* inChunks(page.items);
    }
  }
  return new Download(content(), { contentType: 'text/csv', fileName });
}
