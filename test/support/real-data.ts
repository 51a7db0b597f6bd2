import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from '@jest/globals';

const root = process.env.KALVI_TEST_DATA;

/** `describe` for tests that need real data. Without it the body is not run, and the skip says why. */
export function describeWithData(title: string, body: () => void): void {
  if (root) return void describe(title, body);
  process.stderr.write(`Skipped "${title}": KALVI_TEST_DATA is not set.\n`);
  it.skip(`${title} (KALVI_TEST_DATA is not set)`, body);
}

export const dataPath = (...parts: string[]): string => join(root ?? '', ...parts);

export const readData = (...parts: string[]): Buffer => readFileSync(dataPath(...parts));
