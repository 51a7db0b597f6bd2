import { expect, it } from '@jest/globals';
import { loadProductFolder } from '../../src/vlbi/apriori/product-folder.js';
import { parseProduct, ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { compareFrames } from '../../src/vlbi/frames/compare-frames.js';
import { filterFrame } from '../../src/vlbi/frames/filter-frame.js';
import { viewOfProducts } from '../../src/vlbi/frames/frame-view.js';
import { readPositions } from '../../src/vlbi/frames/read-positions.js';
import { distance } from '../../src/vlbi/numerics/vector3.js';
import { dataPath, describeWithData, readData } from '../support/real-data.js';
import { observe } from './synthetic.js';

const product = (path) => parseProduct(readData(path), path);
const setOf = (...paths) => new ProductSet(paths.map(product));

describeWithData('frames and the published products', () => {
  it('takes breaks from the list of discontinuities and noise from the loading series', () => {
    const loading = loadProductFolder(dataPath('series', 'hydrology-loading')).products;
    const lists = ['apriori-other/VLBI-DISCONT.txt', 'apriori/ns-codes.txt'].map(product);
    const site = { name: 'TIGOCONC', originM: [1_492_054, -4_887_961, -3_803_541], velocityMPerYear: [0, 0, 0] };
    const input = observe([site], { sessions: 50, years: 9.5 });
    const { frame } = filterFrame(input, new ProductSet([...loading, ...lists]));
    expect(frame.breaks).toMatchObject([
      { kind: 'earthquake', origin: 'product', epoch: expect.stringMatching(/^2010-02-2/) },
    ]);
    const { up, east } = frame.stations[0].noiseMm2PerDay;
    expect(up).toBeGreaterThan(east);
    expect(frame.warnings.map(({ code }) => code)).toContain('coarse-loading');
    expect(frame.aprioriProductIds).toHaveLength(2);
  });

  it("takes earthquakes from the a priori frame's post-seismic model", () => {
    const products = setOf('apriori/ITRF2020-IVS-TRF.SSC.txt', 'apriori/ITRF2020-psd-vlbi.dat', 'apriori/ns-codes.txt');
    const site = { name: 'TSUKUB32', originM: [-3_957_409, 3_310_229, 3_737_495], velocityMPerYear: [0, 0, 0] };
    const { breaks } = filterFrame(observe([site], { sessions: 50, years: 12 }), products).frame;
    expect(breaks.at(-1)).toMatchObject({ kind: 'earthquake', origin: 'product', epoch: '2011-03-11T05:46:23Z' });
  });

  it('finds the two layouts of ITRF2020 equal, and ITRF2008 within millimetres', () => {
    const files = [
      'apriori/ITRF2020-IVS-TRF.SSC.txt',
      'apriori-other/ITRF2020_VLBI.SSC.txt',
      'apriori-other/ITRF2008_VLBI.SSC.txt',
    ];
    const [sinex, ssc, older] = files.map((file) => viewOfProducts(setOf(file, 'apriori/ITRF2020-psd-vlbi.dat')));
    const same = compareFrames(ssc, sinex);
    expect(same.residuals.length).toBeGreaterThan(100);
    expect(Math.max(...Object.values(same.wrms))).toBeLessThan(0.1);
    const { values, wrms } = compareFrames(older, ssc);
    expect(Math.hypot(values.txMm, values.tyMm, values.tzMm)).toBeLessThan(6);
    expect(wrms.upMm).toBeGreaterThan(0.5);
    expect(wrms.upMm).toBeLessThan(6);
  });

  it.each(['14MAY06XA_vievs.snx', '16JAN07XE_gsf2014a.snx'])(
    'reads the same baselines from %s for either covariance',
    (fileName) => {
      const [[own], [solved]] = ['diagonal', 'full'].map((covariance) =>
        readPositions(readData('sinex', fileName), { fileName, covariance }),
      );
      const lengthsM = ({ stations }) => stations.map(({ positionM }) => distance(positionM, stations[0].positionM));
      expect(solved.covarianceM2).toHaveLength(9 * own.stations.length ** 2);
      lengthsM(own).forEach((lengthM, i) => expect(Math.abs(lengthM - lengthsM(solved)[i])).toBeLessThan(0.001));
    },
  );
});
