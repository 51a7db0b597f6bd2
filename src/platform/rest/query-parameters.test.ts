import { describe, expect, it } from '@jest/globals';
import { z } from 'zod';
import { typedParameters } from './query-parameters.js';

const input = z.object({
  limit: z.int().default(1),
  simulated: z.boolean().optional(),
  name: z.string().optional(),
  sizes: z.array(z.number()).optional(),
  fix: z.array(z.object({ kind: z.string(), value: z.number() })).optional(),
});

describe('typedParameters', () => {
  it.each([
    [
      { limit: '20', simulated: 'False', name: '12' },
      { limit: 20, simulated: false, name: '12' },
    ],
    [{ sizes: ['1,2.5', '3'] }, { sizes: [1, 2.5, 3] }],
    [{ fix: '{"kind":"a","value":1}' }, { fix: [{ kind: 'a', value: 1 }] }],
    [{ fix: '[{"kind":"a","value":1}]' }, { fix: [{ kind: 'a', value: 1 }] }],
  ])('converts %j', (parameters, typed) => {
    expect(typedParameters(input, parameters)).toEqual(typed);
  });

  it('leaves what does not fit for validation to refuse', () => {
    const parameters = { limit: '', simulated: 'maybe', constructor: '1' };
    expect(typedParameters(input, parameters)).toEqual(parameters);
  });
});
