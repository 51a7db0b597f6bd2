import { z } from 'zod';
import {
  Api,
  type Call,
  Download,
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
} from '../platform/index.js';
import { positionFileSchema } from './frames.schemas.js';
import { PositionFile } from './position-file.entity.js';
import { PositionFilesService } from './position-files.service.js';

@Api('Position files', 'Station positions from outside the archive, as input for frames')
export class PositionFilesApi extends resourceApi({
  entity: PositionFile,
  name: 'PositionFile',
  path: '/v1/position-files',
  output: positionFileSchema,
}) {
  constructor(
    private readonly files: PositionFilesService,
    private readonly resources: Resources,
  ) {
    super();
  }

  @Operation({
    name: 'uploadPositionFile',
    rest: 'POST /v1/position-files',
    access: 'analyst',
    summary: 'Upload station positions',
    upload: "A CSV of station,epoch,x_m,y_m,z_m,sigma_x_m,sigma_y_m,sigma_z_m, or one session's SINEX; packed or not",
    output: positionFileSchema,
    status: 201,
    otherReplies: { 200: { description: 'You have uploaded this file before' } },
  })
  async upload(_input: object, { upload, caller, reply }: Call): Promise<PositionFile> {
    const file = await this.files.upload(upload!, caller);
    if (!file.isNew) reply.status = 200;
    reply.headers.Location = `/v1/position-files/${file.id}`;
    return file;
  }

  @Operation({
    name: 'positionFiles',
    rest: 'GET /v1/position-files',
    graphql: 'query',
    access: 'public',
    summary: 'List position files',
    input: z.strictObject(pageFields()),
    output: pageOf(positionFileSchema),
  })
  list(page: PageRequest, { caller }: Call): Promise<Page<PositionFile>> {
    return paginate(this.resources.query(PositionFile, caller), page);
  }

  @Operation({
    name: 'positionFile',
    rest: 'GET /v1/position-files/:id',
    graphql: 'query',
    access: 'public',
    summary: 'Read what a position file holds',
    input: idInput,
    output: positionFileSchema,
  })
  read({ id }: IdInput, { caller }: Call): Promise<PositionFile> {
    return this.resources.get(PositionFile, id, caller);
  }

  @Operation({
    name: 'downloadPositionFile',
    rest: 'GET /v1/position-files/:id/file',
    access: 'public',
    summary: 'Download a position file, as it was uploaded',
    input: idInput,
    produces: ['application/octet-stream'],
  })
  async download({ id }: IdInput, { caller }: Call): Promise<Download> {
    const file = await this.resources.get(PositionFile, id, caller);
    const { fileName, contentHash: etag } = file;
    return new Download(() => this.files.bytes(file), { contentType: 'application/octet-stream', fileName, etag });
  }
}
