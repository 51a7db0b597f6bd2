import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { mutated, resultOrRefusal } from '../../../test/support/mutations.js';
import {
  c04Of2014,
  ephedisp,
  finals,
  productOf,
  SAMPLE_FILES,
  SAMPLE_MJD,
  type SampleName,
  sampleProduct,
  sampleSet,
} from '../../../test/support/sample-products.js';
import { RAD_PER_ARCSEC, RAD_PER_DEG, RAD_PER_MAS } from '../numerics/units.js';
import type { ProductKind } from './product-kinds.js';
import { openProduct, parseProduct, type Product } from './product.js';

const NAMES = Object.keys(SAMPLE_FILES) as SampleName[];

const dataOf = <Kind extends ProductKind>(kind: Kind, name: SampleName) => sampleSet(name).best(kind)!.data;

/** All that a product holds, with its lazy rows read and its grid nodes listed. */
function contents(value: unknown): unknown {
  if (typeof value === 'function') return contents(value());
  if (value instanceof Map || Array.isArray(value) || ArrayBuffer.isView(value))
    return Array.from(value as [], contents);
  if (typeof value !== 'object' || value === null) return value;
  const { node, ...rest } = value as { node?: (row: number, column: number) => unknown; rows: number; columns: number };
  const nodes =
    node &&
    Array.from({ length: rest.rows * rest.columns }, (_, i) => node(Math.floor(i / rest.columns), i % rest.columns));
  return [...Object.entries(rest), ['nodes', nodes]].map(([key, entry]) => [key, contents(entry)]);
}

describe('reading a priori products', () => {
  it.each(['eopc04_14.txt', 'eopc04_20.txt', 'finals2000A.daily'] as const)('reads the EOP of %s', (name) => {
    const row = dataOf('eop', name).rows[9]();
    expect(row).toMatchObject({ mjd: SAMPLE_MJD + 1, ut1MinusUtcS: 0.199, predicted: false });
    expect([row.xPoleRad, row.yPoleRad].map((rad) => rad / RAD_PER_ARCSEC)).toEqual([
      expect.closeTo(0.101, 9),
      expect.closeTo(0.35, 9),
    ]);
    expect([row.dXRad, row.dYRad].map((rad) => rad / RAD_PER_MAS)).toEqual([
      expect.closeTo(0.2, 9),
      expect.closeTo(-0.1, 9),
    ]);
  });

  it('reads the sub-daily table in both layouts', () => {
    const terms = dataOf('subdaily-eop', 'tides.txt');
    expect(terms[1]).toEqual({
      multipliers: [2, 0, 0, -2, 0, -2],
      xPoleUas: [-1, -2],
      yPoleUas: [-3, -4],
      ut1Us: [-5, -6],
      lodUs: [-7, -8],
    });
    expect(dataOf('subdaily-eop', 'tides-abridged.dat')).toEqual(terms);
  });

  it('reads tables of numbers that have been through a spreadsheet', () => {
    const tides = SAMPLE_FILES['tides.txt'].replaceAll('.', ',').replaceAll('\t', ';');
    expect(productOf(tides).data).toEqual(sampleProduct('tides.txt').data);
    const loading = SAMPLE_FILES['CHARLIE_CMTE.txt'].replaceAll('  ', ',').replaceAll('0.00020', '"2E-04"');
    expect(contents(productOf(loading, 'CHARLIE.csv').data)).toEqual(contents(sampleProduct('CHARLIE_CMTE.txt').data));
  });

  it('takes the sign of a declination of -00 from the text', () => {
    const source = dataOf('celestial-frame', 'icrf3.txt').byName.get('0557-005')!();
    expect(source.decRad / RAD_PER_DEG).toBeCloseTo(-0.5, 12);
    expect(source.raRad).toBeCloseTo(Math.PI / 2, 12);
    expect(source.sigmaMas).toBeCloseTo(0.06, 4);
  });

  it('reads the same post-seismic model from the table and from SINEX', () => {
    const model = dataOf('post-seismic', 'psd.dat');
    expect(model.terms.get('9101')).toHaveLength(3);
    expect(dataOf('post-seismic', 'psd.snx')).toEqual(model);
  });

  it('puts the columns of an antenna, of the pole tide and of VMF1 in their places', () => {
    expect(dataOf('antenna-info', 'antenna-info.txt').get('ALPHA')).toMatchObject({
      mount: 'X-YE',
      radome: true,
      referenceTemperatureC: 21,
      foundation: { lengthM: 3, expansionPerK: 1e-5 },
      axisOffset: { lengthM: 5, expansionPerK: 1.2e-5 },
      subreflector: { lengthM: 7, expansionPerK: 1.4e-5 },
    });
    expect(dataOf('ocean-pole-tide', 'pole-tide.optl')[0].values()).toEqual({
      real: [0.01, 0.05, 0.03],
      imaginary: [0.02, 0.06, 0.04],
    });
    const [vmf1, vmf3] = (['day.vmf1_r', 'day.vmf3_r'] as const).map((name) => dataOf('vmf-sites', name));
    expect([vmf1.model, vmf3.model]).toEqual(['vmf1', 'vmf3']);
    expect(vmf1.stations.get('ALPHA')!()).toEqual(vmf3.stations.get('ALPHA')!());
    expect(vmf3.stations.get('ALPHA')!()[2]).toMatchObject({ pressureHpa: 1001, temperatureC: 12, zwdM: 0.11 });
  });

  it('addresses the nodes of a grid by row and column', () => {
    const grid = dataOf('gpt', 'gpt2.grd');
    expect(grid).toMatchObject({ model: 'gpt2', rows: 2, columns: 4, firstLatitudeDeg: 45, longitudeStepDeg: 90 });
    expect(grid.node(1, 2)[0]).toBe(100_006);
  });

  it('keeps only jumps in position from a list of discontinuities', () => {
    const table = dataOf('discontinuities', 'discontinuities.snx');
    expect([...table].map(([code, [{ kind }]]) => [code, kind])).toEqual([
      ['9101', 'earthquake'],
      ['9103', 'repair'],
    ]);
  });

  it.each([
    ['Non-tidal ocean loading', 'x.eph', 'non-tidal-ocean-loading'],
    ['Land water storage', 'x.eph', 'hydrology-loading'],
    ['No title', 'lws_merra2.eph', 'hydrology-loading'],
    ['Atmospheric pressure loading with an inverted barometer ocean', 'nto.eph', 'atmosphere-loading'],
  ])('takes "%s" in %s for %s', (title, fileName, kind) => {
    expect(productOf(ephedisp(title), fileName).kind).toBe(kind);
  });

  it('has the SHA-256 of the unpacked content as its id', () => {
    const content = SAMPLE_FILES['ns-codes.txt'];
    expect(parseProduct(gzipSync(content)).id).toBe(createHash('sha256').update(content).digest('hex'));
  });

  it.each(NAMES)('reads %s alike as Windows and editors save it', (name) => {
    const content = SAMPLE_FILES[name];
    const expected = contents(sampleProduct(name).data);
    const variants = [
      Buffer.from(`\ufeff${content.replaceAll('\n', '\r\n')}\x1a`),
      Buffer.from(`\ufeff${content}`, 'utf16le'),
      Buffer.from(`\n${content.replaceAll('\n', '  \n\n')}`),
      Buffer.from(content.trimEnd()),
    ];
    for (const bytes of variants) expect(contents(parseProduct(bytes, name).data)).toEqual(expected);
  });
});

describe('faulty a priori products', () => {
  const withoutLine = (content: string, line: number) =>
    content
      .split('\n')
      .toSpliced(line - 1, 1)
      .join('\n');

  it.each([
    ['a web page', '<!DOCTYPE html>\n<html>Not found</html>', /web page/],
    ['an empty file', '', /no text/],
    ['other text', 'Dear colleague,\n', /known format.*Dear colleague/],
    ['a gap in the EOP', withoutLine(c04Of2014(), 7), /line 7: Expected MJD 58183/],
    ['a letter in a number', c04Of2014().replace('0.101000', '0.1O1000'), /line 12: .*x pole.*0\.1O1000/],
    ['offsets from IAU 1980', finals({ dXMas: -105 }), /line 1: .*IAU 2000/],
    ['a missing trailer', withoutLine(SAMPLE_FILES['ECCDAT.ecc'], 6), /cut off/],
    ['half a grid', withoutLine(SAMPLE_FILES['gpt3.grd'], 9), /cover the globe/],
    ['half a BLQ site', withoutLine(SAMPLE_FILES['loading.blq'], 18), /six rows/],
    ['a cut within the last number', SAMPLE_FILES['day.vmf3_r'].slice(0, -5), /line 8: .*cut off/],
    ['ocean tides in HARPOS', SAMPLE_FILES['tides.hps'].replace('7.272205216643', '6.759774402890'), /as BLQ/],
    ['a loading table that names no station', SAMPLE_FILES['CHARLIE_CMTE.txt'], /# station WETTZELL/],
    ['a repeated sample', 'station,date,zwd_mm\nA,2020-01-06,80\nA,2020-01-06,81\n', /line 3.*already, in line 2/],
    ['a NUL in a name', 'station,epoch,zwd_mm\nA\0,2020-01-06,80\n', /line 2, station: .*control character/],
    ['wet delays in cm', 'station,epoch,zwd_cm\nA,2020-01-06,8\n', /troposphere-series it lacks the column zwd_mm/],
    ['a name in another code page', iconv.encode('station,epoch,zwd_mm\nБадары,2020-01-06,80\n', 'cp1251'), /UTF-8/],
  ])('refuses %s', (_, content, reason) => {
    expect(() => productOf(content, 'upload')).toThrow(reason);
  });

  it('shows a fault in a lazily read table when its row is used', () => {
    const product = openProduct(Buffer.from(c04Of2014().replace('0.101000', '0.1O1000')), 'eop.txt') as Product<'eop'>;
    expect(product.data.rows[8]().mjd).toBe(SAMPLE_MJD);
    expect(product.data.rows[9]).toThrow(/eop\.txt, line 12/);
  });

  it.each(NAMES)('gives sound numbers or an error with a position for any damage to %s', (name) => {
    const property = fc.property(mutated(SAMPLE_FILES[name]), (bytes) => {
      const product = resultOrRefusal(() => parseProduct(bytes, name));
      // Predictions in finals2000A have no celestial pole offsets, and a series of delays may have gaps.
      const values = String(contents([product?.data, product?.span, product?.preference])).replace(
        /d[XY]Rad,NaN|(value|sigma)Mm(,(NaN|-?\d[\d.e+-]*))+/g,
        '',
      );
      return !values.split(',').includes('NaN');
    });
    fc.assert(property, { seed: 4, numRuns: 150 });
  });
});
