import { Injectable, type OnModuleInit } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { AprioriService } from '../apriori/index.js';
import { JobsService } from '../jobs/index.js';
import { type Caller, Compute, newResource, ref, Resources } from '../platform/index.js';
import { SessionsService } from '../sessions/index.js';
import { InputError } from '../vlbi/data/diagnostics.js';
import { asBuffer } from '../vlbi/formats/text.js';
import { eopFromRows } from '../vlbi/realtime/opening.js';
import { StreamLog } from './stream-log.js';
import { StreamTurns } from './stream-turns.js';
import { Stream, StreamCheckpoint, StreamScan } from './stream.entity.js';
import { finalSessionTask, openStreamTask } from './stream.tasks.js';
import type { OpenStreamInput } from './streams.schemas.js';

const EMPTY = {
  scanCount: 0,
  lateScanCount: 0,
  observationCount: 0,
  eventCount: 0,
  start: null,
  end: null,
  sessionId: null,
  jobId: null,
};

/** Opens and closes streams. */
@Injectable()
export class StreamsService implements OnModuleInit {
  constructor(
    private readonly database: DataSource,
    private readonly resources: Resources,
    private readonly apriori: AprioriService,
    private readonly sessions: SessionsService,
    private readonly jobs: JobsService,
    private readonly compute: Compute,
    private readonly turns: StreamTurns,
    private readonly log: StreamLog,
  ) {}

  onModuleInit(): void {
    // Listeners then find that they may no longer read it.
    for (const event of ['unpublish', 'deleted'] as const) {
      this.resources.on(event, Stream, ({ id }, manager) => this.log.announce(manager, id));
    }
  }

  /** `options` are those of the input without their defaults. */
  async open(input: OpenStreamInput, options: object, caller: Caller): Promise<Stream> {
    if (input.options?.validateOnly) {
      throw new InputError('invalid-option', 'A stream has no dry run.', { field: 'options.validateOnly' });
    }
    const resource = newResource(caller);
    const { type, stations, sources, simulatedWithoutProducts, name = `stream-${resource.id.slice(-8)}` } = input;
    const simulated = input.simulated || simulatedWithoutProducts;
    const { code, vgos = type === 'vgos', eop } = input;
    const traits = { name, code, simulated, simulatedWithoutProducts, vgos, eop: eop && eopFromRows(eop) };
    const now = { start: resource.createdAt, end: resource.createdAt };
    const products = await this.apriori.select({ editions: input.options?.apriori, span: now }, caller);
    const task = { type, options, products, traits, announced: { stations, sources } };
    const state = await this.compute.run(openStreamTask, task, { answer: this.apriori.content });

    const stationNames = [...new Set(stations.map((station) => station.name))];
    const stream: Stream = {
      ...resource,
      ...EMPTY,
      name,
      type,
      status: 'open',
      simulated,
      options,
      stationNames,
      warnings: [],
    };
    await this.database.transaction(async (manager) => {
      await manager.insert(Stream, stream);
      await manager.insert(StreamCheckpoint, {
        streamId: stream.id,
        revision: 0,
        products: null,
        state: asBuffer(state),
      });
    });
    return stream;
  }

  /** Makes a session of the scans and queues its smoothed solution, in one transaction. Closing twice is harmless. */
  close(id: string, caller: Caller): Promise<Stream> {
    return this.turns.take(id, caller, async ({ stream, checkpoint, commit }) => {
      if (!checkpoint) return stream;
      const rows = await this.database.manager.find(StreamScan, {
        where: { streamId: id },
        order: { firstObservation: 'ASC' },
      });
      const scans = rows.map(({ observations }) => observations);
      const prepared =
        scans.length > 0 && (await this.compute.run(finalSessionTask, { state: checkpoint.state, scans }));
      return commit({}, async (manager) => {
        const session = prepared ? await this.sessions.save(manager, prepared, stream) : undefined;
        const options = { preset: stream.type, ...stream.options, mode: 'smoother' };
        const job =
          session && (await this.jobs.submit({ type: 'solve', sessionId: session.id, options }, caller, manager));
        const change = {
          status: 'closed',
          sessionId: session?.id ?? null,
          jobId: job?.id ?? null,
          eventCount: stream.eventCount + 1,
        } as const;
        await manager.update(Stream, { id }, change);
        await manager.delete(StreamCheckpoint, { streamId: id });
        await manager.delete(StreamScan, { streamId: id });
        await this.resources.dropNeeds(manager, ref(Stream, id).kind, [id]);
        const message = job
          ? `The stream is closed. Job ${job.id} smooths its session.`
          : 'The stream is closed, without a scan.';
        await this.log.append(manager, stream, [{ kind: 'closed', message }]);
        return { ...stream, ...change };
      });
    });
  }
}
