import { NormalEquationsService } from '../normal-equations/index.js';
import {
  Api,
  type Call,
  Download,
  type IdInput,
  idInput,
  Operation,
  type Page,
  pageOf,
  resourceApi,
} from '../platform/index.js';
import { SERIES_UNITS } from '../vlbi/data/solution.js';
import { VERSION } from '../vlbi/data/version.js';
import { observationsCsv, residualsCsv, seriesCsv } from '../vlbi/formats/solution-csv.js';
import { residualPage } from './residual-page.js';
import { StoredSolution } from './solution.entity.js';
import {
  type ListSolutionsInput,
  listSolutionsInput,
  type Residual,
  residualSchema,
  type ResidualsInput,
  residualsInput,
  solutionDocumentSchema,
  solutionSummarySchema,
  type StatesInput,
  statesInput,
  statesSchema,
} from './solutions.schemas.js';
import { presentSolution, SolutionsService } from './solutions.service.js';

const csvFile = { access: 'public', input: idInput, produces: ['text/csv'] as string[] } as const;

@Api('Solutions', 'What solve jobs have made')
export class SolutionsApi extends resourceApi({
  entity: StoredSolution,
  name: 'Solution',
  path: '/v1/solutions',
  output: solutionSummarySchema,
  present: presentSolution,
}) {
  constructor(
    private readonly solutions: SolutionsService,
    private readonly equations: NormalEquationsService,
  ) {
    super();
  }

  @Operation({
    name: 'solutions',
    rest: 'GET /v1/solutions',
    graphql: 'query',
    access: 'public',
    summary: 'List solutions',
    description: 'With from and to, those whose sessions overlap that time.',
    input: listSolutionsInput,
    output: pageOf(solutionSummarySchema),
  })
  async list(input: ListSolutionsInput, { caller }: Call): Promise<Page<object>> {
    const page = await this.solutions.list(input, caller);
    return { ...page, items: page.items.map(presentSolution) };
  }

  @Operation({
    name: 'solution',
    graphql: 'query',
    access: 'public',
    summary: 'Read a solution',
    input: idInput,
    output: solutionSummarySchema,
  })
  async summary({ id }: IdInput, { caller }: Call): Promise<object> {
    return presentSolution(await this.solutions.get(id, caller));
  }

  @Operation({
    name: 'readSolution',
    rest: 'GET /v1/solutions/:id',
    access: 'public',
    summary: 'Read a solution',
    input: idInput,
    output: solutionDocumentSchema,
  })
  async read({ id }: IdInput, call: Call): Promise<object> {
    const solution = await this.solutions.get(id, call.caller);
    return { ...presentSolution(solution), ...(await this.solutions.document(solution, call)) };
  }

  @Operation({
    name: 'solutionResiduals',
    rest: 'GET /v1/solutions/:id/residuals',
    graphql: 'query',
    access: 'public',
    summary: 'The observations of a solution in file order, with their residuals',
    input: residualsInput,
    output: pageOf(residualSchema),
  })
  async residuals(input: ResidualsInput, { caller }: Call): Promise<Page<Residual>> {
    return residualPage(await this.solutions.residuals(await this.solutions.get(input.id, caller)), input);
  }

  @Operation({
    name: 'solutionStateSeries',
    rest: 'GET /v1/solutions/:id/series',
    graphql: 'query',
    access: 'public',
    summary: 'Clocks, troposphere and whatever else a solution has at every scan',
    input: statesInput,
    output: statesSchema,
  })
  async states(input: StatesInput, { caller }: Call): Promise<object> {
    const series = await this.solutions.states(await this.solutions.get(input.id, caller), input);
    return { items: series.map((one) => ({ ...one, unit: SERIES_UNITS[one.quantity] })) };
  }

  @Operation({
    name: 'downloadSolutionSinex',
    rest: 'GET /v1/solutions/:id/sinex',
    access: 'public',
    summary: 'Download the datum-free normal equations of a solution as SINEX',
    input: idInput,
    produces: ['text/plain'],
  })
  async downloadSinex({ id }: IdInput, { caller }: Call): Promise<Download> {
    await this.solutions.get(id, caller);
    return this.equations.sinexOfSolution(id);
  }

  @Operation({
    ...csvFile,
    name: 'downloadSolutionObservations',
    rest: 'GET /v1/solutions/:id/observations.csv',
    summary: 'Download every observation with its residual',
  })
  downloadObservations({ id }: IdInput, call: Call): Promise<Download> {
    return this.csv(id, 'observations', call, async (one) => observationsCsv(await this.solutions.residuals(one)));
  }

  @Operation({
    ...csvFile,
    name: 'downloadSolutionResiduals',
    rest: 'GET /v1/solutions/:id/residuals.csv',
    summary: 'Download the same with status, elevations, azimuths and any terms of the computed delay',
  })
  downloadResiduals({ id }: IdInput, call: Call): Promise<Download> {
    return this.csv(id, 'residuals', call, async (one) => residualsCsv(await this.solutions.residuals(one)));
  }

  @Operation({
    ...csvFile,
    name: 'downloadSolutionStateSeries',
    rest: 'GET /v1/solutions/:id/series.csv',
    summary: 'Download the values at every scan',
    input: statesInput,
  })
  downloadStates(input: StatesInput, call: Call): Promise<Download> {
    return this.csv(input.id, 'series', call, async (one) => seriesCsv(await this.solutions.states(one, input)));
  }

  private async csv(
    id: string,
    part: string,
    { caller }: Call,
    write: (solution: StoredSolution) => Promise<string>,
  ): Promise<Download> {
    const solution = await this.solutions.get(id, caller);
    const fileName = `${solution.sessionName}.${part}.csv`;
    return new Download(() => write(solution), { contentType: 'text/csv', fileName, etag: `${id}-${VERSION}` });
  }
}
