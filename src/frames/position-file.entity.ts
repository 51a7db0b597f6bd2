import { Column, Index } from 'typeorm';
import { OwnedResource, Resource } from '../platform/index.js';

/** An uploaded CSV or SINEX of station positions. */
@Resource('position_file')
@Index(['createdAt', 'id'])
@Index(['contentHash', 'ownerId'], { unique: true })
export class PositionFile extends OwnedResource {
  @Column('text')
  fileName!: string;

  @Column('text')
  contentHash!: string;

  @Column('integer')
  sizeBytes!: number;

  @Column('integer')
  sessions!: number;

  @Column('text', { array: true })
  stationNames!: string[];

  @Column('text', { name: 'starts_at' })
  start!: string;

  @Column('text', { name: 'ends_at' })
  end!: string;

  @Column('bytea', { select: false })
  bytes!: Buffer;
}
