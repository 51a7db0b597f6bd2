import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { OwnedResource, Resource } from '../platform/index.js';
import type { Warning } from '../vlbi/data/diagnostics.js';
import type { SessionType } from '../vlbi/data/session-span.js';
import type { FileLabel } from './stored-equations.js';

export const ORIGINS = ['solution', 'import', 'combination'] as const;

/** What lists show and filter on. Nothing here changes after it is stored, but `published` and `sequence`. */
@Resource('normal_equations')
@Index(['start', 'id'])
@Index(['solutionSeriesId', 'start', 'id'])
@Index(['sequence'])
@Index(['solutionId'], { unique: true })
@Index(['fileName'])
@Index(['uploadHash'])
export class StoredEquations extends OwnedResource {
  /** Its place in the feed of changes. Null until the feed is next read; see change-feed.ts. */
  @Column('bigint', { nullable: true })
  sequence!: string | null;

  @Column('text')
  origin!: (typeof ORIGINS)[number];

  @Column('text', { nullable: true })
  solutionId!: string | null;

  @Column('text', { nullable: true })
  sessionId!: string | null;

  @Column('text', { nullable: true })
  solutionSeriesId!: string | null;

  @Column('text', { nullable: true })
  estimator!: string | null;

  @Column('text', { nullable: true })
  mode!: string | null;

  @Column('text')
  sessionName!: string;

  @Column('text', { nullable: true })
  sessionCode!: string | null;

  @Column('text')
  sessionType!: SessionType;

  @Column('boolean')
  simulated!: boolean;

  @Column({ type: 'timestamptz', precision: 3, name: 'starts_at' })
  start!: Date;

  @Column({ type: 'timestamptz', precision: 3, name: 'ends_at' })
  end!: Date;

  @Column('text', { array: true })
  stations!: string[];

  @Column('text', { array: true })
  parameterTypes!: string[];

  @Column('integer')
  parameterCount!: number;

  @Column('double precision')
  observationCount!: number;

  @Column('boolean')
  loadingApplied!: boolean;

  @Column('jsonb')
  label!: FileLabel;

  @Column('text')
  fileName!: string;

  /** Of the SINEX text. */
  @Column('text')
  sha256!: string;

  @Column('integer')
  sizeBytes!: number;

  @Column('text', { nullable: true })
  uploadHash!: string | null;

  @Column('jsonb')
  warnings!: Warning[];
}

@Entity('normal_equations_content')
export class EquationsContent {
  @PrimaryColumn('text')
  @ForeignKey(() => StoredEquations, { onDelete: 'CASCADE' })
  id!: string;

  /** Stations, sources and parameters, apart from the numbers, so that a stack can be planned cheaply. */
  @Column('bytea')
  outline!: Buffer;

  @Column('bytea')
  numbers!: Buffer;

  /** Gzipped. It is kept as written, so that its checksum outlives changes to the writer. */
  @Column('bytea')
  sinex!: Buffer;

  /** An import as it was uploaded. */
  @Column('bytea', { nullable: true })
  upload!: Buffer | null;
}
