import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager, In } from 'typeorm';
import { AprioriService, StoredProduct } from '../apriori/index.js';
import type { ProductSelection } from '../apriori/product-data.js';
import { type Caller, Compute, Problem, ref, Resources } from '../platform/index.js';
import { bulkInsert } from '../solutions/bulk-insert.js';
import type { SolveOptionsInput } from '../vlbi/analysis/solve-options.js';
import { asBuffer } from '../vlbi/formats/text.js';
import { SECONDS_PER_DAY } from '../vlbi/numerics/units.js';
import { scanKey } from '../vlbi/realtime/live-scans.js';
import { LONGEST_STREAM_DAYS } from '../vlbi/realtime/receive.js';
import type { Posting } from '../vlbi/realtime/scan-json.js';
import { addSeconds, type Epoch, toDate, toIso } from '../vlbi/time/epoch.js';
import { StreamLog } from './stream-log.js';
import { StreamTurns } from './stream-turns.js';
import { Stream, StreamScan } from './stream.entity.js';
import { receiveTask, type Stepped } from './stream.tasks.js';
import type { Acknowledgement, NumberedEvent } from './streams.schemas.js';

function summaryAfter(stream: Stream, { scans, events, warnings, stationNames }: Stepped): Partial<Stream> {
  const filtered = scans.filter(({ status }) => status === 'filtered').map(({ epoch }) => toDate(epoch));
  const added = scans.filter(({ isNew }) => isNew);
  return {
    stationNames,
    scanCount: stream.scanCount + added.length,
    lateScanCount: stream.lateScanCount + added.filter(({ status }) => status === 'late').length,
    observationCount: scans.reduce((sum, { count }) => sum + count, stream.observationCount),
    eventCount: stream.eventCount + events.length,
    start: stream.start ?? filtered[0] ?? null,
    end: filtered.at(-1) ?? stream.end,
    warnings: [...stream.warnings, ...warnings.filter(({ code }) => !stream.warnings.some((old) => old.code === code))],
  };
}

/** Takes postings into streams. A scan, the filter's new state and the events commit together before the reply. */
@Injectable()
export class ScanReceiver {
  constructor(
    private readonly database: DataSource,
    private readonly resources: Resources,
    private readonly apriori: AprioriService,
    private readonly compute: Compute,
    private readonly turns: StreamTurns,
    private readonly log: StreamLog,
  ) {}

  receive(id: string, posting: Posting, caller: Caller): Promise<Acknowledgement> {
    return this.turns.take(id, caller, async ({ stream, checkpoint, commit }) => {
      if (!checkpoint) throw new Problem(409, 'stream-closed', 'The stream is closed and takes no more scans.');
      const epoch = posting.observations.at(0)?.epoch;
      const pinned = checkpoint.products ?? (await this.select(stream, caller, epoch));
      const held = await this.database.manager.findBy(StreamScan, {
        streamId: id,
        key: In([...new Set(posting.observations.map(scanKey))]),
      });
      const input = {
        ...{ type: stream.type, options: stream.options, posting },
        ...{ state: checkpoint.state, settled: checkpoint.settled ?? undefined },
        products: await this.withLatestSeries(pinned, stream, caller, epoch),
        scans: held.map(({ observations }) => observations),
      };
      const stepped = await this.compute.run(receiveTask, input, { answer: this.apriori.content, live: true });
      const pins = epoch !== undefined && !checkpoint.products;
      const events = await commit(
        {
          state: asBuffer(stepped.state),
          ...(stepped.settled && { settled: asBuffer(stepped.settled) }),
          ...(pins && { products: pinned }),
        },
        async (manager) => {
          if (pins)
            await this.resources.addNeeds(
              manager,
              ref(Stream, id),
              pinned.products.map((one) => ref(StoredProduct, one.id)),
            );
          return this.store(manager, stream, stepped);
        },
      );
      return {
        scans: stepped.scans.map(({ epoch, source, status }) => ({ epoch: toIso(epoch), source, status })),
        events: events.filter(({ kind }) => kind !== 'scan'),
        estimate: events.findLast(({ kind }) => kind === 'scan')?.estimate ?? (await this.log.latestEstimate(id)),
        warnings: stepped.warnings,
      };
    });
  }

  private async store(manager: EntityManager, stream: Stream, stepped: Stepped): Promise<NumberedEvent[]> {
    const scans = stepped.scans
      .filter(({ count }) => count > 0)
      .map(({ key, firstObservation, observations }) => ({
        streamId: stream.id,
        key,
        firstObservation,
        observations: asBuffer(observations),
      }));
    await bulkInsert(manager, StreamScan, scans);
    await manager.update(Stream, { id: stream.id }, summaryAfter(stream, stepped));
    return this.log.append(manager, stream, stepped.events);
  }

  private select(
    { options }: Stream,
    caller: Caller,
    start?: Epoch,
    days = LONGEST_STREAM_DAYS,
    kinds?: ['troposphere-series'],
  ): Promise<ProductSelection> {
    const span = start && { start: toDate(start), end: toDate(addSeconds(start, days * SECONDS_PER_DAY)) };
    return this.apriori.select({ editions: (options as SolveOptionsInput).apriori, span, kinds }, caller);
  }

  /** External wet delays arrive while the stream runs, so they alone are looked for anew. */
  private async withLatestSeries(
    pinned: ProductSelection,
    stream: Stream,
    caller: Caller,
    epoch?: Epoch,
  ): Promise<ProductSelection> {
    if (!(stream.options as SolveOptionsInput).externalZwd?.length) return pinned;
    const { products } = await this.select(stream, caller, epoch, 1, ['troposphere-series']);
    const added = products.filter(({ id }) => !pinned.products.some((old) => old.id === id));
    return { ...pinned, products: [...pinned.products, ...added] };
  }
}
