import { expect, it } from '@jest/globals';
import { loadProductFolder, readProductFile } from '../../src/vlbi/apriori/product-folder.js';
import { parseProduct, ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { resolveApriori } from '../../src/vlbi/apriori/resolve.js';
import { linearPositionM, StationFrame } from '../../src/vlbi/apriori/station-frame.js';
import { localAxesAt } from '../../src/vlbi/data/geodesy.js';
import { readSession } from '../../src/vlbi/formats/read-session.js';
import { RAD_PER_MAS } from '../../src/vlbi/numerics/units.js';
import { distance, rotate } from '../../src/vlbi/numerics/vector3.js';
import { dataPath, describeWithData, readData } from '../support/real-data.js';

describeWithData('published a priori products', () => {
  const load = (...folders: string[]) =>
    new ProductSet(folders.flatMap((folder) => loadProductFolder(dataPath(folder)).products));

  it.each([
    ['apriori', 17, []],
    ['apriori-other', 23, ['ReadMe.eopc04', 'ReadMe.finals2000A']],
    ['series/hydrology-loading', 12, []],
  ])('accepts every row of every product in %s', (name, count, skipped) => {
    const folder = loadProductFolder(dataPath(name));
    expect(folder.skipped.map(({ fileName }) => fileName)).toEqual(skipped);
    const entries = folder.products.map(
      ({ fileName }) => parseProduct(readProductFile(dataPath(name), fileName), fileName).entries,
    );
    expect(entries.filter((number) => number > 0)).toHaveLength(count);
  });

  it('reads the same ITRF2020 from SINEX and from SSC', () => {
    const [sinex, ssc] = ['apriori', 'apriori-other'].map((folder) => StationFrame.of(load(folder))!);
    expect([sinex.data.name, ssc.data.name]).toEqual(['ITRF2020', 'ITRF2020']);
    const differencesM = sinex.data.sites.flatMap(({ cdpCode, segments }) => {
      const other = ssc.data.sites.find((site) => site.cdpCode === cdpCode)!;
      return segments.map((segment) =>
        Math.min(...other.segments.map(({ positionM }) => distance(positionM, linearPositionM(segment, 57_023)))),
      );
    });
    expect(differencesM.length).toBeGreaterThan(200);
    // SSC prints tenths of a millimetre.
    expect(Math.max(...differencesM)).toBeLessThan(1e-4);
  });

  it('reads three EOP series that agree to 0.5 mas and 0.1 ms through 2014', () => {
    const tables = load('apriori', 'apriori-other').all('eop');
    expect(tables.map(({ edition }) => edition)).toEqual(['20 C04', '14 C04', 'finals2000A']);
    for (let mjd = 56_658; mjd < 57_023; mjd += 7) {
      const [first, ...others] = tables.map(({ data }) => data.rows[mjd - data.firstMjd]());
      for (const row of others) {
        const angles = (['xPoleRad', 'yPoleRad', 'dXRad', 'dYRad'] as const).map((name) =>
          Math.abs(row[name] - first[name]),
        );
        expect(Math.max(...angles) / RAD_PER_MAS).toBeLessThan(0.5);
        expect(Math.abs(row.ut1MinusUtcS - first.ut1MinusUtcS)).toBeLessThan(1e-4);
      }
    }
  });

  it('gives Tsukuba its post-seismic motion in ITRF2020, and takes it out of ITRF2008', () => {
    const products = load('apriori', 'apriori-other');
    const frame = StationFrame.of(products)!;
    const [site] = frame.sitesNamed('TSUKUB32');
    const motionM = rotate(localAxesAt(site.segments[0].positionM), frame.postSeismicM(site, 56_783));
    expect(motionM).toEqual([0.0218, 0.4162, -0.0899].map((metres) => expect.closeTo(metres, 4)));

    const session = readSession(readData('sessions/ngs/decades/131223.ngs.gz'));
    const old = resolveApriori(session, products.withEditions({ editions: ['ITRF2008'] }));
    expect(old.warnings.find(({ code }) => code === 'station-moved-since-frame')?.message).toMatch(/TIGOCONC/);
    expect(old.products.map(({ kind }) => kind)).not.toContain('post-seismic');
  });

  it('finds every station and source of an R1 session, and its code', () => {
    const session = readSession(readData('sessions/ngs/2019/190102.ngs.gz'));
    const apriori = resolveApriori({ ...session, code: undefined }, load('apriori', 'apriori-other'));
    expect(
      apriori.stations.filter(
        (station) => !(station.inFrame && station.antenna && station.oceanLoading && station.atmosphericTides),
      ),
    ).toEqual([]);
    expect(apriori.sources.filter(({ inCatalogue }) => !inCatalogue)).toEqual([]);
    expect(apriori.sessionCode).toBe('R1875');
  });
});
