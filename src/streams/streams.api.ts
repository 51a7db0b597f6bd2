import type { z } from 'zod';
import {
  Api,
  type Call,
  Compute,
  containerLimits,
  Field,
  type IdInput,
  idInput,
  Operation,
  type Page,
  pageOf,
  paginate,
  Problem,
  resourceApi,
  Resources,
} from '../platform/index.js';
import { postingFromJson } from '../vlbi/realtime/scan-json.js';
import { type LiveEstimate, liveEstimateSchema } from '../vlbi/realtime/stream-events.js';
import { ScanReceiver } from './scan-receiver.js';
import { StreamLog } from './stream-log.js';
import { Stream } from './stream.entity.js';
import { readCardsTask } from './stream.tasks.js';
import {
  type Acknowledgement,
  acknowledgementSchema,
  followInput,
  historyInput,
  listStreamsInput,
  type NumberedEvent,
  type OpenStreamInput,
  openStreamInput,
  postCardsInput,
  postScanInput,
  streamEventSchema,
  streamSchema,
} from './streams.schemas.js';
import { StreamsService } from './streams.service.js';

const DURABLE =
  'A scan that is acknowledged survives a crash. One sent twice counts once; a late one is kept for the final solution.';

@Api('Streams', 'Scans as they are correlated, with the forward filter after each')
export class StreamsApi extends resourceApi({
  entity: Stream,
  name: 'Stream',
  path: '/v1/streams',
  output: streamSchema,
}) {
  constructor(
    private readonly resources: Resources,
    private readonly compute: Compute,
    private readonly streams: StreamsService,
    private readonly receiver: ScanReceiver,
    private readonly log: StreamLog,
  ) {
    super();
  }

  @Operation({
    name: 'openStream',
    rest: 'POST /v1/streams',
    graphql: 'mutation',
    access: 'analyst',
    summary: 'Open a stream for a network',
    input: openStreamInput,
    output: streamSchema,
    status: 201,
  })
  async open(input: OpenStreamInput, { caller, given, reply }: Call): Promise<Stream> {
    const stream = await this.streams.open(input, given.options ?? {}, caller);
    reply.headers.Location = `/v1/streams/${stream.id}`;
    return stream;
  }

  @Operation({
    name: 'streams',
    rest: 'GET /v1/streams',
    graphql: 'query',
    access: 'public',
    summary: 'List streams, newest first',
    input: listStreamsInput,
    output: pageOf(streamSchema),
  })
  list({ status, ...page }: z.infer<typeof listStreamsInput>, { caller }: Call): Promise<Page<Stream>> {
    const query = this.resources.query(Stream, caller);
    return paginate(status ? query.andWhere({ status }) : query, page);
  }

  @Operation({
    name: 'stream',
    rest: 'GET /v1/streams/:id',
    graphql: 'query',
    access: 'public',
    summary: 'Read a stream',
    input: idInput,
    output: streamSchema,
  })
  read({ id }: IdInput, { caller }: Call): Promise<Stream> {
    return this.resources.get(Stream, id, caller);
  }

  @Operation({
    name: 'postScan',
    rest: 'POST /v1/streams/:id/scans',
    graphql: 'mutation',
    access: 'analyst',
    summary: "Post a scan, and get the filter's state after it",
    description: DURABLE,
    input: postScanInput,
    output: acknowledgementSchema,
  })
  postScan({ id, ...scan }: z.infer<typeof postScanInput>, { caller }: Call): Promise<Acknowledgement> {
    return this.receiver.receive(id, postingFromJson(scan), caller);
  }

  @Operation({
    name: 'postNgsCards',
    rest: 'POST /v1/streams/:id/ngs',
    access: 'analyst',
    summary: "Post scans as NGS cards, and get the filter's state after the last",
    description: DURABLE,
    upload: 'The cards of one or more scans. An NGS header may come first, to announce stations and sources',
    input: postCardsInput,
    output: acknowledgementSchema,
  })
  async postCards(
    { id, afterGap }: z.infer<typeof postCardsInput>,
    { caller, upload }: Call,
  ): Promise<Acknowledgement> {
    await this.resources.getOwn(Stream, id, caller);
    const cards = { bytes: upload!.bytes, limits: containerLimits() };
    const posting = await this.compute.run(readCardsTask, cards, { live: true });
    return this.receiver.receive(id, { ...posting, afterGap }, caller);
  }

  @Operation({
    name: 'closeStream',
    rest: 'POST /v1/streams/:id/close',
    graphql: 'mutation',
    access: 'analyst',
    summary: 'Close a stream, make a session of it and queue the smoothed solution',
    input: idInput,
    output: streamSchema,
  })
  close({ id }: IdInput, { caller }: Call): Promise<Stream> {
    return this.streams.close(id, caller);
  }

  @Operation({
    name: 'streamEstimate',
    rest: 'GET /v1/streams/:id/estimate',
    access: 'public',
    summary: "The filter's latest state",
    input: idInput,
    output: liveEstimateSchema,
  })
  async readEstimate({ id }: IdInput, { caller }: Call): Promise<LiveEstimate> {
    const estimate = await this.estimate(await this.resources.get(Stream, id, caller));
    if (!estimate) throw new Problem(404, 'no-estimate', 'The stream has had no scan yet.');
    return estimate;
  }

  @Field({
    on: 'Stream',
    name: 'estimate',
    summary: "The filter's latest state",
    output: liveEstimateSchema.nullable(),
  })
  async estimate({ id }: Stream): Promise<LiveEstimate | null> {
    return (await this.log.latestEstimate(id)) ?? null;
  }

  @Operation({
    name: 'streamHistory',
    rest: 'GET /v1/streams/:id/history',
    graphql: 'query',
    access: 'public',
    summary: "List a stream's events, oldest first",
    input: historyInput,
    output: pageOf(streamEventSchema),
  })
  async history({ id, kind, ...page }: z.infer<typeof historyInput>, { caller }: Call): Promise<Page<NumberedEvent>> {
    await this.resources.get(Stream, id, caller);
    return this.log.page(id, kind, page);
  }

  @Operation({
    name: 'streamEvents',
    rest: 'GET /v1/streams/:id/events',
    graphql: 'subscription',
    access: 'public',
    summary: 'Follow a stream',
    description: 'Sends the events so far, then each new one, and ends when the stream is closed.',
    input: followInput,
    output: streamEventSchema,
    headers: { 'Last-Event-ID': 'Takes the place of `after` when a client reconnects' },
    event: ({ kind, sequence }: NumberedEvent) => ({ name: kind, id: sequence }),
  })
  async follow({ id, after, kind }: z.infer<typeof followInput>, call: Call): Promise<AsyncIterable<NumberedEvent>> {
    await this.resources.get(Stream, id, call.caller);
    const resumed = /^\d{1,9}$/.exec(String(call.headers['last-event-id']));
    return this.log.follow(id, resumed ? Number(resumed[0]) : after, kind, call);
  }
}
