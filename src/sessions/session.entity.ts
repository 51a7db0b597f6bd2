import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { OwnedResource, Resource } from '../platform/index.js';
import type { Warning } from '../vlbi/data/diagnostics.js';
import type { SessionType } from '../vlbi/data/session-span.js';
import type { Session } from '../vlbi/data/session.js';
import type { InputOptions } from '../vlbi/formats/input-options.js';

/** A file as it was uploaded, stored once however many upload it. */
@Entity('session_file')
export class SessionFile {
  @PrimaryColumn('text')
  contentHash!: string;

  @Column('bytea')
  bytes!: Buffer;
}

@Resource('session')
@Index(['contentHash', 'ownerId', 'input'], { unique: true })
@Index(['createdAt', 'id'])
@Index(['start', 'id'])
@Index(['name'])
export class StoredSession extends OwnedResource {
  @Column('text')
  @ForeignKey(() => SessionFile)
  contentHash!: string;

  @Column('text')
  fileName!: string;

  @Column('integer')
  sizeBytes!: number;

  /** The wrapper or institution that the upload asked for. */
  @Column('jsonb')
  input!: InputOptions;

  @Column('text')
  name!: string;

  @Column('text', { nullable: true })
  code!: string | null;

  @Column('text')
  format!: Session['format'];

  @Column('text')
  type!: SessionType;

  @Column('boolean')
  simulated!: boolean;

  @Column({ type: 'timestamptz', precision: 3, name: 'starts_at' })
  start!: Date;

  @Column({ type: 'timestamptz', precision: 3, name: 'ends_at' })
  end!: Date;

  @Column('text', { array: true })
  stations!: string[];

  @Column('integer')
  sourceCount!: number;

  @Column('integer')
  scanCount!: number;

  @Column('integer')
  observationCount!: number;

  @Column('jsonb')
  warnings!: Warning[];

  /** The Session in binary form, so that a job need not read the file again. */
  @Column('bytea', { select: false })
  parsed!: Buffer;

  /** The version of Kalvi that read the file. Null if the session was generated, and the file written from it. */
  @Column('text', { nullable: true })
  readerVersion!: string | null;
}
