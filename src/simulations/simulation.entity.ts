import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { OwnedResource, Resource } from '../platform/index.js';
import { StoredSession } from '../sessions/index.js';
import type { MonteCarloRecord, ScheduleSummary } from './simulations.schemas.js';

@Resource('schedule')
@Index(['createdAt', 'id'])
export class StoredSchedule extends OwnedResource {
  /** All but the scans. */
  @Column('jsonb')
  summary!: ScheduleSummary;

  @Column('bytea', { select: false })
  scans!: Buffer;

  @Column('bytea', { select: false })
  ngs!: Buffer;
}

/** It belongs to its session: whoever may read that may read this, and it is deleted with it. */
@Entity('session_truth')
export class SessionTruth {
  @PrimaryColumn('text')
  @ForeignKey(() => StoredSession, { onDelete: 'CASCADE' })
  sessionId!: string;

  @Column('bytea')
  truth!: Buffer;
}

@Resource('monte_carlo_run')
@Index(['createdAt', 'id'])
export class StoredMonteCarloRun extends OwnedResource {
  @Column('jsonb')
  record!: MonteCarloRecord;
}
