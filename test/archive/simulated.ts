import { ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { writeNgs } from '../../src/vlbi/formats/ngs/write-ngs.js';
import { simulateSession } from '../../src/vlbi/simulation/simulate.js';
import { QUICK_SIMULATION } from '../../src/vlbi/simulation/simulation-options.js';
import type { ApiClient } from '../support/api-client.js';

export async function uploadSimulated(client: ApiClient, options: object = {}) {
  const { session, truth } = simulateSession(new ProductSet(), { ...QUICK_SIMULATION, ...options });
  const file = writeNgs(session);
  return { ...(await client.upload(file)), file, truth };
}

/** The items of all pages. */
export async function allPages(client: ApiClient, path: string, limit: number) {
  const items = [];
  for (let cursor = ''; cursor !== null;) {
    const page = await client.get(`${path}&limit=${limit}${cursor && `&cursor=${cursor}`}`);
    items.push(...page.items);
    cursor = page.nextCursor;
  }
  return items;
}

export function csvRows(text: string): Record<string, string>[] {
  const [header, ...rows] = text
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((cells) => Object.fromEntries(header.map((name, i) => [name, cells[i]])));
}
