import { Column, ForeignKey, Index } from 'typeorm';
import { type Caller, OwnedResource, Resource } from '../platform/index.js';
import type { ProblemDocument } from '../platform/problem.js';

export const JOB_STATUSES = ['accepted', 'running', 'successful', 'failed', 'dismissed'] as const;
export type JobStatus = (typeof JOB_STATUSES)[number];

export const PRIORITIES = ['high', 'normal', 'low'] as const;
export type Priority = (typeof PRIORITIES)[number];

/**
 * Where a job is, more finely than its status says: `due` for the queue, `queued` there, `leased` to a worker,
 * `waiting` for its children, or `finished`.
 */
export type JobPhase = 'due' | 'queued' | 'leased' | 'waiting' | 'finished';

@Resource('job')
@Index(['createdAt', 'id'])
@Index(['phase'], { where: `phase <> 'finished'` })
@Index(['parentId', 'position'])
@Index(['ownerId', 'idempotencyKey'], { unique: true })
export class Job extends OwnedResource {
  @Column('text')
  type!: string;

  /** As it was given, without defaults, since presets are merged under it. */
  @Column('jsonb')
  request!: Record<string, unknown>;

  /** The job reads its inputs with the rights of whoever submitted it. */
  @Column('text')
  ownerRole!: Caller['role'];

  @Column('text')
  priority!: Priority;

  /** Null if the request left the priority to the job's type. */
  @Column('text', { nullable: true })
  givenPriority!: Priority | null;

  @Column('boolean')
  publishResults!: boolean;

  @Column('text', { nullable: true })
  idempotencyKey!: string | null;

  @Column('text')
  status!: JobStatus;

  @Column('text')
  phase!: JobPhase;

  @Column('double precision', { default: 0 })
  progress!: number;

  @Column('text', { nullable: true })
  stage!: string | null;

  /** Counts the leases. Only the holder of the latest can store a result. */
  @Column('integer', { default: 0 })
  attempts!: number;

  @Column('integer', { default: 0 })
  faults!: number;

  /** When a lease runs out, or when a retry may start. By the database's clock. */
  @Column('timestamptz', { nullable: true })
  deadline!: Date | null;

  @Column('jsonb', { nullable: true })
  result!: Record<string, unknown> | null;

  @Column('jsonb', { nullable: true })
  error!: ProblemDocument | null;

  @Column('text', { nullable: true })
  @ForeignKey(() => Job, { onDelete: 'CASCADE' })
  parentId!: string | null;

  /** Among the children of its parent, from 0. */
  @Column('integer', { nullable: true })
  position!: number | null;

  /** Null until the job has fanned out. */
  @Column('integer', { nullable: true })
  childrenTotal!: number | null;

  @Column('integer', { default: 0 })
  childrenFinished!: number;

  @Column('integer', { default: 0 })
  childrenFailed!: number;

  @Column({ type: 'timestamptz', precision: 3, nullable: true })
  startedAt!: Date | null;

  @Column({ type: 'timestamptz', precision: 3, nullable: true })
  finishedAt!: Date | null;
}

export const submitterOf = ({ ownerId, ownerRole }: Job): Caller => ({ ownerId, role: ownerRole });
