import { Column, Index } from 'typeorm';
import { OwnedResource, Resource } from '../platform/index.js';
import type { SessionType } from '../vlbi/data/session-span.js';
import type { Solution } from '../vlbi/data/solution.js';

/** What a solution is listed and filtered by. The rest lies in the tables of its parts, so that this one stays narrow. */
@Resource('solution')
@Index(['createdAt', 'id'])
@Index(['sessionStart', 'id'])
export class StoredSolution extends OwnedResource {
  @Index()
  @Column('text')
  sessionId!: string;

  /** The same for all uploads of one real session, so that a series counts that session once. */
  @Index()
  @Column('text')
  sessionKey!: string;

  @Column('text')
  sessionName!: string;

  @Column('text', { nullable: true })
  sessionCode!: string | null;

  @Column('text')
  sessionType!: SessionType;

  @Column({ type: 'timestamptz', precision: 3 })
  sessionStart!: Date;

  @Column({ type: 'timestamptz', precision: 3 })
  sessionEnd!: Date;

  @Column('boolean')
  simulated!: boolean;

  @Index()
  @Column('text', { nullable: true })
  jobId!: string | null;

  @Index()
  @Column('text', { nullable: true })
  solutionSeriesId!: string | null;

  @Column('text')
  estimator!: Solution['estimator'];

  @Column('text')
  mode!: Solution['mode'];

  @Column('text', { array: true })
  stationNames!: string[];

  @Column('text')
  referenceClock!: string;

  @Column('json')
  statistics!: Solution['statistics'];

  @Column('float8')
  wrmsPs!: number;

  @Column('int')
  warningCount!: number;

  @Column('text')
  sessionHash!: string;

  @Column('text')
  softwareVersion!: string;
}
