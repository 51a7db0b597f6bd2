import { Column, Index } from 'typeorm';
import { OwnedResource, Resource } from '../../platform/index.js';

/** A series from elsewhere, to compare solutions with or to analyse. */
@Resource('reference_series')
@Index(['createdAt', 'id'])
export class ReferenceSeries extends OwnedResource {
  @Column('text')
  name!: string;

  @Column('text', { nullable: true })
  unit!: string | null;

  @Column('int')
  count!: number;

  @Column('int')
  rowsWithoutValue!: number;

  @Column('boolean')
  hasSigmas!: boolean;

  @Column('text')
  firstEpoch!: string;

  @Column('text')
  lastEpoch!: string;

  @Column('text')
  contentHash!: string;

  @Column('bytea', { select: false })
  series!: Buffer;
}
