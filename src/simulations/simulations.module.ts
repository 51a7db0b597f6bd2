import { Module } from '@nestjs/common';
import { MonteCarloJob, MonteCarloPartJob } from './monte-carlo.job.js';
import { ScheduleJob } from './schedule.job.js';
import { SchedulesApi } from './schedules.api.js';
import { SimulateJob } from './simulate.job.js';
import { SimulationInputs } from './simulation-inputs.js';
import { SimulationsApi } from './simulations.api.js';
import { SimulationsService } from './simulations.service.js';

@Module({
  controllers: [SchedulesApi, SimulationsApi],
  providers: [SimulationsService, SimulationInputs, ScheduleJob, SimulateJob, MonteCarloJob, MonteCarloPartJob],
})
export class SimulationsModule {}
