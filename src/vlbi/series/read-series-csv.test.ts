import { describe, expect, it } from '@jest/globals';
import { readSeriesCsv } from './read-series-csv.js';

const plain = ({ series: { mjd, value, sigma } }) => ({ mjd: [...mjd], value: [...value], sigma: sigma && [...sigma] });

describe('readSeriesCsv', () => {
  it('sorts the rows, and counts those without a value', () => {
    const read = readSeriesCsv('epoch,value,sigma\n2020-06-01T12:00Z,2,0.2\n2020-06-02,,\n2020-05-31,1,0.1\n');
    expect(plain(read)).toEqual({ mjd: [59000, 59001.5], value: [1, 2], sigma: [0.1, 0.2] });
    expect(read.rowsWithoutValue).toBe(1);
  });

  it('takes the named columns and station from a spreadsheet', () => {
    const text = 'Station;MJD;ZWD (m)\r\nhill;59000,5;0,125\r\nDALE;59000,5;0,25\r\n';
    const read = readSeriesCsv(text, { valueColumn: 'zwd_m', station: 'HILL' });
    expect(plain(read)).toEqual({ mjd: [59000.5], value: [0.125] });
  });

  it('counts a row that is given twice once', () => {
    expect(plain(readSeriesCsv('mjd,value\n59000,1\n59001,2\n59000,1\n')).value).toEqual([1, 2]);
  });

  it('joins a date and a time of day', () => {
    expect([...readSeriesCsv('date,time,value\n2020-05-31,12:00,1\n', {}).series.mjd]).toEqual([59000.5]);
  });

  it.each([
    ['mjd,value\n59000,1\n59000,2\n', {}, /^line 3: Line 2 has the same epoch/],
    ['mjd,value,sigma\n59000,1,-1\n', {}, /^line 2: A sigma cannot be negative/],
    ['mjd,value,station\n59000,1,A\n59001,1,B\n', {}, /^line 3: .*Choose one with station/],
    ['mjd,value,station\n59000,1,A\n', { station: 'B' }, /no values of B/],
    ['mjd,value\n59000,one\n', {}, /^line 2, value/],
    ['mjd,height\n59000,1\n', {}, /value/],
    ['mjd,value\n59000,1\n', { valueColumn: 'epoch' }, /columns of their own/],
  ])('refuses %j with %j', (text, columns, message) => {
    expect(() => readSeriesCsv(text, columns)).toThrow(message);
  });
});
