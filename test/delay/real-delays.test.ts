import { beforeAll, describe, expect, it } from '@jest/globals';
import { loadProductFolder } from '../../src/vlbi/apriori/product-folder.js';
import { linearise } from '../../src/vlbi/delay/linearise.js';
import { modelOptionsSchema } from '../../src/vlbi/delay/model-options.js';
import { readSession } from '../../src/vlbi/formats/read-session.js';
import { dataPath, describeWithData, readData } from '../support/real-data.js';
import { compareWithCalc } from './calc-comparison.js';
import { largestPs } from './differences.js';
import { oneScan } from './small-session.js';
import { compareWithVievs } from './vievs-comparison.js';

describeWithData('the delay model on real sessions', () => {
  const products = loadProductFolder(dataPath('apriori'));
  const archive = (file) => readData('sessions', 'vgosdb', file);

  let calc;
  beforeAll(() => {
    calc = compareWithCalc(archive('14MAY06XA.tgz'), products);
  });

  describe('against Calc in 14MAY06XA', () => {
    it('gives DelayTheoretical to 0.5 ps RMS on all observations', () => {
      expect(calc.session.observations.count).toBe(21028);
      expect(calc.termsPs.whole.rms).toBeLessThan(0.5);
      expect(calc.termsPs.whole.max).toBeLessThan(1);
    });

    it.each([
      ['gravitationalDelay', 0.005],
      ['solidTide', 0.1],
      ['poleTide', 0.03],
      ['oceanLoading', 0.03],
      ['oceanPoleTide', 0.001],
      ['libration', 0.001],
      ['axisOffset', 0.01],
      ['hydrostaticDelay', 0.1],
      // Calc has the ocean tides of the 2010 Conventions, which Desai and Sibois replaced.
      ['oceanTideEop', 3],
    ])('gives the term %s to %f ps RMS', (term, limitPs) => {
      expect(calc.termsPs[term].rms).toBeLessThan(limitPs);
    });

    it.each([
      ...['x', 'y', 'z', 'xPole', 'yPole', 'ut1', 'ra', 'dec', 'elevation'].map((name) => [name, 1e-7]),
      ...['gamma', 'axisOffset', 'azimuth', 'hydrostaticMapping', 'wetMapping'].map((name) => [name, 1e-5]),
      // Calc's differ by terms of the size of X and Y; finite differences confirm ours.
      ['dX', 1e-3],
      ['dY', 1e-3],
    ])('gives %s to %f of its largest value', (name, limit) => {
      expect(calc.partialErrors[name]).toBeLessThan(limit);
    });
  });

  it.each(['19JUL24XA.tgz', '20APR07XA.tgz', '21DEC17XU.tgz', '20230315-r41094.tgz'])(
    "gives Calc's DelayTheoretical in %s to 1 ps RMS",
    (file) => {
      const { termsPs } = compareWithCalc(archive(file), products);
      expect(termsPs.whole.rms).toBeLessThan(1);
      expect(termsPs.axisOffset.rms).toBeLessThan(0.03);
    },
  );

  it('differs from VieVS by its a priori gradients, and by 3 ps RMS with like settings', () => {
    const computed = readData('expected', 'vievs', '14MAY06XA.computed.csv.gz');
    const { stepsPs, termsPs } = compareWithVievs(calc.session, products, computed);
    expect(stepsPs.noAprioriGradients.rms).toBeLessThan(10);
    expect(stepsPs.noThermalLag.rms).toBeLessThan(3);
    expect(termsPs.gravitationalDeformation.rms).toBeLessThan(0.01);
    for (const term of ['hydrostaticDelay', 'thermalExpansion']) expect(termsPs[term].rms).toBeLessThan(1);
    expect(termsPs.rest.rms).toBeLessThan(1.5);
  });

  it('gives each scan by itself the delays of the whole session, without the thermal lag', () => {
    const session = readSession(readData('sessions', 'ngs', '2019', '190408.ngs.gz'));
    const options = modelOptionsSchema.parse({ thermalLag: false });
    const whole = linearise(session, products, options).computedS;
    for (let scan = 0; scan < session.scans.length; scan += 41) {
      const expected = whole.filter((_, i) => session.observations.scan[i] === scan);
      expect(largestPs(linearise(oneScan(session, scan), products, options).computedS, expected)).toBeLessThan(0.001);
    }
  });
});
