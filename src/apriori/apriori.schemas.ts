import { z } from 'zod';
import { pageFields, resourceFields, timestampField } from '../platform/index.js';
import { PRODUCT_KINDS } from '../vlbi/apriori/product-kinds.js';
import { isoEpochField, warningSchema } from '../vlbi/data/option-fields.js';

export const productSchema = z
  .object({
    ...resourceFields,
    id: resourceFields.id.describe("The content hash; an analyst's own upload has the owner after it"),
    contentHash: z.string().describe('SHA-256 of the unpacked file, as solutions record it'),
    kind: z.enum(PRODUCT_KINDS),
    format: z.string().meta({ examples: ['iers-c04'] }),
    edition: z.string().meta({ examples: ['20 C04'] }),
    fileName: z.string(),
    sizeBytes: z.int().describe('Unpacked'),
    entries: z.int().describe('How many stations, sources, days or nodes it holds'),
    start: timestampField.nullable().describe('Of the span that a series covers'),
    end: timestampField.nullable(),
    shared: z.boolean().describe("It came from an admin, and serves everybody's jobs while it is published"),
    preferred: z.boolean().describe('An admin has made it the default of its kind'),
    isDefault: z.boolean().describe('Your jobs try it first, unless they name another'),
  })
  .meta({ id: 'AprioriProduct' });

export const uploadedProductSchema = productSchema
  .extend({ warnings: z.array(warningSchema).describe('What the reader had to repair or pass over') })
  .meta({ id: 'UploadedAprioriProduct' });

export const uploadProductInput = z.strictObject({
  fileName: z.string().max(255).optional().describe('Needed for a raw body that is a loading table of one station'),
});

export const listProductsInput = z.strictObject({
  kind: z.enum(PRODUCT_KINDS).optional(),
  edition: z.string().max(100).optional(),
  covers: isoEpochField.optional().describe('Only series that span this epoch, and products without a span'),
  isDefault: z.boolean().optional(),
  ...pageFields(),
});

export type ProductFilter = z.infer<typeof listProductsInput>;
