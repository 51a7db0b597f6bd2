import { Global, Module } from '@nestjs/common';
import { HealthApi } from './health.api.js';
import { JobDispatcher } from './job-dispatcher.js';
import { JobQueue } from './job-queue.js';
import { JobRecord } from './job-record.js';
import { JobSubmitter } from './job-submitter.js';
import { JobWorker } from './job-worker.js';
import { JobsApi } from './jobs.api.js';
import { JobsService } from './jobs.service.js';

@Global()
@Module({
  controllers: [JobsApi, HealthApi],
  providers: [JobsService, JobSubmitter, JobRecord, JobQueue, JobDispatcher, JobWorker],
  exports: [JobsService, JobSubmitter],
})
export class JobsModule {}
