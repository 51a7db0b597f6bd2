import { describe, expect, it } from '@jest/globals';
import { c04Of2020, SAMPLE_FILES, SAMPLE_MJD, vmfSites } from '../../test/support/sample-products.js';
import { epochFromMjd, toDate } from '../vlbi/time/epoch.js';
import { chooseProducts, toCandidate } from './product-choice.js';
import { checkProduct, openProducts } from './product-data.js';
import type { StoredProduct } from './product.entity.js';

function candidate(fileName: string, content: string) {
  const checked = checkProduct({ bytes: Buffer.from(content), fileName });
  return toCandidate({ ...checked, id: checked.contentHash } as unknown as StoredProduct);
}

const span = { start: toDate(epochFromMjd(SAMPLE_MJD)), end: toDate(epochFromMjd(SAMPLE_MJD + 1)) };
const names = (chosen: { fileName: string }[]) => chosen.map(({ fileName }) => fileName).sort();

describe('the products of a job', () => {
  const tables = [
    ...[16, 17, 18].map((days) => candidate(`eop-${days}`, c04Of2020({ days }))),
    candidate('eop-late', c04Of2020({ firstMjd: SAMPLE_MJD + 100 })),
  ];
  const days = [-30, 0, 1, 30].map((day) => candidate(`vmf${day}`, vmfSites(SAMPLE_MJD + day)));

  it('holds the newest EOP table, one that covers the session, and the daily files near it', () => {
    expect(names(chooseProducts([...tables, ...days], {}, span))).toEqual(['eop-18', 'eop-late', 'vmf0', 'vmf1']);
  });

  it('holds what the job names, even where that does not reach the session', () => {
    expect(names(chooseProducts([...tables, ...days], { editions: ['eop-16', 'vmf30'] }, span))).toEqual([
      'eop-16',
      'vmf30',
    ]);
  });

  it('fetches and parses a product once for all jobs', async () => {
    const fetched: string[] = [];
    const fetchContent = async (id: string) => (fetched.push(id), Buffer.from(SAMPLE_FILES['icrf3.txt']));
    const selection = { products: [{ id: 'a', fileName: 'icrf3.txt' }], preferredIds: [] };
    const [first, second] = [await openProducts(selection, fetchContent), await openProducts(selection, fetchContent)];
    expect(second.best('celestial-frame')!.data).toBe(first.best('celestial-frame')!.data);
    expect(fetched).toEqual(['a']);
  });
});
