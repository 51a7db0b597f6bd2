import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { Role } from '../platform/access/caller.js';

@Entity('api_key')
export class ApiKey {
  @PrimaryColumn('text')
  id!: string;

  @Column('text')
  name!: string;

  @Column('text')
  role!: Role;

  @Column('text')
  ownerId!: string;

  /** SHA-256 is enough, since a key is 256 random bits and cannot be guessed like a password. */
  @Index({ unique: true })
  @Column('text')
  hash!: string;

  @Column({ type: 'timestamptz', precision: 3 })
  createdAt!: Date;

  @Column({ type: 'timestamptz', precision: 3, nullable: true })
  revokedAt!: Date | null;
}
