import { readFileSync } from 'node:fs';
import { describe, expect, it } from '@jest/globals';
import { readSettings, SETTING_NAMES, variableOf } from './settings.js';

describe('settings', () => {
  it('are read from the environment, where empty means unset', () => {
    expect(readSettings({ KALVI_PORT: ' 9000 ', KALVI_CLOSED_ARCHIVE: 'yes', KALVI_REDIS_URL: '' })).toMatchObject({
      host: '127.0.0.1',
      port: 9000,
      closedArchive: true,
      redisUrl: undefined,
    });
  });

  it.each([
    ['KALVI_PORT', 'eighty'],
    ['KALVI_CLOSED_ARCHIVE', 'perhaps'],
    ['KALVI_DATABASE_URL', 'mysql://user:secret@host/db'],
  ])('name %s when it is wrong, but not its value', (name, value) => {
    expect(() => readSettings({ [name]: value })).toThrow(new RegExp(`^${name} is not valid\\.(?!.*${value})`));
  });

  it('are all in the manual', () => {
    const manual = readFileSync(new URL('../../docs/operators.md', import.meta.url), 'utf8');
    expect(SETTING_NAMES.map(variableOf).filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
  });
});
