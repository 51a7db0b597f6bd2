import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from '@jest/globals';
import { productOf, SAMPLE_FILES, sampleProduct, sampleSet, ssc } from '../../../test/support/sample-products.js';
import { loadProductFolder } from './product-folder.js';
import { ProductSet } from './product-set.js';

describe('ProductSet', () => {
  const products = sampleSet(
    'finals2000A.daily',
    'eopc04_14.txt',
    'eopc04_20.txt',
    'icrf2.dat',
    'icrf3.txt',
    'gpt2.grd',
    'gpt3.grd',
  );
  const editions = (set: ProductSet) =>
    (['eop', 'celestial-frame', 'gpt'] as const).map((kind) => set.best(kind)?.edition);

  it('makes the newest edition of each kind the default', () => {
    expect(editions(products)).toEqual(['20 C04', 'ICRF3', 'GPT3 90 deg']);
    const frames = new ProductSet(
      ['ITRF2014', 'ITRF2020-u2023', 'KALVI', 'ITRF2020'].map((name) => productOf(ssc(name))),
    );
    expect(frames.all('terrestrial-frame').map(({ edition }) => edition)).toEqual([
      'ITRF2020-u2023',
      'ITRF2020',
      'ITRF2014',
      'KALVI',
    ]);
  });

  it('puts a preferred product first', () => {
    expect(editions(new ProductSet(products.products, [sampleProduct('icrf2.dat').id]))[1]).toBe('ICRF2');
  });

  it('selects by edition, id and file name', () => {
    const named = products.withEditions({
      editions: ['14c04', sampleProduct('icrf2.dat').id.slice(0, 10), 'gpt2.grd'],
    });
    expect(editions(named)).toEqual(['14 C04', 'ICRF2', 'GPT2 90 deg']);
    expect(named.all('eop')).toHaveLength(1);
    expect(editions(products.withEditions({ without: ['gpt'] }))).toEqual(['20 C04', 'ICRF3', undefined]);
  });

  it('refuses an edition that it does not hold', () => {
    expect(() => products.withEditions({ editions: ['ICRF3', 'ICRF9'] })).toThrow(
      /apriori\.editions\.1: .*"ICRF9".*ICRF2/,
    );
  });
});

describe('loadProductFolder', () => {
  it('reads packed files and subfolders, and lists what is no product', () => {
    const dir = mkdtempSync(join(tmpdir(), 'kalvi-products-'));
    try {
      mkdirSync(join(dir, 'more'));
      symlinkSync(dir, join(dir, 'more', 'loop'));
      writeFileSync(join(dir, 'more', 'a.gz'), gzipSync(SAMPLE_FILES['icrf3.txt']));
      writeFileSync(join(dir, 'cut.gz'), gzipSync(SAMPLE_FILES['icrf3.txt']).subarray(0, 60));
      writeFileSync(join(dir, 'ReadMe'), 'Products for a test\n');
      const folder = loadProductFolder(dir);
      expect(folder.products.map(({ fileName, edition }) => [fileName, edition])).toEqual([['more/a.gz', 'ICRF3']]);
      expect(folder.skipped.map(({ fileName }) => fileName)).toEqual(['ReadMe', 'cut.gz']);
      expect(() => loadProductFolder(join(dir, 'absent'))).toThrow(/absent: .*cannot be read/);
    } finally {
      rmSync(dir, { recursive: true });
    }
  });
});
