import type { z } from 'zod';
import type { Job } from '../jobs/index.js';
import { Api, type Call, Field, Resources } from '../platform/index.js';
import { isoToMjd } from '../vlbi/data/frame-motion.js';
import { type Frame, frameSchema } from '../vlbi/data/frame.js';
import { type StationPoint, stationPointAt, stationPointSchema } from '../vlbi/frames/station-points.js';
import { FrameStore } from './frame-store.js';
import { StoredFrame } from './frame.entity.js';
import { frameSummarySchema, positionFields } from './frames.schemas.js';

/** The GraphQL fields of a frame that are loaded only when they are asked for. */
class DocumentFields {
  constructor(readonly store: FrameStore) {}
}

for (const [name, output] of Object.entries(frameSchema.shape)) {
  if (name in frameSummarySchema.shape) continue;
  async function value(this: DocumentFields, frame: StoredFrame, _input: object, call: Call): Promise<unknown> {
    if (name === 'stations') return this.store.stations(frame, call);
    return (await this.store.document(frame, call))[name as Exclude<keyof Frame, 'stations'>];
  }
  const summary = output.description ?? 'As in frame.json';
  Field({ on: 'Frame', name, summary, output })(DocumentFields.prototype, name, { value });
  Object.defineProperty(DocumentFields.prototype, name, { value });
}

@Api('Frames')
export class FrameFieldsApi extends DocumentFields {
  constructor(
    store: FrameStore,
    private readonly resources: Resources,
  ) {
    super(store);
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
