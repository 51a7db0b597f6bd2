import { expect, it } from '@jest/globals';
import { z } from 'zod';
import { project } from './project.js';

it('keeps the declared fields only, at any depth, and tells optional from nullable', () => {
  const node = z.object({
    name: z.string().optional(),
    next: z.string().nullable(),
    values: z.array(z.number()),
    children: z.lazy(() => z.array(node)).optional(),
  });
  const leaf = { secret: 1, name: null, values: Float64Array.of(1, 2) };
  expect(JSON.stringify(project(node, { name: 'a', next: 'b', values: [], children: [leaf], secret: 2 }))).toBe(
    '{"name":"a","next":"b","values":[],"children":[{"next":null,"values":[1,2]}]}',
  );
});
