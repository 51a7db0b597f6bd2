import { z } from 'zod';
import {
  Api,
  type Call,
  Field,
  type IdInput,
  idInput,
  Operation,
  type Page,
  pageOf,
  resourceApi,
  Resources,
} from '../platform/index.js';
import { parseOptions } from '../vlbi/data/option-fields.js';
import { JobSubmitter } from './job-submitter.js';
import type { Submission } from './job-type.js';
import { Job } from './job.entity.js';
import {
  type JobFilter,
  jobSchema,
  listJobsInput,
  presentJob,
  readJobInput,
  submissionSchema,
  validateOnlyField,
  validationSchema,
} from './jobs.schemas.js';
import { JobsService } from './jobs.service.js';

const dryRunInput = z.strictObject({ validateOnly: validateOnlyField });

async function* presentEach(jobs: AsyncIterable<Job>): AsyncGenerator<object> {
  for await (const job of jobs) yield presentJob(job);
}

@Api('Jobs', 'Computations, from submission to result')
export class JobsApi extends resourceApi({
  entity: Job,
  name: 'Job',
  path: '/v1/jobs',
  output: jobSchema,
  present: presentJob,
}) {
  constructor(
    private readonly jobs: JobsService,
    private readonly submitter: JobSubmitter,
    private readonly resources: Resources,
  ) {
    super();
  }

  @Operation({
    name: 'submitJob',
    rest: 'POST /v1/jobs',
    access: 'analyst',
    summary: 'Submit a job',
    description: 'The request is checked at once. A job that is accepted is never lost, and its result is stored once.',
    input: dryRunInput,
    body: submissionSchema,
    headers: { 'Idempotency-Key': 'The same as the field idempotencyKey' },
    output: jobSchema,
    status: 202,
    otherReplies: { 200: { description: 'The outcome of a dry run', output: validationSchema } },
  })
  async submit({ validateOnly, ...fields }: Submission, { caller, headers, reply }: Call): Promise<object> {
    const submission = { idempotencyKey: headers['idempotency-key'] as string | undefined, ...fields };
    if (parseOptions(dryRunInput, { validateOnly }).validateOnly) {
      reply.status = 200;
      return this.submitter.validate(submission, caller);
    }
    const job = await this.jobs.submit(submission, caller);
    reply.headers.Location = `/v1/jobs/${job.id}`;
    return presentJob(job);
  }

  @Operation({
    name: 'jobs',
    rest: 'GET /v1/jobs',
    graphql: 'query',
    access: 'public',
    summary: 'List jobs, newest first',
    input: listJobsInput,
    output: pageOf(jobSchema),
  })
  async list(filter: JobFilter, { caller }: Call): Promise<Page<object>> {
    const page = await this.jobs.list(filter, caller);
    return { ...page, items: page.items.map(presentJob) };
  }

  @Operation({
    name: 'job',
    rest: 'GET /v1/jobs/:id',
    graphql: 'query',
    access: 'public',
    summary: 'Read a job, or wait for it',
    input: readJobInput,
    output: jobSchema,
  })
  async read({ id, wait }: z.infer<typeof readJobInput>, call: Call): Promise<object> {
    return presentJob(await this.jobs.read(id, wait, call));
  }

  @Operation({
    name: 'jobEvents',
    rest: 'GET /v1/jobs/:id/events',
    graphql: 'subscription',
    access: 'public',
    summary: 'Follow a job',
    description: 'Sends the job now and whenever its status or progress changes, and ends with its final state.',
    input: idInput,
    output: jobSchema,
  })
  async follow({ id }: IdInput, { caller, signal }: Call): Promise<AsyncIterable<object>> {
    await this.resources.get(Job, id, caller);
    return presentEach(this.jobs.follow(id, caller, signal));
  }

  @Operation({
    name: 'cancelJob',
    rest: 'POST /v1/jobs/:id/cancel',
    graphql: 'mutation',
    access: 'analyst',
    summary: 'Cancel a job and its children, also while they run',
    input: idInput,
    output: jobSchema,
  })
  async cancel({ id }: IdInput, { caller }: Call): Promise<object> {
    return presentJob(await this.jobs.cancel(id, caller));
  }

  @Operation({
    name: 'deleteJob',
    rest: 'DELETE /v1/jobs/:id',
    graphql: 'mutation',
    access: 'analyst',
    summary: 'Cancel an unfinished job, or delete the record of a finished one',
    description: 'What the job made stays.',
    input: idInput,
    output: jobSchema,
  })
  async deleteResource({ id }: IdInput, { caller }: Call): Promise<object> {
    return presentJob(await this.jobs.dismissOrDelete(id, caller));
  }

  @Field({ on: 'Job', name: 'parent', summary: 'The job that this one is a part of', output: jobSchema.nullable() })
  async parent({ parentId }: Job, _input: object, call: Call): Promise<object | null> {
    const parent = await this.resources.load(Job, parentId, call);
    return parent && presentJob(parent);
  }
}
