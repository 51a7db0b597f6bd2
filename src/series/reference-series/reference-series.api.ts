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
  resourceFields,
  Resources,
} from '../../platform/index.js';
import { stationField } from '../../vlbi/data/option-fields.js';
import { writeCsv } from '../../vlbi/formats/table.js';
import { epochFromMjd, toIso } from '../../vlbi/time/epoch.js';
import { UNITS } from '../statistics/quantities.js';
import { ReferenceSeries } from './reference-series.entity.js';
import { ReferenceSeriesService } from './reference-series.service.js';

const heading = z.string().min(1).max(100).optional();

const uploadInput = z.strictObject({
  name: z.string().min(1).max(200).optional().describe("By default the file's"),
  unit: z
    .enum(UNITS)
    .optional()
    .describe('Without it, the values are taken to be in the unit of what they are compared with'),
  epochColumn: heading.describe('By default epoch, mjd, date, time or year'),
  valueColumn: heading.describe('By default value'),
  sigmaColumn: heading.describe('By default sigma, if there is one'),
  station: stationField.optional().describe('Take only the rows with this in the column station'),
});

const referenceSeriesSchema = z
  .object({
    ...resourceFields,
    name: z.string(),
    unit: z.enum(UNITS).optional(),
    count: z.int().describe('Of the values'),
    rowsWithoutValue: z.int().describe('These were left out'),
    hasSigmas: z.boolean().describe('Only if every value has one. Otherwise all weigh the same'),
    firstEpoch: z.string(),
    lastEpoch: z.string(),
    contentHash: z.string().describe('SHA-256 of the file'),
  })
  .meta({ id: 'ReferenceSeries' });

@Api('Reference series', 'Series from elsewhere, to compare solutions with or to analyse')
export class ReferenceSeriesApi extends resourceApi({
  entity: ReferenceSeries,
  name: 'ReferenceSeries',
  path: '/v1/reference-series',
  output: referenceSeriesSchema,
}) {
  constructor(
    private readonly references: ReferenceSeriesService,
    private readonly resources: Resources,
  ) {
    super();
  }

  @Operation({
    name: 'uploadReferenceSeries',
    rest: 'POST /v1/reference-series',
    access: 'analyst',
    summary: 'Upload a reference series',
    upload: 'A CSV with a column of epochs and one of values',
    input: uploadInput,
    output: referenceSeriesSchema,
    status: 201,
  })
  async upload(input: z.infer<typeof uploadInput>, { upload, caller, reply }: Call): Promise<ReferenceSeries> {
    const stored = await this.references.upload(upload!, input, caller);
    reply.headers.Location = `/v1/reference-series/${stored.id}`;
    return stored;
  }

  @Operation({
    name: 'referenceSeriesList',
    rest: 'GET /v1/reference-series',
    graphql: 'query',
    access: 'public',
    summary: 'List reference series, newest first',
    input: z.strictObject(pageFields()),
    output: pageOf(referenceSeriesSchema),
  })
  list(page: PageRequest, { caller }: Call): Promise<Page<ReferenceSeries>> {
    return paginate(this.resources.query(ReferenceSeries, caller), page);
  }

  @Operation({
    name: 'referenceSeries',
    rest: 'GET /v1/reference-series/:id',
    graphql: 'query',
    access: 'public',
    summary: 'Read the description of a reference series',
    input: idInput,
    output: referenceSeriesSchema,
  })
  read({ id }: IdInput, { caller }: Call): Promise<ReferenceSeries> {
    return this.resources.get(ReferenceSeries, id, caller);
  }

  @Operation({
    name: 'downloadReferenceSeries',
    rest: 'GET /v1/reference-series/:id/values.csv',
    access: 'public',
    summary: 'Download its values, as they were understood',
    input: idInput,
    produces: ['text/csv'],
  })
  async download({ id }: IdInput, { caller }: Call): Promise<Download> {
    const { mjd, value, sigma } = (await this.references.values(id, caller)).series;
    const rows = Array.from(mjd, (day, i) => [toIso(epochFromMjd(day)), value[i], sigma?.[i]]);
    return new Download(writeCsv(['epoch', 'value', 'sigma'], rows), {
      contentType: 'text/csv',
      fileName: 'values.csv',
    });
  }
}
