import { z } from 'zod';
import { parseIso } from '../time/epoch.js';
import { InputError } from './diagnostics.js';
import { canonicalName } from './session.js';

export const isoEpochField = z
  .string()
  .refine((text) => parseIso(text) !== undefined, 'Expected an ISO 8601 epoch such as 2019-04-09T00:30:00Z')
  .meta({ examples: ['2019-04-09T00:30:00Z'] });

export const stationField = z
  .string()
  .min(1)
  .max(32)
  .overwrite(canonicalName)
  .meta({ examples: ['WETTZELL'] });

export const sourceField = z
  .string()
  .min(1)
  .max(32)
  .overwrite(canonicalName)
  .meta({ examples: ['0552+398'] });

export const warningSchema = z.object({ code: z.string(), message: z.string() }).meta({ id: 'Warning' });

/** Validates options and fills in their defaults, or names the first field at fault. */
export function parseOptions<Schema extends z.ZodType>(schema: Schema, options: unknown): z.output<Schema> {
  const result = schema.safeParse(options ?? {});
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  if (issue.code === 'unrecognized_keys') {
    throw new InputError('unknown-option', 'There is no such option.', {
      field: [...issue.path, issue.keys[0]].join('.'),
    });
  }
  throw new InputError('invalid-option', issue.message, { field: issue.path.join('.') });
}
