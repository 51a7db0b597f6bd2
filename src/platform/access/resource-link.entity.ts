import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

/** One resource needs another, or is a part of it. */
@Entity('resource_link')
@Index(['targetKind', 'targetId'])
export class ResourceLink {
  @PrimaryColumn('text')
  kind!: string;

  @PrimaryColumn('text')
  id!: string;

  @PrimaryColumn('text')
  targetKind!: string;

  @PrimaryColumn('text')
  targetId!: string;

  @Column('text')
  relation!: 'needs' | 'part-of';
}
