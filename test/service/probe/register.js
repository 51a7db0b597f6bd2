// Preloaded with `node --import`, this gives the built service a job type that misbehaves on request.
import 'reflect-metadata';
import { z } from 'zod';
import { JobType } from '../../../dist/jobs/index.js';
import { JobsModule } from '../../../dist/jobs/jobs.module.js';
import { Compute, ref } from '../../../dist/platform/index.js';
import { StoredSession } from '../../../dist/sessions/index.js';
import { probeTask } from './task.js';

const request = z.strictObject({
  behaviour: z
    .enum(['succeed', 'block', 'fill-typed-arrays', 'fill-wasm', 'bad-input', 'bug', 'crash'])
    .default('succeed'),
  file: z.string().optional(),
  sessionId: z.string().optional(),
});

class ProbeJob {
  constructor(compute) {
    this.compute = compute;
  }

  check = ({ request }) => ({ needs: request.sessionId ? [ref(StoredSession, request.sessionId)] : [] });
  plan = ({ request }) => this.compute.run(probeTask, request, { answer: async (question) => question + 1 });
  run = (job) => job.compute(probeTask, job.request, async (question) => question + 1);
  store = (_job, output) => output;
}

class ProbeParentJob {
  check = () => ({});
  children = ({ request }) => request.behaviours.map((behaviour) => ({ type: 'probe', behaviour }));
  run = (job) => job.finishedChildren();
  store = (_job, children) => ({ statuses: children.map(({ status }) => status) });
}

Reflect.defineMetadata('design:paramtypes', [Compute], ProbeJob);
JobType({ name: 'probe', summary: 'Probe', request, result: z.object({ pid: z.int(), answer: z.int() }) })(ProbeJob);
JobType({
  name: 'probe-parent',
  summary: 'Probe with children',
  request: z.strictObject({ behaviours: z.array(z.string()) }),
  result: z.object({ statuses: z.array(z.string()) }),
})(ProbeParentJob);
Reflect.getMetadata('providers', JobsModule).push(ProbeJob, ProbeParentJob);
