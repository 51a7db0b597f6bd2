export {
  type JobCheck,
  type JobHandler,
  JobType,
  type RunningJob,
  type Submission,
  type SubmittedJob,
} from './job-type.js';
export { Job, type Priority } from './job.entity.js';
export { jobSchema, presentJob } from './jobs.schemas.js';
export { JobsService } from './jobs.service.js';
