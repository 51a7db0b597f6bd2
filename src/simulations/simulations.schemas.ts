import { z } from 'zod';
import { idField, pageFields, resourceFields } from '../platform/index.js';
import { sourceField, stationField } from '../vlbi/data/option-fields.js';
import { monteCarloSummarySchema } from '../vlbi/simulation/monte-carlo/summary.js';
import { scheduleSchema } from '../vlbi/simulation/scheduling/schedule.js';
import { truthSchema } from '../vlbi/simulation/truth.js';

const scheduleSummarySchema = scheduleSchema.omit({ scans: true });

export const storedScheduleSchema = z
  .object({ ...resourceFields, ...scheduleSummarySchema.shape })
  .meta({ id: 'Schedule' });

const monteCarloRecordSchema = monteCarloSummarySchema.extend({
  request: z.record(z.string(), z.unknown()).describe('The fields of the job, as they were given'),
});

export const monteCarloRunSchema = z
  .object({ ...resourceFields, ...monteCarloRecordSchema.shape })
  .meta({ id: 'MonteCarloRun' });

export const sessionTruthSchema = z.object(truthSchema.shape).meta({ id: 'SessionTruth' });

export const listInput = z.strictObject(pageFields(20, 200));

export const scanFilterFields = {
  station: stationField.optional().describe('Only the scans of this station'),
  source: sourceField.optional().describe('Only the scans of this source'),
  ...pageFields(),
};

export const scanFilterInput = z.strictObject(scanFilterFields);

/** Where a simulation takes its scans from. With neither, its options say what to schedule. */
export const planFields = {
  scheduleId: idField.optional().describe('A stored schedule to simulate'),
  sessionId: idField.optional().describe('A session whose scans to repeat'),
};

export type ScheduleSummary = z.infer<typeof scheduleSummarySchema>;
export type MonteCarloRecord = z.infer<typeof monteCarloRecordSchema>;
export type ScanFilter = z.infer<typeof scanFilterInput>;
