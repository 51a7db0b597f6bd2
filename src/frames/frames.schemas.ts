import { z } from 'zod';
import { filterSchema } from '../normal-equations/index.js';
import { idField, idInput, pageFields, resourceFields } from '../platform/index.js';
import { frameSchema } from '../vlbi/data/frame.js';
import { isoEpochField, stationField } from '../vlbi/data/option-fields.js';
import { comparisonOptionsSchema } from '../vlbi/frames/compare-frames.js';
import { frameOptionsSchema } from '../vlbi/frames/frame-options.js';

const { method, epoch, start, end, simulated, sessions } = frameSchema.shape;
const nameField = z.string().trim().min(1).max(100);
const keepCurrentField = z.boolean().describe('Whether a newly published solution that matches makes a new version');

export const frameSummarySchema = z
  .object({
    ...resourceFields,
    name: z.string(),
    lineageId: idField.describe('The same for all versions of a frame: the id of the first'),
    version: z.int(),
    keepCurrent: keepCurrentField,
    jobId: idField.optional(),
    ...{ method, epoch, start, end, simulated, sessions },
    stationNames: z.array(z.string()),
  })
  .meta({ id: 'Frame' });

export const frameDetailSchema = z
  .object({ ...frameSummarySchema.shape, ...frameSchema.shape })
  .meta({ id: 'FrameDetail' });

export const listFramesInput = z.strictObject({
  method: method.optional(),
  station: stationField.optional(),
  lineageId: idField.optional().describe('Only the versions of one frame'),
  latestOnly: z.boolean().default(false).describe('Of each frame, only the newest version that you may see'),
  published: z.boolean().optional(),
  ...pageFields(),
});

export const changeFrameInput = idInput.extend({
  name: nameField.optional(),
  keepCurrent: keepCurrentField.optional(),
});

const toleranceField = z.number().min(0.1).max(1000);

export const exportInput = idInput.extend({
  toleranceMm: toleranceField
    .optional()
    .describe('In place of the mean of each segment, straight pieces that stay this close to the series'),
});

export const aprioriInput = idInput.extend({
  toleranceMm: toleranceField.default(2).describe("How closely the product's straight pieces follow the series"),
});

export const stationInput = idInput.extend({ station: stationField });

export const positionFields = z.strictObject({ station: stationField, epoch: isoEpochField });
export const positionInput = idInput.extend(positionFields.shape);

export const seriesFields = z.strictObject({
  station: stationField,
  from: isoEpochField.optional().describe('Nothing before this epoch'),
  to: isoEpochField.optional().describe('Nothing from this epoch on'),
  stepDays: z
    .number()
    .min(0.01)
    .max(10_000)
    .optional()
    .describe('Even steps, which may reach beyond the data. Unless given, the epochs of the input, or 7 for a stack'),
  ...pageFields(5000, 20_000),
});
export const seriesInput = idInput.extend(seriesFields.shape);

const editionField = z.string().trim().min(1).max(255).optional();

export const comparisonInput = comparisonOptionsSchema.extend({
  frameId: idField.optional().describe('The frame that is transformed'),
  edition: editionField.describe('Or an a priori frame: its id, edition or file name'),
  referenceFrameId: idField.optional().describe('The frame that it is transformed to'),
  referenceEdition: editionField.describe('Or an a priori frame. With neither, the default one'),
});

const idList = z.array(idField).min(1).max(50_000).optional();

export const frameRequestSchema = z.strictObject({
  name: nameField.optional(),
  solutionIds: idList,
  normalEquationsIds: idList.describe("Such as other centres' imported SINEX"),
  positionFileIds: idList.describe('Uploaded CSV or SINEX'),
  filter: filterSchema.optional().describe('All archived sessions that match. Without any input, the whole archive'),
  extendFrameId: idField.optional().describe('Make a new version of this frame, from its input and what is given here'),
  keepCurrent: keepCurrentField
    .optional()
    .describe(
      'Make a new version when a solution that matches the filter is published. The default where the input is a filter',
    ),
  keepPublished: z.boolean().optional().describe('Publish the new version if the one that it follows is published'),
  options: frameOptionsSchema.optional(),
});

export const positionFileSchema = z
  .object({
    ...resourceFields,
    fileName: z.string(),
    contentHash: z.string().describe('SHA-256 of the file'),
    sizeBytes: z.int(),
    sessions: z.int().describe('Sessions, or distinct epochs'),
    stationNames: z.array(z.string()),
    ...{ start, end },
  })
  .meta({ id: 'PositionFile' });

export type FrameFilter = z.infer<typeof listFramesInput>;
export type ExportInput = z.infer<typeof exportInput>;
export type SeriesRange = z.infer<typeof seriesFields>;
export type ComparisonInput = z.infer<typeof comparisonInput>;
export type FrameRequest = z.infer<typeof frameRequestSchema>;
