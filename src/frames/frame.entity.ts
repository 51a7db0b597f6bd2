import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { type Caller, OwnedResource, Resource } from '../platform/index.js';
import type { Frame, FrameStation } from '../vlbi/data/frame.js';

/** What a Kalman frame was made from, so that a later version can go on from it. */
export interface FrameRecipe {
  normalEquationsIds: string[];
  /** Those of them that a request named by id, rather than a filter found. */
  namedIds?: string[];
  positionFileIds: string[];
  /** Which newly published normal equations extend the frame. */
  filter: object;
  /** As they were given, without defaults. */
  options: object;
  /** The role in which the owner's extensions run. */
  ownerRole: Caller['role'];
}

/** One version of a frame. Only its name, `published` and `keepCurrent` ever change. */
@Resource('frame')
@Index(['createdAt', 'id'])
@Index(['lineageId', 'version'], { unique: true })
export class StoredFrame extends OwnedResource {
  /** The id of the first version. */
  @Column('text')
  lineageId!: string;

  @Column('integer')
  version!: number;

  @Column('text')
  name!: string;

  @Column('text')
  method!: Frame['method'];

  @Column('text', { nullable: true })
  jobId!: string | null;

  @Column('boolean')
  keepCurrent!: boolean;

  @Column('boolean')
  simulated!: boolean;

  @Column('text')
  epoch!: string;

  @Column('text', { name: 'starts_at' })
  start!: string;

  @Column('text', { name: 'ends_at' })
  end!: string;

  @Column('integer')
  sessions!: number;

  @Column('text', { array: true })
  stationNames!: string[];
}

@Entity('frame_content')
export class FrameContent {
  @PrimaryColumn('text')
  @ForeignKey(() => StoredFrame, { onDelete: 'CASCADE' })
  frameId!: string;

  @Column('json')
  document!: Omit<Frame, 'stations'>;

  /** What a method adds to frame.json, such as the session parameters of a stack. */
  @Column('json', { select: false })
  extras!: object;

  @Column('jsonb', { nullable: true, select: false })
  recipe!: FrameRecipe | null;
}

/** A row for each station, so that a position needs no more than that. */
@Entity('frame_station')
export class StoredFrameStation {
  @PrimaryColumn('text')
  @ForeignKey(() => StoredFrame, { onDelete: 'CASCADE' })
  frameId!: string;

  @PrimaryColumn('text')
  name!: string;

  @Column('json')
  document!: FrameStation;

  @Column('bytea', { nullable: true })
  series!: Buffer | null;
}

/** Normal equations that were published and wait for the next version of a frame. */
@Entity('frame_addition')
export class FrameAddition {
  @PrimaryColumn('text')
  lineageId!: string;

  @PrimaryColumn('text')
  normalEquationsId!: string;
}
