import { Api, type Call, type IdInput, idInput, Operation, type Page, pageOf, resourceApi } from '../platform/index.js';
import { SolutionSeries } from './solution-series.entity.js';
import {
  createSeriesInput,
  listSeriesInput,
  type NewSeries,
  type SeriesFilter,
  type SeriesUpdate,
  solutionSeriesSchema,
  updateSeriesInput,
} from './solution-series.schemas.js';
import { SolutionSeriesService } from './solution-series.service.js';

const path = '/v1/solution-series';

@Api('Solution series', "A centre's code, contact and options, shared by many solutions")
export class SolutionSeriesApi extends resourceApi({
  entity: SolutionSeries,
  name: 'SolutionSeries',
  path,
  output: solutionSeriesSchema,
}) {
  constructor(private readonly series: SolutionSeriesService) {
    super();
  }

  @Operation({
    name: 'createSolutionSeries',
    rest: `POST ${path}`,
    graphql: 'mutation',
    access: 'analyst',
    summary: 'Create a solution series',
    input: createSeriesInput,
    output: solutionSeriesSchema,
    status: 201,
  })
  async create(input: NewSeries, { given, caller, reply }: Call): Promise<SolutionSeries> {
    const series = await this.series.create(input, given.options ?? {}, caller);
    reply.headers.Location = `${path}/${series.id}`;
    return series;
  }

  @Operation({
    name: 'solutionSeriesList',
    rest: `GET ${path}`,
    graphql: 'query',
    access: 'public',
    summary: 'List solution series',
    input: listSeriesInput,
    output: pageOf(solutionSeriesSchema),
  })
  list(filter: SeriesFilter, { caller }: Call): Promise<Page<SolutionSeries>> {
    return this.series.list(filter, caller);
  }

  @Operation({
    name: 'solutionSeries',
    rest: `GET ${path}/:id`,
    graphql: 'query',
    access: 'public',
    summary: 'Read a solution series, by its id or name',
    input: idInput,
    output: solutionSeriesSchema,
  })
  read({ id }: IdInput, { caller }: Call): Promise<SolutionSeries> {
    return this.series.find(id, caller);
  }

  @Operation({
    name: 'updateSolutionSeries',
    rest: `PATCH ${path}/:id`,
    graphql: 'mutation',
    access: 'analyst',
    summary: 'Change the contact or description of a solution series',
    input: updateSeriesInput,
    output: solutionSeriesSchema,
  })
  update(input: SeriesUpdate, { caller }: Call): Promise<SolutionSeries> {
    return this.series.update(input, caller);
  }
}
