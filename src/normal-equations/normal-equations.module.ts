import { Global, Module } from '@nestjs/common';
import { CombineJob } from './combine.job.js';
import { ExportsService } from './exports.service.js';
import { ImportsApi } from './imports.api.js';
import { ImportsService } from './imports.service.js';
import { NormalEquationsApi } from './normal-equations.api.js';
import { NormalEquationsService } from './normal-equations.service.js';
import { SolutionSeriesApi } from './solution-series.api.js';
import { SolutionSeriesService } from './solution-series.service.js';

@Global()
@Module({
  controllers: [NormalEquationsApi, ImportsApi, SolutionSeriesApi],
  providers: [NormalEquationsService, SolutionSeriesService, ExportsService, ImportsService, CombineJob],
  exports: [NormalEquationsService, SolutionSeriesService],
})
export class NormalEquationsModule {}
