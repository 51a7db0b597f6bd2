import { describe, expect, it } from '@jest/globals';
import { fromGeodetic } from '../../data/geodesy.js';
import { readSinexTro, writeSinexTro } from './index.js';

const column = (values, sigmas?) => ({
  valueMm: Float64Array.from(values),
  sigmaMm: sigmas && Float64Array.from(sigmas),
});
const station = {
  name: 'HILLTOP',
  domes: '12345S001',
  positionM: fromGeodetic({ latitudeRad: -0.7, longitudeRad: -1.2, heightM: 321 }),
  mjd: Float64Array.of(59000.25, 59000.5),
  total: column([2300.125, 2310.5], [1.5, 2.5]),
  hydrostatic: column([2200, 2201]),
  wet: column([100.125, 109.5], [1.5, 2.5]),
  gradientNorth: column([-0.25, NaN], [0.125, NaN]),
};
const text = writeSinexTro([station], { agency: 'ABC' });

describe('SINEX_TRO', () => {
  it('reads back what it writes', () => {
    expect(text).toMatch(/^%=TRO 2.00 ABC 2020:152:43200 ABC 2020:152:21600 2020:152:43200 R HILLTOP\n/);
    expect(readSinexTro(Buffer.from(text))).toEqual({
      agency: 'ABC',
      stations: [
        { ...station, positionM: station.positionM.map((x) => expect.closeTo(x, 3)), heightM: expect.closeTo(321, 2) },
      ],
      warnings: [],
    });
  });

  it('takes the position from SITE/ID where there are no coordinates', () => {
    const [{ positionM }] = readSinexTro(text.replace(/\+SITE\/COORD[^]*-SITE\/COORDINATES\n/, '')).stations;
    expect(positionM).toEqual(station.positionM.map((x) => expect.closeTo(x, 0)));
  });

  it('honours the declared unit and GPS time', () => {
    const [read] = readSinexTro(text.replaceAll('1e+03', '1e+04').replace(/(TIME SYSTEM +)UTC/, '$1G')).stations;
    expect(read.total.valueMm[1]).toBeCloseTo(231.05, 9);
    expect((read.mjd[0] - 59000.25) * 86400).toBeCloseTo(-18, 4);
  });

  it('reads version 0.01, out of order and with the columns named only in a comment', () => {
    const old = `%=TRO 0.01 XYZ 20:160:00000 XYZ 20:152:00000 20:153:00000 P HILL
+TROP/STA_COORDINATES
 HILL  A    1 P  6378237.000        0.000        0.000 ITRF14 XYZ
-TROP/STA_COORDINATES
+TROP/SOLUTION
*SITE ____EPOCH___ TROTOT STDDEV
 HILL 20:152:43200 2402.0    2.0
 HILL 20:152:00000 2401.0    1.0
-TROP/SOLUTION
%=ENDTRO`;
    expect(readSinexTro(old).stations).toMatchObject([
      { name: 'HILL', heightM: expect.closeTo(100, 6), total: column([2401, 2402], [1, 2]) },
    ]);
  });

  it.each([
    ['a cut file', text.slice(0, text.indexOf('-TROP/SOLUTION')), /ends inside the block TROP\/SOLUTION/],
    ['a wrong number', text.replace('2310.500', '23x0.500'), /^line \d+: Expected a number, found "23x0.500"/],
    ['a wrong epoch', text.replace(/2020:152:43200 2310/, '2020:400:43200 2310'), /^line \d+: Expected an epoch/],
    ['a short row', text.replace(' 2310.500', ''), /Expected 7 values, found 6/],
    ['a file without delays', text.replace(/TROTOT|TROWET/g, 'PRESS'), /neither of the columns/],
  ])('refuses %s', (_, broken, message) => {
    expect(() => readSinexTro(broken)).toThrow(message);
  });
});
