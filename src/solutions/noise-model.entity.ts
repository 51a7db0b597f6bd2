import { Column, Index } from 'typeorm';
import { OwnedResource, Resource } from '../platform/index.js';

export interface StationNoiseValue {
  station: string;
  /** Of a random walk. */
  psdCm2PerDay: number;
  /** Of the Allan deviation's power law, where the value was derived from one. */
  exponent?: number;
}

export const NOISE_GROUPS = ['zwd', 'clock'] as const;
export type NoiseGroup = (typeof NOISE_GROUPS)[number];

/** Process noise by station, for solve jobs to name. */
@Resource('noise_model')
@Index(['createdAt', 'id'])
export class NoiseModel extends OwnedResource {
  @Column('text')
  name!: string;

  @Column('jsonb')
  zwd!: StationNoiseValue[];

  @Column('jsonb')
  clock!: StationNoiseValue[];

  /** The request that derived it from solutions. */
  @Column('jsonb', { nullable: true })
  derivedFrom!: object | null;
}
