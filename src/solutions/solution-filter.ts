import { z } from 'zod';
import { type Caller, idField, visibleSql } from '../platform/index.js';
import { isoEpochField } from '../vlbi/data/option-fields.js';
import { SESSION_TYPES } from '../vlbi/data/session-span.js';
import { solutionSchema } from '../vlbi/data/solution.js';
import { epochFromIso, toDate } from '../vlbi/time/epoch.js';

export const solutionFilterSchema = z.strictObject({
  from: isoEpochField.optional().describe('Nothing before this epoch'),
  to: isoEpochField.optional().describe('Nothing from this epoch on'),
  sessionId: idField.optional(),
  sessionName: z
    .string()
    .max(200)
    .optional()
    .describe('The database name, such as 19JAN02XA, or the session code, in any case'),
  sessionType: z.enum(SESSION_TYPES).optional(),
  solutionSeries: idField.optional().describe('The id or name of a solution series'),
  estimator: solutionSchema.shape.estimator.optional(),
  mode: solutionSchema.shape.mode.optional(),
  simulated: z.boolean().optional().describe('Only simulated sessions, or only real ones'),
  maxWrmsPs: z.number().positive().optional().describe('Only solutions that fit at least this well'),
});

export type SolutionFilter = z.infer<typeof solutionFilterSchema>;

/** A filter whose solution series has been looked up. */
export type ResolvedFilter = Omit<SolutionFilter, 'solutionSeries'> & { solutionSeriesId?: string };

const COMPARISONS: Record<Exclude<keyof ResolvedFilter, 'sessionName'>, string> = {
  from: 'session_end >=',
  to: 'session_start <',
  sessionId: 'session_id =',
  sessionType: 'session_type =',
  solutionSeriesId: 'solution_series_id =',
  estimator: 'estimator =',
  mode: 'mode =',
  simulated: 'simulated =',
  maxWrmsPs: 'wrms_ps <=',
};

/** The SQL condition, with named parameters, for the solutions under this alias that match and may be seen. */
export function filterCondition(alias: string, filter: ResolvedFilter, caller: Caller): [string, object] {
  const given = (Object.keys(COMPARISONS) as (keyof typeof COMPARISONS)[]).filter((name) => filter[name] !== undefined);
  const conditions = given.map((name) => `"${alias}".${COMPARISONS[name]} :${name}`);
  if (filter.sessionName !== undefined) {
    conditions.push(`upper(:sessionName) IN (upper("${alias}".session_name), upper("${alias}".session_code))`);
  }
  const [from, to] = [filter.from, filter.to].map((epoch) => epoch && toDate(epochFromIso(epoch)));
  return [[visibleSql(alias, caller), ...conditions].join(' AND '), { ...filter, from, to }];
}
