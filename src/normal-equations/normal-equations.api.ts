import { z } from 'zod';
import {
  Api,
  type Call,
  type Download,
  Field,
  type IdInput,
  idInput,
  Operation,
  type Page,
  pageOf,
  resourceApi,
  Resources,
} from '../platform/index.js';
import type { ChangePage } from './change-feed.js';
import { contentSchema, type EquationsJson, type EstimatesJson, estimatesSchema } from './equations-json.js';
import { ExportsService, TAR_TYPE } from './exports.service.js';
import { StoredEquations } from './normal-equations.entity.js';
import {
  type AdjustedInput,
  adjustedInput,
  archiveInput,
  changesInput,
  changesSchema,
  type EstimatesInput,
  estimatesInput,
  type ListInput,
  listInput,
  normalEquationsSchema,
  sinexInput,
} from './normal-equations.schemas.js';
import { NormalEquationsService } from './normal-equations.service.js';
import { GZIP_TYPE, SINEX_TYPE } from './sinex-download.js';
import { SolutionSeries } from './solution-series.entity.js';
import { solutionSeriesSchema } from './solution-series.schemas.js';

const path = '/v1/normal-equations';

@Api('Normal equations', "Sessions' datum-free normal equations, solved here, imported or combined")
export class NormalEquationsApi extends resourceApi({
  entity: StoredEquations,
  name: 'NormalEquations',
  path,
  output: normalEquationsSchema,
}) {
  constructor(
    private readonly equations: NormalEquationsService,
    private readonly exports: ExportsService,
    private readonly resources: Resources,
  ) {
    super();
  }

  @Operation({
    name: 'normalEquationsList',
    rest: `GET ${path}`,
    graphql: 'query',
    access: 'public',
    summary: 'List normal equations, in the order of their sessions',
    input: listInput,
    output: pageOf(normalEquationsSchema),
  })
  list(input: ListInput, { caller }: Call): Promise<Page<StoredEquations>> {
    return this.equations.list(input, caller);
  }

  @Operation({
    name: 'normalEquationsChanges',
    rest: `GET ${path}/changes`,
    graphql: 'query',
    access: 'public',
    summary: 'What is new since the last call',
    description:
      'Whatever is stored or published after a call comes after its cursor. Keep one cursor per filter and key.',
    input: changesInput,
    output: changesSchema,
  })
  changes(input: ListInput, { caller }: Call): Promise<ChangePage> {
    return this.equations.changes(input, caller);
  }

  @Operation({
    name: 'downloadNormalEquationsArchive',
    rest: `GET ${path}/archive`,
    access: 'public',
    summary: 'Download a selection as a tar file of gzipped SINEX, with IVS file names and SHA256SUMS',
    input: archiveInput,
    produces: [TAR_TYPE],
  })
  archive(input: z.infer<typeof archiveInput>, call: Call): Promise<Download> {
    return this.exports.archive(input, call);
  }

  @Operation({
    name: 'normalEquations',
    rest: `GET ${path}/:id`,
    graphql: 'query',
    access: 'public',
    summary: 'Read what is known about normal equations',
    input: idInput,
    output: normalEquationsSchema,
  })
  read({ id }: IdInput, { caller }: Call): Promise<StoredEquations> {
    return this.equations.get(id, caller);
  }

  @Operation({
    name: 'downloadNormalEquationsSinex',
    rest: `GET ${path}/:id/sinex`,
    access: 'public',
    summary: 'Download normal equations as SINEX 2.02',
    input: sinexInput,
    produces: [SINEX_TYPE, GZIP_TYPE],
  })
  sinexFile(input: z.infer<typeof sinexInput>, call: Call): Promise<Download> {
    return this.exports.sinexFile(input, input.gzip, call);
  }

  @Operation({
    name: 'normalEquationsSinex',
    graphql: 'query',
    access: 'public',
    summary: 'Normal equations as SINEX 2.02',
    input: adjustedInput,
    output: z.string(),
  })
  sinexText(input: AdjustedInput, call: Call): Promise<string> {
    return this.exports.sinexText(input, call);
  }

  @Operation({
    name: 'downloadNormalEquationsJson',
    rest: `GET ${path}/:id/json`,
    access: 'public',
    summary: 'Download normal equations as JSON',
    description: 'The fields are those of the GraphQL type NormalEquationsContent.',
    input: adjustedInput,
    produces: ['application/json'],
  })
  jsonFile(input: AdjustedInput, call: Call): Promise<Download> {
    return this.exports.jsonFile(input, call);
  }

  @Operation({
    name: 'normalEquationsContent',
    graphql: 'query',
    access: 'public',
    summary: 'The parameters, matrix and vector of normal equations',
    input: adjustedInput,
    output: contentSchema,
  })
  async content(input: AdjustedInput, call: Call): Promise<EquationsJson> {
    return JSON.parse(await this.exports.jsonText(input, call));
  }

  @Operation({
    name: 'normalEquationsEstimates',
    rest: `GET ${path}/:id/estimates`,
    graphql: 'query',
    access: 'public',
    summary: "Solve normal equations with a datum, or with their file's own constraints",
    input: estimatesInput,
    output: estimatesSchema,
  })
  estimates(input: EstimatesInput, call: Call): Promise<EstimatesJson> {
    return this.exports.estimates(input, call);
  }

  @Operation({
    name: 'downloadImportedSinex',
    rest: `GET ${path}/:id/file`,
    access: 'public',
    summary: 'Download an imported file as it was uploaded',
    input: idInput,
    produces: ['application/octet-stream'],
  })
  upload({ id }: IdInput, call: Call): Promise<Download> {
    return this.exports.upload(id, call);
  }

  @Field({
    on: 'NormalEquations',
    name: 'solutionSeries',
    summary: 'The series that they belong to',
    output: solutionSeriesSchema.nullable(),
  })
  seriesOf({ solutionSeriesId }: StoredEquations, _input: object, call: Call): Promise<SolutionSeries | null> {
    return this.resources.load(SolutionSeries, solutionSeriesId, call);
  }
}
