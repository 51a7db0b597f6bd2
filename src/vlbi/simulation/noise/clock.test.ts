import { expect, it } from '@jest/globals';
import { clockAgreement } from '../../../../test/simulation/noise-models.js';

it.each([0, 0.5, 1])('has the Allan deviation of its model with an integrated share of %p', (integratedShare) => {
  const rows = clockAgreement(40, integratedShare);
  expect(rows.find(({ tauS }) => tauS === 3000)!.model / 1e-14).toBeCloseTo(1, 9);
  for (const { simulated, model } of rows) expect(Math.abs(simulated / model - 1)).toBeLessThan(0.1);
});
