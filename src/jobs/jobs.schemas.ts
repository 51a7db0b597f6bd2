import { z } from 'zod';
import { capitalise } from '../platform/api/schema-shape.js';
import { idField, idInput, pageFields, resourceFields, timestampField } from '../platform/index.js';
import { problemSchema } from '../platform/problem.js';
import { COMPONENTS } from '../platform/rest/json-schemas.js';
import { jobTypes, type JobTypeSpec, publicJobTypes } from './job-type.js';
import { type Job, JOB_STATUSES, PRIORITIES } from './job.entity.js';

export const LONGEST_WAIT_SECONDS = 3600;

/** "monte-carlo" gives MonteCarloJob. */
export const typeNameOf = ({ name }: JobTypeSpec): string => `${name.split('-').map(capitalise).join('')}Job`;

const sortedTypes = (types = [...jobTypes.values()]): JobTypeSpec[] => types.sort((a, b) => (a.name < b.name ? -1 : 1));

export const commonRequestFields = {
  priority: z
    .enum(PRIORITIES)
    .optional()
    .describe('By default high for an Intensive, low for the children of another job, else normal'),
  idempotencyKey: z
    .string()
    .min(1)
    .max(200)
    .optional()
    .describe('Sent again with the same request, it returns the first job and starts no other'),
  publish: z.boolean().optional().describe('Publish what the job makes as soon as it is stored'),
};

export const validateOnlyField = z.boolean().optional().describe('Only say what the job would use and what is missing');

// The schemas that depend on the job types are lazy, because modules declare those after this file is loaded.
export const submissionSchema = z.lazy(() => {
  const types = sortedTypes(publicJobTypes());
  const requests = types.map((type) =>
    z
      .strictObject({
        type: z.literal(type.name),
        ...type.request.shape,
        ...commonRequestFields,
        validateOnly: validateOnlyField,
      })
      .meta({ id: typeNameOf(type), description: type.summary }),
  );
  const mapping = Object.fromEntries(types.map((type) => [type.name, `${COMPONENTS}${typeNameOf(type)}Input`]));
  return z.discriminatedUnion('type', requests as [(typeof requests)[number]]).meta({
    id: 'JobRequest',
    discriminator: { propertyName: 'type', mapping },
    examples: [{ type: 'solve', sessionId: '3f2b8c1e-7a54-4d09-9c63-5e0d1b7a42f8', options: { estimator: 'kalman' } }],
  });
});

const resultIdNames = (): string[] =>
  [...new Set(sortedTypes().flatMap(({ result }) => Object.keys(result.shape)))].filter((name) => name.endsWith('Id'));

export const jobSchema = z.lazy(() => {
  const results = sortedTypes().map((type) => z.object(type.result.shape).meta({ id: `${typeNameOf(type)}Result` }));
  const resultIds = resultIdNames().map((name) => [
    name,
    idField.optional().describe('Of the result, once successful'),
  ]);
  return z
    .object({
      ...resourceFields,
      type: z.string().meta({ examples: ['solve'] }),
      status: z.enum(JOB_STATUSES),
      progress: z.number().describe('From 0 to 1'),
      stage: z.string().optional().describe('What the job is doing'),
      priority: z.enum(PRIORITIES),
      request: z.record(z.string(), z.unknown()).describe('The fields of the request, as they were given'),
      ...Object.fromEntries(resultIds),
      sessionId: idField.optional().describe('The session that the job reads or has made'),
      result: z.union(results).optional().describe('Once successful'),
      error: problemSchema.optional().describe('Why the job failed, or why it is being tried again'),
      attempts: z.int().describe('How often a worker has taken the job up'),
      parentId: idField.optional().describe('The job that this one is a part of'),
      children: z
        .object({ total: z.int(), finished: z.int(), failed: z.int().describe('Failed or dismissed') })
        .meta({ id: 'JobChildren' })
        .optional()
        .describe('For a job that has fanned out. List them with parentId'),
      startedAt: timestampField.optional(),
      finishedAt: timestampField.optional(),
    })
    .meta({ id: 'Job' });
});

export function presentJob(job: Job): object {
  const { childrenTotal: total, childrenFinished: finished, childrenFailed: failed } = job;
  return {
    sessionId: job.request.sessionId,
    ...job.result,
    ...job,
    children: total === null ? null : { total, finished, failed },
  };
}

export const validationSchema = z
  .object({
    type: z.string(),
    valid: z.boolean().describe('Always true: a request that is not valid is refused with the cause'),
    request: z.record(z.string(), z.unknown()),
    priority: z.enum(PRIORITIES),
    plan: z.unknown().optional().describe('What the job would use and what is missing, for the types that can tell'),
  })
  .meta({ id: 'JobValidation' });

export const readJobInput = idInput.extend({
  wait: z
    .number()
    .min(0)
    .default(0)
    .describe(`Seconds to wait for the job to finish; at most ${LONGEST_WAIT_SECONDS} are`),
});

export const listJobsInput = z.strictObject({
  status: z.array(z.enum(JOB_STATUSES)).optional(),
  type: z.string().optional(),
  parentId: idField.optional().describe('Only the children of this job'),
  topLevel: z.boolean().optional().describe('Leave out the children of other jobs'),
  sessionId: idField.optional().describe('Only jobs whose request has this sessionId'),
  ...pageFields(),
});

export type JobValidation = z.infer<typeof validationSchema>;
export type JobFilter = z.infer<typeof listJobsInput>;
