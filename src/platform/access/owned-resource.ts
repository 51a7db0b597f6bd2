import { randomUUID } from 'node:crypto';
import { Column, Entity, PrimaryColumn, type SelectQueryBuilder } from 'typeorm';
import { z } from 'zod';
import type { Caller } from './caller.js';

/** What belongs to someone and is private until it is published. */
export abstract class OwnedResource {
  @PrimaryColumn('text')
  id!: string;

  @Column('text')
  ownerId!: string;

  @Column('boolean', { default: false })
  published!: boolean;

  @Column({ type: 'timestamptz', precision: 3 })
  createdAt!: Date;
}

export type ResourceClass<T extends OwnedResource = OwnedResource> = new () => T;

export const resourceClasses = new Map<string, ResourceClass>();
const kinds = new Map<ResourceClass, string>();

/** `@Entity` for an owned resource. Its kind is the name of its table. */
export function Resource(kind: string): (entity: ResourceClass) => void {
  return (entity) => {
    resourceClasses.set(kind, entity);
    kinds.set(entity, kind);
    Entity(kind)(entity);
  };
}

export interface ResourceRef {
  kind: string;
  id: string;
}

export const kindOf = (entity: ResourceClass): string => kinds.get(entity) ?? entity.name;
export const nounOf = (kind: string): string => kind.replaceAll('_', ' ');
export const ref = (entity: ResourceClass, id: string): ResourceRef => ({ kind: kindOf(entity), id });

/** The common columns of a new, private resource. */
export const newResource = ({ ownerId }: Pick<Caller, 'ownerId'>): OwnedResource => ({
  id: randomUUID(),
  ownerId,
  published: false,
  createdAt: new Date(),
});

export const idField = z
  .string()
  .min(1)
  .max(200)
  .meta({ examples: ['3f2b8c1e-7a54-4d09-9c63-5e0d1b7a42f8'] });

export const timestampField = z.string().meta({ format: 'date-time', examples: ['2019-04-09T00:30:00.000Z'] });

/** The common columns, to spread into an output schema. */
export const resourceFields = {
  id: idField,
  ownerId: z.string().describe('The owner of the key that created it'),
  published: z.boolean().describe('Whether others may read it'),
  createdAt: timestampField,
};

/**
 * The one rule of visibility, as an SQL condition on the resource table with this alias:
 * admins see everything, the others what is theirs or published.
 */
export function visibleSql(alias: string, { role, ownerId }: Caller): string {
  if (role === 'admin') return 'TRUE';
  if (role === 'nobody') return `"${alias}".published`;
  // Written into the statement so that it fits both numbered and named parameters.
  if (!/^[\w-]+$/.test(ownerId)) throw new Error('An owner id holds only letters, digits and hyphens.');
  return `("${alias}".published OR "${alias}".owner_id = '${ownerId}')`;
}

/** Narrows a query to what the caller may see. Add conditions with `andWhere`. */
export const whereVisible = <T extends object>(
  query: SelectQueryBuilder<T>,
  caller: Caller,
  alias = query.alias,
): SelectQueryBuilder<T> => query.andWhere(visibleSql(alias, caller));
