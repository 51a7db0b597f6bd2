import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { ProductSelection } from '../apriori/product-data.js';
import { OwnedResource, Resource } from '../platform/index.js';
import { StoredSession } from '../sessions/index.js';
import type { Warning } from '../vlbi/data/diagnostics.js';
import type { SessionType } from '../vlbi/data/session-span.js';
import type { LiveEvent } from '../vlbi/realtime/stream-events.js';

@Resource('stream')
@Index(['createdAt', 'id'])
export class Stream extends OwnedResource {
  @Column('text')
  name!: string;

  @Column('text')
  type!: SessionType;

  @Column('text')
  status!: 'open' | 'closed';

  @Column('boolean')
  simulated!: boolean;

  /** As they were given, without defaults. */
  @Column('jsonb')
  options!: object;

  @Column('text', { array: true })
  stationNames!: string[];

  @Column('integer')
  scanCount!: number;

  @Column('integer')
  lateScanCount!: number;

  @Column('integer')
  observationCount!: number;

  @Column('integer')
  eventCount!: number;

  @Column({ type: 'timestamptz', precision: 3, name: 'starts_at', nullable: true })
  start!: Date | null;

  @Column({ type: 'timestamptz', precision: 3, name: 'ends_at', nullable: true })
  end!: Date | null;

  @Column('jsonb')
  warnings!: Warning[];

  @Column('text', { nullable: true })
  @ForeignKey(() => StoredSession, { onDelete: 'SET NULL' })
  sessionId!: string | null;

  @Column('text', { nullable: true })
  jobId!: string | null;
}

/** All that any process needs to take the next scan. Closing the stream deletes it. */
@Entity('stream_checkpoint')
export class StreamCheckpoint {
  @PrimaryColumn('text')
  @ForeignKey(() => Stream, { onDelete: 'CASCADE' })
  streamId!: string;

  /** Counts the changes, so that of two processes that start from the same state only one can write. */
  @Column('integer')
  revision!: number;

  /** Chosen at the first scan and kept, so that the model does not change under the filter. */
  @Column('jsonb', { nullable: true })
  products!: ProductSelection | null;

  @Column('bytea')
  state!: Buffer;

  /** The filter after the last settled block. It is most of the state, and stands apart since few scans change it. */
  @Column('bytea', { nullable: true })
  settled!: Buffer | null;
}

/** The observations of a scan that came in one request. Closing the stream moves them into its session. */
@Entity('stream_scan')
@Index(['streamId', 'key'])
export class StreamScan {
  @PrimaryColumn('text')
  @ForeignKey(() => Stream, { onDelete: 'CASCADE' })
  streamId!: string;

  @PrimaryColumn('integer')
  firstObservation!: number;

  @Column('text')
  key!: string;

  @Column('bytea')
  observations!: Buffer;
}

@Entity('stream_event')
export class StreamEvent {
  @PrimaryColumn('text')
  @ForeignKey(() => Stream, { onDelete: 'CASCADE' })
  streamId!: string;

  @PrimaryColumn('integer')
  sequence!: number;

  @Column('text')
  kind!: LiveEvent['kind'];

  @Column('json')
  body!: object;
}
