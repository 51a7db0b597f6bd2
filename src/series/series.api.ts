import type { Type } from '@nestjs/common';
import type { z } from 'zod';
import {
  Api,
  type Call,
  type Caller,
  Download,
  Operation,
  type Page,
  pageOf,
  type PageRequest,
} from '../platform/index.js';
import { jsonOfFields, pageAsJson, pageOfCsvLines, pageOfPoints, type PointQuery } from './point-pages.js';
import { ScanSeries } from './scan-series.js';
import { csvDownload, csvLines, csvPageFields, seriesPageFields } from './series-csv.js';
import * as schemas from './series.schemas.js';
import { SessionSeries } from './session-series.js';

interface SeriesSpec<Input extends z.ZodObject> {
  /** As in `positionSeries`. */
  name: string;
  path: string;
  summary: string;
  input: Input;
  point: z.ZodObject;
  read(from: SeriesReaders, input: z.output<Input>, caller: Caller): Promise<PointQuery> | PageReader;
  /** For JSON that is stored: selects it as `json`. */
  readJson?(from: SeriesReaders, input: z.output<Input>, caller: Caller): Promise<PointQuery>;
}

interface SeriesReaders {
  perSession: SessionSeries;
  perScan: ScanSeries;
}

/** For a series whose points are not rows of a table. */
type PageReader = (page: PageRequest) => Promise<Page<object>>;

/** Serves one kind of series as JSON, in GraphQL and as CSV. */
function seriesApi<Input extends z.ZodObject>(spec: SeriesSpec<Input>): Type {
  const { name, path, summary, input, point, read, readJson } = spec;
  const fields = Object.keys(point.shape);
  const paged = { access: 'public', summary, input: input.extend(seriesPageFields), output: pageOf(point) } as const;

  @Api('Series', 'What the solutions of many sessions give, in order of time')
  class SeriesApi implements SeriesReaders {
    constructor(
      readonly perSession: SessionSeries,
      readonly perScan: ScanSeries,
    ) {}

    @Operation({ ...paged, name: `${name}SeriesJson`, rest: `GET /v1/series/${path}` })
    async json(request: z.output<Input> & PageRequest, call: Call): Promise<Page<object> | Download> {
      const series = await (readJson ?? read)(this, request, call.caller);
      if (typeof series === 'function') return series(request);
      const text = await pageAsJson(series, readJson ? 'json' : jsonOfFields(point), request);
      return new Download(text, { contentType: 'application/json' });
    }

    @Operation({ ...paged, name: `${name}Series`, graphql: 'query' })
    async page(request: z.output<Input> & PageRequest, { caller }: Call): Promise<Page<object>> {
      const series = await read(this, request, caller);
      return typeof series === 'function' ? series(request) : pageOfPoints(series, request);
    }

    @Operation({
      name: `${name}SeriesCsv`,
      rest: `GET /v1/series/${path}.csv`,
      access: 'public',
      summary: `${summary}, as CSV`,
      input: input.extend(csvPageFields),
      produces: ['text/csv'],
    })
    async csv(request: z.output<Input> & Partial<PageRequest>, call: Call): Promise<Download> {
      const series = await read(this, request, call.caller);
      return csvDownload(`${path}.csv`, fields, request, call, async (page) =>
        typeof series === 'function' ? csvLines(await series(page), fields) : pageOfCsvLines(series, point, page),
      );
    }
  }
  return SeriesApi;
}

export const SERIES_APIS = [
  seriesApi({
    name: 'position',
    path: 'positions',
    summary: "A station's position in each session",
    input: schemas.positionsInput,
    point: schemas.positionPointSchema,
    read: ({ perSession }, input, caller) => perSession.positions(input, caller),
    readJson: ({ perSession }, input, caller) => perSession.positionsAsJson(input, caller),
  }),
  seriesApi({
    name: 'baseline',
    path: 'baselines',
    summary: "A baseline's length in each session",
    input: schemas.baselinesInput,
    point: schemas.baselinePointSchema,
    read: ({ perSession }, input, caller) => perSession.baselines(input, caller),
  }),
  seriesApi({
    name: 'eop',
    path: 'eop',
    summary: 'Earth orientation in each session',
    input: schemas.eopInput,
    point: schemas.eopPointSchema,
    read: ({ perSession }, input, caller) => perSession.eop(input, caller),
  }),
  seriesApi({
    name: 'source',
    path: 'sources',
    summary: "A source's position in each session",
    input: schemas.sourcesInput,
    point: schemas.sourcePointSchema,
    read: ({ perSession }, input, caller) => perSession.sources(input, caller),
  }),
  seriesApi({
    name: 'troposphere',
    path: 'troposphere',
    summary: "A station's zenith delays and gradients at each scan",
    input: schemas.stationInput,
    point: schemas.tropospherePointSchema,
    read:
      ({ perScan }, input, caller) =>
      (page) =>
        perScan.troposphere({ ...input, ...page }, caller),
  }),
  seriesApi({
    name: 'clock',
    path: 'clocks',
    summary: "A station's clock at each scan",
    input: schemas.stationInput,
    point: schemas.clockPointSchema,
    read:
      ({ perScan }, input, caller) =>
      (page) =>
        perScan.clocks({ ...input, ...page }, caller),
  }),
];
