import { expect, it } from '@jest/globals';
import { unitOf } from './field-units.js';

it.each([
  ['sigmaXM', 'm'],
  ['ut1MinusUtcMs', 'ms'],
  ['sigmaUt1Ms', 'ms'],
  ['psdCm2PerDay', 'cm²/day'],
  ['vxMPerYear', 'm/year'],
  ['at10000KmMm', 'mm'],
  ['targetSnrS', undefined],
  ['chi2PerDof', undefined],
  ['scansPerHour', undefined],
  ['deviationAtOneDay', undefined],
])('the unit of %s is %s', (name, unit) => expect(unitOf(name)).toBe(unit));
