import type { z } from 'zod';
import { productSchema, type StoredProduct } from '../apriori/index.js';
import { Api, type Call, type IdInput, idInput, Operation, type Page, pageOf, resourceApi } from '../platform/index.js';
import { isoToMjd } from '../vlbi/data/frame-motion.js';
import { type FrameStation, frameStationSchema } from '../vlbi/data/frame.js';
import { comparisonSchema, type FrameComparison } from '../vlbi/frames/compare-frames.js';
import { type StationPoint, stationPointAt, stationPointSchema } from '../vlbi/frames/station-points.js';
import { FrameStore } from './frame-store.js';
import { StoredFrame } from './frame.entity.js';
import * as schemas from './frames.schemas.js';
import { FramesService } from './frames.service.js';
import { seriesPage } from './series-page.js';

const query = { graphql: 'query', access: 'public' } as const;
const mutation = { graphql: 'mutation', access: 'analyst' } as const;

@Api('Frames', 'Terrestrial reference frames, by Kalman filter or stacked')
export class FramesApi extends resourceApi({
  entity: StoredFrame,
  name: 'Frame',
  path: '/v1/frames',
  output: schemas.frameSummarySchema,
}) {
  constructor(
    private readonly frames: FramesService,
    private readonly store: FrameStore,
  ) {
    super();
  }

  @Operation({
    ...query,
    name: 'frames',
    rest: 'GET /v1/frames',
    summary: 'List frames, each version as one',
    input: schemas.listFramesInput,
    output: pageOf(schemas.frameSummarySchema),
  })
  list(filter: schemas.FrameFilter, { caller }: Call): Promise<Page<StoredFrame>> {
    return this.frames.list(filter, caller);
  }

  @Operation({
    ...query,
    name: 'frameComparison',
    rest: 'GET /v1/frames/comparison',
    summary: 'Compare two frames by 7 or 14 Helmert parameters',
    input: schemas.comparisonInput,
    output: comparisonSchema,
  })
  compare(input: schemas.ComparisonInput, call: Call): Promise<FrameComparison> {
    return this.frames.compare(input, call);
  }

  @Operation({
    name: 'readFrame',
    rest: 'GET /v1/frames/:id',
    access: 'public',
    summary: 'Read a frame with its stations',
    input: idInput,
    output: schemas.frameDetailSchema,
  })
  async read({ id }: IdInput, call: Call): Promise<object> {
    const stored = await this.frames.get(id, call.caller);
    return { ...stored, ...(await this.store.frame(stored, call)) };
  }

  @Operation({ ...query, name: 'frame', summary: 'Read a frame', input: idInput, output: schemas.frameSummarySchema })
  summary({ id }: IdInput, { caller }: Call): Promise<StoredFrame> {
    return this.frames.get(id, caller);
  }

  @Operation({
    ...query,
    name: 'latestFrame',
    rest: 'GET /v1/frames/:id/latest',
    summary: 'Find the newest version of a frame',
    input: idInput,
    output: schemas.frameSummarySchema,
  })
  latest({ id }: IdInput, { caller }: Call): Promise<StoredFrame> {
    return this.frames.latest(id, caller);
  }

  @Operation({
    ...mutation,
    name: 'changeFrame',
    rest: 'PATCH /v1/frames/:id',
    summary: 'Rename all versions of a frame, or start or stop keeping it current',
    input: schemas.changeFrameInput,
    output: schemas.frameSummarySchema,
  })
  change({ id, ...changes }: z.infer<typeof schemas.changeFrameInput>, { caller }: Call): Promise<StoredFrame> {
    return this.frames.change(id, changes, caller);
  }

  @Operation({
    ...query,
    name: 'frameStation',
    rest: 'GET /v1/frames/:id/stations/:station',
    summary: "Read a station's segments and seasonal signals",
    input: schemas.stationInput,
    output: frameStationSchema,
  })
  async station({ id, station }: z.infer<typeof schemas.stationInput>, call: Call): Promise<FrameStation> {
    return (await this.store.station(await this.frames.get(id, call.caller), station, call)).station;
  }

  @Operation({
    ...query,
    name: 'framePosition',
    rest: 'GET /v1/frames/:id/stations/:station/position',
    summary: "A station's position and error at any epoch, past or predicted",
    input: schemas.positionInput,
    output: stationPointSchema,
  })
  async position(input: z.infer<typeof schemas.positionInput>, call: Call): Promise<StationPoint> {
    const { station, series } = await this.store.station(
      await this.frames.get(input.id, call.caller),
      input.station,
      call,
    );
    return stationPointAt(station, series, isoToMjd(input.epoch));
  }

  @Operation({
    ...query,
    name: 'frameSeries',
    rest: 'GET /v1/frames/:id/stations/:station/series',
    summary: "A station's positions over time",
    input: schemas.seriesInput,
    output: pageOf(stationPointSchema),
  })
  async series(input: z.infer<typeof schemas.seriesInput>, call: Call): Promise<Page<StationPoint>> {
    const { station, series } = await this.store.station(
      await this.frames.get(input.id, call.caller),
      input.station,
      call,
    );
    return seriesPage(station, series, input);
  }

  @Operation({
    ...mutation,
    name: 'saveFrameAsApriori',
    rest: 'POST /v1/frames/:id/apriori',
    summary: 'Make an a priori product of the frame',
    description: "A job uses it if the product's id stands in its option apriori.editions.",
    input: schemas.aprioriInput,
    output: productSchema,
    status: 201,
  })
  saveAsProduct(input: schemas.ExportInput, { caller }: Call): Promise<StoredProduct> {
    return this.frames.saveAsProduct(input, caller);
  }
}
