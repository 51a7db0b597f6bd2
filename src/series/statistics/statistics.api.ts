import { Api, type Call, Operation } from '../../platform/index.js';
import { RepeatabilityStatistics } from './repeatability-statistics.js';
import { SeriesStatistics } from './series-statistics.js';
import * as schemas from './statistics.schemas.js';

const query = { graphql: 'query', access: 'public' } as const;

@Api('Statistics', 'How solutions agree with each other and with other series, and what their noise is')
export class StatisticsApi {
  constructor(
    private readonly repeatability: RepeatabilityStatistics,
    private readonly series: SeriesStatistics,
  ) {}

  @Operation({
    ...query,
    name: 'baselineRepeatability',
    rest: 'GET /v1/statistics/baseline-repeatability',
    summary: 'The scatter of baseline lengths, and its fit at 10,000 km',
    input: schemas.repeatabilityInput,
    output: schemas.baselineRepeatabilitySchema,
  })
  baselines(input: schemas.RepeatabilityInput, { caller }: Call): Promise<object> {
    return this.repeatability.baselines(input, caller);
  }

  @Operation({
    ...query,
    name: 'positionRepeatability',
    rest: 'GET /v1/statistics/position-repeatability',
    summary: 'The scatter of station positions in up, east and north',
    input: schemas.repeatabilityInput,
    output: schemas.positionRepeatabilitySchema,
  })
  positions(input: schemas.RepeatabilityInput, { caller }: Call): Promise<object> {
    return this.repeatability.positions(input, caller);
  }

  @Operation({
    ...query,
    name: 'solutionSeriesComparison',
    rest: 'GET /v1/statistics/solution-series-comparison',
    summary: 'Two solution series side by side',
    description: 'Only the sessions, stations and baselines that both have solved count.',
    input: schemas.sideBySideInput,
    output: schemas.sideBySideSchema,
  })
  sideBySide(input: schemas.SideBySideInput, { caller }: Call): Promise<object> {
    return this.repeatability.sideBySide(input, caller);
  }

  @Operation({
    ...query,
    name: 'referenceComparison',
    rest: 'GET /v1/statistics/reference-comparison',
    summary: 'Bias, RMS and standard deviation against an uploaded series',
    description: 'The reference is interpolated linearly to the solved epochs. Those in its gaps are left out.',
    input: schemas.comparisonInput,
    output: schemas.comparisonSchema,
  })
  compare(input: schemas.ComparisonInput, { caller }: Call): Promise<object> {
    return this.series.compare(input, caller);
  }

  @Operation({
    ...query,
    name: 'allanDeviation',
    rest: 'GET /v1/statistics/allan-deviation',
    summary: 'The Allan deviation of a series, its power law and the noise that it implies',
    input: schemas.allanInput,
    output: schemas.allanSchema,
  })
  allan(input: schemas.AllanInput, call: Call): Promise<object> {
    return this.series.allan(input, call);
  }

  @Operation({
    ...query,
    name: 'periodogram',
    rest: 'GET /v1/statistics/periodogram',
    summary: 'The Lomb-Scargle periodogram of a series',
    input: schemas.periodogramInput,
    output: schemas.periodogramSchema,
  })
  periodogram(input: schemas.PeriodogramInput, call: Call): Promise<object> {
    return this.series.periodogram(input, call);
  }
}
