import { rms } from '../../src/vlbi/numerics/statistics.js';

export const minus = (a, b) => a.map((value, i) => value - b[i]);
export const plus = (a, b) => a.map((value, i) => value + b[i]);
export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
export const largestPs = (a, b) => 1e12 * largest(minus(a, b));

export const spreadPs = (differencesS) => ({ rms: 1e12 * rms(differencesS), max: 1e12 * largest(differencesS) });
