import { z } from 'zod';
import {
  Api,
  type Call,
  type IdInput,
  idInput,
  Operation,
  type Page,
  pageFields,
  pageOf,
  type PageRequest,
  paginate,
  resourceApi,
  Resources,
} from '../../platform/index.js';
import { NoiseModel } from '../../solutions/noise-model.entity.js';
import { type CreateNoiseModelInput, createNoiseModelInput, noiseModelSchema } from './noise-models.schemas.js';
import { NoiseModelsService } from './noise-models.service.js';

@Api('Noise models', 'Process noise by station, for solve jobs to name')
export class NoiseModelsApi extends resourceApi({
  entity: NoiseModel,
  name: 'NoiseModel',
  path: '/v1/noise-models',
  output: noiseModelSchema,
}) {
  constructor(
    private readonly models: NoiseModelsService,
    private readonly resources: Resources,
  ) {
    super();
  }

  @Operation({
    name: 'createNoiseModel',
    rest: 'POST /v1/noise-models',
    graphql: 'mutation',
    access: 'analyst',
    summary: 'Save a noise model, derived from solutions or given',
    input: createNoiseModelInput,
    output: noiseModelSchema,
    status: 201,
  })
  async create(input: CreateNoiseModelInput, call: Call): Promise<NoiseModel> {
    const model = await this.models.create(input, call);
    call.reply.headers.Location = `/v1/noise-models/${model.id}`;
    return model;
  }

  @Operation({
    name: 'noiseModels',
    rest: 'GET /v1/noise-models',
    graphql: 'query',
    access: 'public',
    summary: 'List noise models, newest first',
    input: z.strictObject(pageFields()),
    output: pageOf(noiseModelSchema),
  })
  list(page: PageRequest, { caller }: Call): Promise<Page<NoiseModel>> {
    return paginate(this.resources.query(NoiseModel, caller), page);
  }

  @Operation({
    name: 'noiseModel',
    rest: 'GET /v1/noise-models/:id',
    graphql: 'query',
    access: 'public',
    summary: 'Read a noise model',
    input: idInput,
    output: noiseModelSchema,
  })
  read({ id }: IdInput, { caller }: Call): Promise<NoiseModel> {
    return this.resources.get(NoiseModel, id, caller);
  }
}
