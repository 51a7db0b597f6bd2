import { z } from 'zod';
import { idInput, pageFields, resourceFields, timestampField } from '../platform/index.js';
import { solveOptionsSchema } from '../vlbi/analysis/solve-options.js';
import { warningSchema } from '../vlbi/data/option-fields.js';
import { SESSION_TYPES } from '../vlbi/data/session-span.js';
import { eopRowsField } from '../vlbi/realtime/opening.js';
import { afterGapField, scanSchema, sourceEntriesField, stationEntriesField } from '../vlbi/realtime/scan-json.js';
import { liveEstimateSchema, liveEventSchema, STREAM_EVENT_KINDS } from '../vlbi/realtime/stream-events.js';

const statusField = z.enum(['open', 'closed']);

export const streamSchema = z
  .object({
    ...resourceFields,
    name: z.string().describe('The database name of the session that it becomes'),
    type: z.enum(SESSION_TYPES),
    status: statusField,
    simulated: z.boolean(),
    options: z.record(z.string(), z.unknown()).describe('As they were given'),
    stationNames: z.array(z.string()).describe('Announced or seen'),
    scanCount: z.int().describe('Late ones included'),
    lateScanCount: z.int(),
    observationCount: z.int(),
    eventCount: z.int().describe('The sequence number of the latest event'),
    start: timestampField.optional().describe('Of the first filtered scan'),
    end: timestampField.optional().describe('Of the latest filtered scan'),
    warnings: z.array(warningSchema).describe('The first of each code'),
    sessionId: z.string().optional().describe('Once it is closed'),
    jobId: z.string().optional().describe('Of the smoothed solution, once it is closed'),
  })
  .meta({ id: 'Stream' });

const nameField = z.string().regex(/^[A-Za-z0-9][\w-]{0,63}$/, 'A name has up to 64 letters, digits, "-" and "_"');

export const openStreamInput = z.strictObject({
  name: nameField.optional().describe('The database name of the session that it becomes'),
  code: nameField.optional().describe("The session's code in the IVS master schedule, such as R1875"),
  type: z.enum(SESSION_TYPES).default('standard').describe('Chooses the preset, as the type of a session does'),
  vgos: z
    .boolean()
    .optional()
    .describe('Its delays are broadband, so free of the ionosphere. By default, if the type is "vgos"'),
  eop: eopRowsField.optional().describe('Daily Earth orientation, used if no EOP table covers the first scan'),
  stations: stationEntriesField.default([]).describe('The network. Others may join later'),
  sources: sourceEntriesField.default([]).describe('Needed only for sources that are in no frame'),
  options: solveOptionsSchema.optional().describe('Of the filter, and of the smoothed solution at the end'),
  simulated: z.boolean().default(false).describe('Keeps its results apart from those of real sessions'),
  simulatedWithoutProducts: z.boolean().default(false).describe('Its delays were simulated without a priori products'),
});

export type OpenStreamInput = z.infer<typeof openStreamInput>;

export const listStreamsInput = z.strictObject({ status: statusField.optional(), ...pageFields() });

export const postScanInput = idInput.extend(scanSchema.shape);

export const postCardsInput = idInput.extend({ afterGap: afterGapField });

export const streamEventSchema = z
  .object({ sequence: z.int().describe('Counted from 1 in each stream'), ...liveEventSchema.shape })
  .meta({ id: 'StreamEvent' });

export type NumberedEvent = z.infer<typeof streamEventSchema>;

export const acknowledgementSchema = z
  .object({
    scans: z.array(
      z
        .object({ epoch: z.string(), source: z.string(), status: z.enum(['filtered', 'late', 'duplicate']) })
        .meta({ id: 'AcknowledgedScan' }),
    ),
    events: z.array(streamEventSchema).describe('Those that the request raised, other than of the kind "scan"'),
    estimate: liveEstimateSchema.optional().describe("The filter's latest"),
    warnings: z.array(warningSchema),
  })
  .meta({ id: 'ScanAcknowledgement' });

export type Acknowledgement = z.infer<typeof acknowledgementSchema>;

const kindField = z.array(z.enum(STREAM_EVENT_KINDS)).optional().describe('Only events of these kinds');

export const followInput = idInput.extend({
  after: z
    .int()
    .min(0)
    .max(2e9)
    .default(0)
    .describe("Begin after this sequence number; the stream's eventCount skips the past"),
  kind: kindField,
});

export const historyInput = idInput.extend({ kind: kindField, ...pageFields() });
