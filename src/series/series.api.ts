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
import { ScanSeries } from './scan-series.js';
import { csvDownload, csvPageFields, seriesPageFields } from './series-csv.js';
import * as schemas from './series.schemas.js';
import { SessionSeries } from './session-series.js';

interface SeriesSpec<Input extends z.ZodObject> {
  /** As in `positionSeries`. */
  name: string;
  path: string;
  summary: string;
  input: Input;
  point: z.ZodObject;
  fetch(from: SeriesReaders, input: z.output<Input> & PageRequest, caller: Caller): Promise<Page<object>>;
  /** A faster way to the same page as text. */
  fetchJson?(from: SeriesReaders, input: z.output<Input> & PageRequest, caller: Caller): Promise<string>;
}

interface SeriesReaders {
  perSession: SessionSeries;
  perScan: ScanSeries;
}

/** Serves one kind of series as JSON, in GraphQL and as CSV. */
function seriesApi<Input extends z.ZodObject>(spec: SeriesSpec<Input>): Type {
  const { name, path, summary, input, point, fetch, fetchJson } = spec;
  const paged = { access: 'public', summary, input: input.extend(seriesPageFields), output: pageOf(point) } as const;

  @Api('Series', 'What the solutions of many sessions give, in order of time')
  class SeriesApi implements SeriesReaders {
    constructor(
      readonly perSession: SessionSeries,
      readonly perScan: ScanSeries,
    ) {}

    @Operation({ ...paged, name: `${name}SeriesJson`, rest: `GET /v1/series/${path}` })
    async json(request: z.output<Input> & PageRequest, call: Call): Promise<Page<object> | Download> {
      if (!fetchJson) return this.page(request, call);
      return new Download(await fetchJson(this, request, call.caller), { contentType: 'application/json' });
    }

    @Operation({ ...paged, name: `${name}Series`, graphql: 'query' })
    page(request: z.output<Input> & PageRequest, { caller }: Call): Promise<Page<object>> {
      return fetch(this, request, caller);
    }

    @Operation({
      name: `${name}SeriesCsv`,
      rest: `GET /v1/series/${path}.csv`,
      access: 'public',
      summary: `${summary}, as CSV`,
      input: input.extend(csvPageFields),
      produces: ['text/csv'],
    })
    csv(request: z.output<Input> & Partial<PageRequest>, call: Call): Promise<Download> {
      return csvDownload(`${path}.csv`, point, request, call, (page) =>
        fetch(this, { ...request, ...page }, call.caller),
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
    fetch: ({ perSession }, input, caller) => perSession.positions(input, caller),
    fetchJson: ({ perSession }, input, caller) => perSession.positionsJson(input, caller),
  }),
  seriesApi({
    name: 'baseline',
    path: 'baselines',
    summary: "A baseline's length in each session",
    input: schemas.baselinesInput,
    point: schemas.baselinePointSchema,
    fetch: ({ perSession }, input, caller) => perSession.baselines(input, caller),
  }),
  seriesApi({
    name: 'eop',
    path: 'eop',
    summary: 'Earth orientation in each session',
    input: schemas.eopInput,
    point: schemas.eopPointSchema,
    fetch: ({ perSession }, input, caller) => perSession.eop(input, caller),
  }),
  seriesApi({
    name: 'source',
    path: 'sources',
    summary: "A source's position in each session",
    input: schemas.sourcesInput,
    point: schemas.sourcePointSchema,
    fetch: ({ perSession }, input, caller) => perSession.sources(input, caller),
  }),
  seriesApi({
    name: 'troposphere',
    path: 'troposphere',
    summary: "A station's zenith delays and gradients at each scan",
    input: schemas.stationInput,
    point: schemas.tropospherePointSchema,
    fetch: ({ perScan }, input, caller) => perScan.troposphere(input, caller),
  }),
  seriesApi({
    name: 'clock',
    path: 'clocks',
    summary: "A station's clock at each scan",
    input: schemas.stationInput,
    point: schemas.clockPointSchema,
    fetch: ({ perScan }, input, caller) => perScan.clocks(input, caller),
  }),
];
