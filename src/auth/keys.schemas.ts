import { z } from 'zod';
import { ROLES } from '../platform/access/caller.js';
import { idField, timestampField } from '../platform/index.js';

export const newKeyInput = z.strictObject({
  name: z
    .string()
    .trim()
    .min(1)
    .max(200)
    .default('unnamed')
    .describe('Who or what the key is for')
    .meta({ examples: ['Night scripts'] }),
  role: z.enum(ROLES),
  ownerId: z
    .string()
    .regex(/^[\w-]{1,64}$/, 'An owner id is made of letters, digits and hyphens')
    .optional()
    .describe('Keys with the same owner share their private resources. By default a key is its own owner'),
});

export const keySchema = z
  .object({
    id: idField,
    name: z.string(),
    role: z.enum(ROLES),
    ownerId: z.string(),
    createdAt: timestampField,
    revokedAt: timestampField.nullable(),
  })
  .meta({ id: 'ApiKey' });

export const createdKeySchema = keySchema
  .extend({ key: z.string().describe('The secret. It is shown this once') })
  .meta({ id: 'CreatedApiKey' });

export const callerSchema = z
  .object({ role: z.enum(ROLES), ownerId: z.string(), keyId: z.string() })
  .meta({ id: 'Caller' });

export type NewKey = z.infer<typeof newKeyInput>;
