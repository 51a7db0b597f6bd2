import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager, type SelectQueryBuilder } from 'typeorm';
import { type Call, Changes, type Page, type PageRequest, paginate, Resources } from '../platform/index.js';
import type { LiveEstimate, LiveEvent } from '../vlbi/realtime/stream-events.js';
import { Stream, StreamEvent } from './stream.entity.js';
import type { NumberedEvent } from './streams.schemas.js';

const EVENTS_PER_READ = 100;

type Kinds = LiveEvent['kind'][] | undefined;

const topicOf = (streamId: string): string => `stream ${streamId}`;

const numbered = ({ sequence, body }: StreamEvent): NumberedEvent => ({ sequence, ...(body as LiveEvent) });

/** A stream's events. They are stored, so a listener that comes late or reconnects misses none. */
@Injectable()
export class StreamLog {
  constructor(
    private readonly database: DataSource,
    private readonly resources: Resources,
    private readonly changes: Changes,
  ) {}

  /** In the transaction that raises the stream's eventCount by as many. */
  async append(manager: EntityManager, { id, eventCount }: Stream, events: LiveEvent[]): Promise<NumberedEvent[]> {
    await manager.query(
      `INSERT INTO stream_event (stream_id, sequence, kind, body)
       SELECT $1, $2::int + rank, body ->> 'kind', body FROM json_array_elements($3) WITH ORDINALITY AS events (body, rank)`,
      [id, eventCount, JSON.stringify(events)],
    );
    await this.announce(manager, id);
    return events.map((event, k) => ({ sequence: eventCount + k + 1, ...event }));
  }

  announce(manager: EntityManager, streamId: string): Promise<void> {
    return this.changes.announce(topicOf(streamId), manager);
  }

  async latestEstimate(streamId: string): Promise<LiveEstimate | undefined> {
    const event = await this.query(streamId, ['scan']).orderBy('event.sequence', 'DESC').limit(1).getOne();
    return event ? numbered(event).estimate : undefined;
  }

  async page(streamId: string, kinds: Kinds, request: PageRequest): Promise<Page<NumberedEvent>> {
    const page = await paginate(this.query(streamId, kinds), request, ['sequence'], 'ASC');
    return { ...page, items: page.items.map(numbered) };
  }

  /** The events after a sequence number, then each new one, until the stream is closed. */
  async *follow(
    streamId: string,
    after: number,
    kinds: Kinds,
    { caller, signal }: Call,
  ): AsyncGenerator<NumberedEvent> {
    const changes = this.changes.watch(topicOf(streamId), signal);
    try {
      while (!(await changes.next()).done) {
        const { status, eventCount } = await this.resources.get(Stream, streamId, caller);
        while (after < eventCount && !signal.aborted) {
          const upTo = Math.min(eventCount, after + EVENTS_PER_READ);
          const query = this.query(streamId, kinds).andWhere('event.sequence > :after AND event.sequence <= :upTo', {
            after,
            upTo,
          });
          yield* (await query.orderBy('event.sequence').getMany()).map(numbered);
          after = upTo;
        }
        if (status === 'closed') return;
      }
    } finally {
      await changes.return(undefined);
    }
  }

  private query(streamId: string, kinds: Kinds): SelectQueryBuilder<StreamEvent> {
    const query = this.database.manager.createQueryBuilder(StreamEvent, 'event').where({ streamId });
    return kinds ? query.andWhere('event.kind = ANY(:kinds)', { kinds }) : query;
  }
}
