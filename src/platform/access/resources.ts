import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager, type SelectQueryBuilder } from 'typeorm';
import type { Call } from '../api/call.js';
import { notFound, Problem } from '../problem.js';
import type { Caller } from './caller.js';
import {
  kindOf,
  nounOf,
  type OwnedResource,
  ref,
  type ResourceClass,
  resourceClasses,
  type ResourceRef,
  whereVisible,
} from './owned-resource.js';
import { ResourceLink } from './resource-link.entity.js';

/** `delete` is raised before the row goes, the others after the change. */
export type ResourceEvent = 'publish' | 'unpublish' | 'delete' | 'deleted';
type Hook<T = OwnedResource> = (resource: T, manager: EntityManager, caller: Caller) => Promise<void> | void;

const mayChange = (caller: Caller, resource: OwnedResource): boolean =>
  caller.role === 'admin' || (caller.role === 'analyst' && caller.ownerId === resource.ownerId);

/** Finds, links, publishes and deletes owned resources of every kind by the same rules. */
@Injectable()
export class Resources {
  private readonly hooks = new Map<string, Hook[]>();

  constructor(private readonly database: DataSource) {}

  /** What the caller may see of a kind. The alias is the kind; add conditions with `andWhere`. */
  query<T extends OwnedResource>(
    entity: ResourceClass<T>,
    caller: Caller,
    manager = this.database.manager,
  ): SelectQueryBuilder<T> {
    return whereVisible(manager.createQueryBuilder(entity, kindOf(entity)), caller);
  }

  /** The resource, or 404. */
  async get<T extends OwnedResource>(
    entity: ResourceClass<T>,
    id: string,
    caller: Caller,
    manager?: EntityManager,
  ): Promise<T> {
    const [resource] = await this.getAll(entity, [id], caller, manager);
    return resource;
  }

  /** The resources in the order of their ids, or 404 for the first that is missing. */
  async getAll<T extends OwnedResource>(
    entity: ResourceClass<T>,
    ids: readonly string[],
    caller: Caller,
    manager?: EntityManager,
  ): Promise<T[]> {
    const found = await this.find(entity, ids, caller, manager);
    if (found.includes(null)) throw notFound(nounOf(kindOf(entity)), ids[found.indexOf(null)]);
    return found as T[];
  }

  /** The resource if the caller may change it, else 404 or 403. */
  async getOwn<T extends OwnedResource>(
    entity: ResourceClass<T>,
    id: string,
    caller: Caller,
    manager?: EntityManager,
  ): Promise<T> {
    const resource = await this.get(entity, id, caller, manager);
    if (mayChange(caller, resource)) return resource;
    throw new Problem(403, 'not-owner', `Only its owner or an admin may change this ${nounOf(kindOf(entity))}.`);
  }

  /** For nested GraphQL fields: one statement for all ids of a request, and null for what is private. */
  async load<T extends OwnedResource>(
    entity: ResourceClass<T>,
    id: string | null | undefined,
    call: Call,
  ): Promise<T | null> {
    if (!id) return null;
    return call.batch(`resource ${kindOf(entity)}`, id, (ids) => this.find(entity, ids, call.caller));
  }

  /** Records what a resource was made from. None of those can be deleted while it exists. */
  addNeeds(manager: EntityManager, resource: ResourceRef, needed: readonly ResourceRef[]): Promise<void> {
    return this.link(manager, resource, needed, 'needs');
  }

  async needsOf(manager: EntityManager, { kind, id }: ResourceRef): Promise<ResourceRef[]> {
    const links = await manager.findBy(ResourceLink, { kind, id, relation: 'needs' });
    return links.map(({ targetKind, targetId }) => ({ kind: targetKind, id: targetId }));
  }

  async dropNeeds(manager: EntityManager, kind: string, ids: readonly string[]): Promise<void> {
    await manager.query(`DELETE FROM resource_link WHERE kind = $1 AND id = ANY($2) AND relation = 'needs'`, [
      kind,
      ids,
    ]);
  }

  /** A part is published, withdrawn and deleted with its whole. One that is published alone keeps its whole. */
  addPart(manager: EntityManager, whole: ResourceRef, part: ResourceRef): Promise<void> {
    return this.link(manager, part, [whole], 'part-of');
  }

  /** The hook runs in the transaction of the change, and can refuse it by throwing. */
  on<T extends OwnedResource>(event: ResourceEvent, entity: ResourceClass<T>, hook: Hook<T>): void {
    const key = `${event} ${kindOf(entity)}`;
    this.hooks.set(key, [...(this.hooks.get(key) ?? []), hook as Hook]);
  }

  setPublished<T extends OwnedResource>(
    entity: ResourceClass<T>,
    id: string,
    published: boolean,
    caller: Caller,
    outer = this.database.manager,
  ): Promise<T> {
    return outer.transaction(async (manager) => {
      await this.getOwn(entity, id, caller, manager);
      await this.markPublished(manager, ref(entity, id), published, caller);
      return this.get(entity, id, caller, manager);
    });
  }

  /** As `setPublished`, within a transaction that has established the right to do so. */
  async markPublished(manager: EntityManager, target: ResourceRef, published: boolean, caller: Caller): Promise<void> {
    const resource = await this.lock(manager, target);
    if (!resource) return;
    const changes = resource.published !== published;
    if (changes) await manager.update(resourceClasses.get(target.kind)!, { id: target.id }, { published });
    for (const link of await this.linksTo(manager, target)) {
      if (link.relation === 'part-of') await this.markPublished(manager, link, published, caller);
    }
    if (!changes) return;
    await this.raise(
      published ? 'publish' : 'unpublish',
      target,
      Object.assign(resource, { published }),
      manager,
      caller,
    );
  }

  /** With `cascade`, the caller's private resources that need it go too. Published ones never do. */
  delete(entity: ResourceClass, id: string, caller: Caller, cascade = false): Promise<void> {
    return this.database.transaction(async (manager) => {
      await this.getOwn(entity, id, caller, manager);
      await this.assertNoPublishedWhole(manager, ref(entity, id));
      await this.remove(manager, ref(entity, id), caller, cascade);
    });
  }

  private async find<T extends OwnedResource>(
    entity: ResourceClass<T>,
    ids: readonly string[],
    caller: Caller,
    manager?: EntityManager,
  ): Promise<(T | null)[]> {
    const query = this.query(entity, caller, manager);
    const rows = await query.andWhere(`"${query.alias}".id = ANY(:ids)`, { ids }).getMany();
    const byId = new Map(rows.map((row) => [row.id, row]));
    return ids.map((id) => byId.get(id) ?? null);
  }

  private async link(
    manager: EntityManager,
    from: ResourceRef,
    targets: readonly ResourceRef[],
    relation: ResourceLink['relation'],
  ): Promise<void> {
    for (const kind of new Set(targets.map((target) => target.kind))) {
      const ids = targets.filter((target) => target.kind === kind).map(({ id }) => id);
      // The lock keeps a target from being deleted before the link commits.
      const rows: { id: string }[] = await manager.query(
        `WITH target AS (SELECT id FROM "${kind}" WHERE id = ANY($4) FOR KEY SHARE),
         link AS (INSERT INTO resource_link (kind, id, target_kind, target_id, relation)
                  SELECT $1, $2, $3, id, $5 FROM target ON CONFLICT DO NOTHING)
         SELECT id FROM target`,
        [from.kind, from.id, kind, ids, relation],
      );
      const present = new Set(rows.map(({ id }) => id));
      const missing = ids.find((id) => !present.has(id));
      if (missing) throw notFound(nounOf(kind), missing);
    }
  }

  private lock(manager: EntityManager, { kind, id }: ResourceRef): Promise<OwnedResource | null> {
    const query = manager.createQueryBuilder(resourceClasses.get(kind)!, kind);
    return query.where({ id }).setLock('pessimistic_write').getOne();
  }

  private linksTo(manager: EntityManager, { kind, id }: ResourceRef): Promise<ResourceLink[]> {
    return manager.findBy(ResourceLink, { targetKind: kind, targetId: id });
  }

  private async assertNoPublishedWhole(manager: EntityManager, { kind, id }: ResourceRef): Promise<void> {
    for (const { targetKind, targetId } of await manager.findBy(ResourceLink, { kind, id, relation: 'part-of' })) {
      const whole = { kind: targetKind, id: targetId };
      if ((await this.lock(manager, whole))?.published) throw inUse({ kind, id }, `the published ${nameOf(whole)}`);
    }
  }

  private async remove(manager: EntityManager, target: ResourceRef, caller: Caller, cascade: boolean): Promise<void> {
    const resource = await this.lock(manager, target);
    if (!resource) return;
    for (const link of await this.linksTo(manager, target)) {
      const dependent = await this.lock(manager, link);
      const goesWithIt = link.relation === 'part-of' && (resource.published || !dependent?.published);
      if (dependent && !goesWithIt) assertRemovable(link, dependent, caller, cascade);
      await this.remove(manager, link, caller, cascade);
    }
    await this.raise('delete', target, resource, manager, caller);
    await manager.delete(ResourceLink, { kind: target.kind, id: target.id });
    await manager.delete(resourceClasses.get(target.kind)!, { id: target.id });
    await this.raise('deleted', target, resource, manager, caller);
  }

  private async raise(event: ResourceEvent, { kind }: ResourceRef, ...parameters: Parameters<Hook>): Promise<void> {
    for (const hook of this.hooks.get(`${event} ${kind}`) ?? []) await hook(...parameters);
  }
}

const nameOf = ({ kind, id }: ResourceRef): string => `${nounOf(kind)} ${id}`;

const inUse = (needed: ResourceRef, by: string, advice = ''): Problem =>
  new Problem(409, 'in-use', `The ${nameOf(needed)} is needed by ${by}.${advice}`);

function assertRemovable(link: ResourceLink, dependent: OwnedResource, caller: Caller, cascade: boolean): void {
  const needed = { kind: link.targetKind, id: link.targetId };
  if (dependent.published) throw inUse(needed, `the published ${nameOf(link)}`);
  // Only an admin may learn the id of what is private to another.
  if (dependent.ownerId !== caller.ownerId)
    throw inUse(needed, `another owner's ${caller.role === 'admin' ? nameOf(link) : nounOf(link.kind)}`);
  if (!cascade) throw inUse(needed, `the ${nameOf(link)}`, ' Delete that first, or set cascade.');
}
