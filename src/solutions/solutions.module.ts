import { Global, Module } from '@nestjs/common';
import { BatchJob } from './batch.job.js';
import { PresetsApi } from './presets.api.js';
import { SolutionFieldsApi } from './solution-fields.api.js';
import { SolutionStore } from './solution-store.js';
import { SolutionsApi } from './solutions.api.js';
import { SolutionsService } from './solutions.service.js';
import { SolveSettings } from './solve-settings.js';
import { SolveJob } from './solve.job.js';

@Global()
@Module({
  controllers: [SolutionsApi, SolutionFieldsApi, PresetsApi],
  providers: [SolutionsService, SolutionStore, SolveSettings, SolveJob, BatchJob],
  exports: [SolutionsService, SolutionStore, SolveSettings],
})
export class SolutionsModule {}
