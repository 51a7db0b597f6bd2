import { expect } from '@jest/globals';
import { InputError } from '../../src/vlbi/data/diagnostics.js';
import type { Session } from '../../src/vlbi/data/session.js';

/** The error with which `read` refuses its input. */
export function refusal(read: () => unknown): InputError {
  try {
    read();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error('The input was accepted.');
}

export const warningCodes = ({ warnings }: Pick<Session, 'warnings'>): string[] => warnings.map(({ code }) => code);

/** NaN must meet NaN. */
export function expectColumnsClose(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance: number): void {
  const settled = Array.from(actual, (value, i) => (Math.abs(value - expected[i]) <= tolerance ? expected[i] : value));
  expect(settled).toEqual(Array.from(expected));
}
