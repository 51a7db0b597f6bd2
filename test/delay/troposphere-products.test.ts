import { expect, it } from '@jest/globals';
import { parseProduct, ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { linearise } from '../../src/vlbi/delay/linearise.js';
import { modelOptionsSchema } from '../../src/vlbi/delay/model-options.js';
import { RAD_PER_DEG } from '../../src/vlbi/numerics/units.js';
import { gptCoefficients, gptWeather } from '../../src/vlbi/troposphere/gpt.js';
import { mappingFactors } from '../../src/vlbi/troposphere/mapping.js';
import { vmf3 } from '../../src/vlbi/troposphere/vmf.js';
import { describeWithData, readData } from '../support/real-data.js';
import { largest } from './differences.js';
import { everyHour, smallSession } from './small-session.js';

describeWithData('troposphere models on their products', () => {
  const product = (folder, file) => parseProduct(readData(folder, file), file);
  const gpt2 = product('apriori-other', 'gpt2_5.grd');
  const gpt3 = product('apriori', 'gpt3_5.grd');
  const harmonics = product('apriori', 'vmf3_bc_coefficients.txt');
  const grid = product('apriori-other', 'VMF3_20181125.H00');
  const vienna = { latitudeRad: 48.2 * RAD_PER_DEG, longitudeRad: 16.37 * RAD_PER_DEG, heightM: 156 };

  it('gives the IERS test values of GPT2', () => {
    const { pressureHpa, temperatureC } = gptWeather(gpt2.data, vienna)(56141);
    const { ah, aw } = gptCoefficients(gpt2.data, vienna)(56141);
    expect([pressureHpa.toFixed(2), temperatureC.toFixed(2)]).toEqual(['1002.56', '22.12']);
    expect([ah.toFixed(7), aw.toFixed(7)]).toEqual(['0.0012647', '0.0005726']);
  });

  it('gives the values of GPT3 and VMF3 in VieVS', () => {
    const { pressureHpa, temperatureC } = gptWeather(gpt3.data, vienna)(56141);
    const { ah, aw } = gptCoefficients(gpt3.data, vienna)(56141);
    expect([pressureHpa.toFixed(3), temperatureC.toFixed(3)]).toEqual(['1002.577', '22.060']);
    expect([ah.toFixed(8), aw.toFixed(8)]).toEqual(['0.00125815', '0.00056821']);
    const model = vmf3(vienna, () => ({ ah: 0.00126, aw: 0.00057, heightM: 0 }), harmonics.data);
    const { hydrostatic, wet } = mappingFactors(model(56141), Math.sin(5 * RAD_PER_DEG));
    expect([hydrostatic.toFixed(6), wet.toFixed(6)]).toEqual(['10.110769', '10.760619']);
  });

  it.each([
    ['a VMF3 grid before GPT3', [grid, gpt3, harmonics], 'auto', [grid, gpt3, harmonics]],
    ['GPT3 on request', [grid, gpt3, harmonics], 'gpt3', [gpt3, harmonics]],
    ['GPT2, which needs no harmonics', [gpt2, harmonics], 'auto', [gpt2]],
  ])('takes %s, records it, and stays within 0.3 percent of NMF', (_, loaded, mappingFunction, used) => {
    const session = smallSession(everyHour(3, '2018-11-25T00:00:00Z'), [45, 50, 55]);
    const [result, niell] = [mappingFunction, 'nmf'].map((name) =>
      linearise(session, new ProductSet(loaded), modelOptionsSchema.parse({ mappingFunction: name })),
    );
    const departures = result.sight.hydrostaticMapping
      .map((factor, end) => factor / niell.sight.hydrostaticMapping[end] - 1)
      .filter((_, end) => result.sight.elevationRad[end] > 5 * RAD_PER_DEG);
    expect(largest(departures)).toBeGreaterThan(1e-5);
    expect(largest(departures)).toBeLessThan(3e-3);
    expect(result.productIds.toSorted()).toEqual(used.map(({ id }) => id).sort());
    expect(result.warnings.map(({ code }) => code)).not.toContain('mapping-function-fallback');
  });
});
