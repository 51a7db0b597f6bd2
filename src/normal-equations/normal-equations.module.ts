import { Global, Module } from '@nestjs/common';
import { ExportsService } from './exports.service.js';
import { NormalEquationsApi } from './normal-equations.api.js';
import { NormalEquationsService } from './normal-equations.service.js';
import { SolutionSeriesApi } from './solution-series.api.js';
import { SolutionSeriesService } from './solution-series.service.js';

@Global()
@Module({
  controllers: [NormalEquationsApi, SolutionSeriesApi],
  providers: [NormalEquationsService, SolutionSeriesService, ExportsService],
  exports: [NormalEquationsService, SolutionSeriesService],
})
export class NormalEquationsModule {}
