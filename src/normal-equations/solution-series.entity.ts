import { Column, Index } from 'typeorm';
import { OwnedResource, Resource } from '../platform/index.js';

/** Solutions that one centre made in one way, such as gsf2020a. */
@Resource('solution_series')
@Index(['name', 'ownerId'], { unique: true })
export class SolutionSeries extends OwnedResource {
  @Column('text')
  name!: string;

  @Column('text')
  centreCode!: string;

  @Column('text')
  solutionCode!: string;

  @Column('text', { nullable: true })
  contact!: string | null;

  @Column('text', { nullable: true })
  description!: string | null;

  /** As they were given, since presets are merged under them. */
  @Column('jsonb')
  options!: object;
}
