import type { z } from 'zod';
import type { Job } from '../jobs/index.js';
import { Api, type Call, Field, Resources } from '../platform/index.js';
import { isoToMjd } from '../vlbi/data/frame-motion.js';
import { type Frame, frameSchema } from '../vlbi/data/frame.js';
import { type StationPoint, stationPointAt, stationPointSchema } from '../vlbi/frames/station-points.js';
import { FrameStore } from './frame-store.js';
import { StoredFrame } from './frame.entity.js';
import { frameSummarySchema, positionFields } from './frames.schemas.js';

const part = (name: keyof Frame, summary: string): MethodDecorator =>
  Field({ on: 'Frame', name, summary, output: frameSchema.shape[name] });

/** The GraphQL fields of a frame that are loaded only when they are asked for. */
@Api('Frames')
export class FrameFieldsApi {
  constructor(
    private readonly store: FrameStore,
    private readonly resources: Resources,
  ) {}

  @part('stations', 'Positions, segments and seasonal signals')
  stations(frame: StoredFrame, _input: object, call: Call): Promise<unknown> {
    return this.store.stations(frame, call);
  }

  @part('sources', 'Those that a stack estimates')
  async sources(frame: StoredFrame, _input: object, call: Call): Promise<unknown> {
    return (await this.store.document(frame, call)).sources;
  }

  @part('breaks', 'The breaks that the frame models')
  async breaks(frame: StoredFrame, _input: object, call: Call): Promise<unknown> {
    return (await this.store.document(frame, call)).breaks;
  }

  @part('proposedBreaks', 'Jumps that the test found and the frame does not model')
  async proposedBreaks(frame: StoredFrame, _input: object, call: Call): Promise<unknown> {
    return (await this.store.document(frame, call)).proposedBreaks;
  }

  @part('alignment', 'The transformation that was applied to meet the reference frame')
  async alignment(frame: StoredFrame, _input: object, call: Call): Promise<unknown> {
    return (await this.store.document(frame, call)).alignment;
  }

  @part('chi2PerDof', 'Of the whole frame')
  async chi2PerDof(frame: StoredFrame, _input: object, call: Call): Promise<unknown> {
    return (await this.store.document(frame, call)).chi2PerDof;
  }

  @part('warnings', 'What was missing or left out')
  async warnings(frame: StoredFrame, _input: object, call: Call): Promise<unknown> {
    return (await this.store.document(frame, call)).warnings;
  }

  @part('aprioriProductIds', 'Content hashes of the a priori products used')
  async aprioriProductIds(frame: StoredFrame, _input: object, call: Call): Promise<unknown> {
    return (await this.store.document(frame, call)).aprioriProductIds;
  }

  @part('options', 'The complete options, defaults filled in')
  async options(frame: StoredFrame, _input: object, call: Call): Promise<unknown> {
    return (await this.store.document(frame, call)).options;
  }

  @Field({
    on: 'Frame',
    name: 'position',
    summary: "A station's position and error at any epoch; null if the frame lacks the station",
    input: positionFields,
    output: stationPointSchema.nullable(),
  })
  async position(frame: StoredFrame, input: z.infer<typeof positionFields>, call: Call): Promise<StationPoint | null> {
    if (!frame.stationNames.includes(input.station)) return null;
    const { station, series } = await this.store.station(frame, input.station, call);
    return stationPointAt(station, series, isoToMjd(input.epoch));
  }

  @Field({
    on: 'Job',
    name: 'frame',
    summary: 'The frame that the job has made',
    output: frameSummarySchema.nullable(),
  })
  frameOfJob({ result }: Job, _input: object, call: Call): Promise<StoredFrame | null> {
    return this.resources.load(StoredFrame, result?.frameId as string | undefined, call);
  }
}
