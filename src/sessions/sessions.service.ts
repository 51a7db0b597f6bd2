import { Injectable, type OnModuleInit } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import {
  type Call,
  type Caller,
  Compute,
  containerLimits,
  newResource,
  type Page,
  paginate,
  Resources,
  type Upload,
} from '../platform/index.js';
import { VERSION } from '../vlbi/data/version.js';
import type { InputOptions } from '../vlbi/formats/input-options.js';
import { asBuffer } from '../vlbi/formats/text.js';
import { epochFromIso, toDate } from '../vlbi/time/epoch.js';
import { type PreparedSession, readUploadTask, type SessionData } from './session-data.js';
import { SessionFile, StoredSession } from './session.entity.js';
import type { SessionFilter } from './sessions.schemas.js';

/** Storing and removing the same file take turns, so that no session is left without its file. */
async function lockFile(manager: EntityManager, contentHash: string): Promise<void> {
  await manager.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [contentHash]);
}

@Injectable()
export class SessionsService implements OnModuleInit {
  constructor(
    private readonly database: DataSource,
    private readonly resources: Resources,
    private readonly compute: Compute,
  ) {}

  onModuleInit(): void {
    this.resources.on('deleted', StoredSession, async ({ contentHash }, manager) => {
      await lockFile(manager, contentHash);
      if (!(await manager.existsBy(StoredSession, { contentHash }))) await manager.delete(SessionFile, { contentHash });
    });
  }

  /** Nothing is stored unless the whole file can be read. */
  async upload(
    { bytes: file, fileName }: Upload,
    input: InputOptions,
    { caller, signal }: Call,
  ): Promise<StoredSession & { isNew: boolean }> {
    const options = { ...input, fileName, limits: containerLimits() };
    const columns = await this.compute.run(readUploadTask, { file, options }, { signal });
    return this.database.transaction((manager) => this.save(manager, { columns, file }, caller));
  }

  /** Within a transaction. If the owner has this file already, it returns that session. */
  async save(
    manager: EntityManager,
    { columns, file }: PreparedSession,
    owner: Pick<Caller, 'ownerId'>,
  ): Promise<StoredSession & { isNew: boolean }> {
    const { contentHash, input } = columns;
    await lockFile(manager, contentHash);
    const existing = await manager
      .createQueryBuilder(StoredSession, 'session')
      .where({ contentHash, ownerId: owner.ownerId })
      .andWhere('session.input = :input', { input: JSON.stringify(input) })
      .getOne();
    if (existing) return { ...existing, isNew: false };
    if (!(await manager.existsBy(SessionFile, { contentHash }))) {
      await manager.insert(SessionFile, { contentHash, bytes: asBuffer(file) });
    }
    const session = { ...newResource(owner), ...columns, parsed: asBuffer(columns.parsed) };
    await manager.insert(StoredSession, session);
    return { ...session, isNew: true };
  }

  get(id: string, caller: Caller, manager?: EntityManager): Promise<StoredSession> {
    return this.resources.get(StoredSession, id, caller, manager);
  }

  list(filter: SessionFilter, caller: Caller): Promise<Page<StoredSession>> {
    const { search, name, station, from, to, order } = filter;
    const query = this.resources.query(StoredSession, caller);
    for (const key of ['type', 'simulated', 'published', 'contentHash'] as const) {
      if (filter[key] !== undefined) query.andWhere({ [key]: filter[key] });
    }
    if (search)
      query.andWhere(`strpos(upper(concat_ws(' ', session.name, session.code)), upper(:search)) > 0`, { search });
    if (name) query.andWhere('upper(session.name) = upper(:name)', { name });
    if (station) query.andWhere(':station = ANY(session.stations)', { station });
    if (from) query.andWhere('session.starts_at >= :from', { from: toDate(epochFromIso(from)) });
    if (to) query.andWhere('session.starts_at < :to', { to: toDate(epochFromIso(to)) });
    return order === 'start' ? paginate(query, filter, ['start', 'id'], 'ASC') : paginate(query, filter);
  }

  async file({ contentHash }: StoredSession): Promise<Buffer> {
    return (await this.database.manager.findOneByOrFail(SessionFile, { contentHash })).bytes;
  }

  /** The input of a task. The file is read again only for another wrapper, or by a later version of the reader. */
  async load(session: StoredSession, { wrapper, institution }: InputOptions = {}): Promise<SessionData> {
    const choosesAnew = session.format === 'vgosdb' && Boolean(wrapper ?? institution);
    if (choosesAnew || (session.readerVersion ?? VERSION) !== VERSION) {
      const choice = choosesAnew ? { wrapper, institution } : session.input;
      const options = { ...choice, fileName: session.fileName, limits: containerLimits() };
      return { file: await this.file(session), options };
    }
    const select = { id: true, parsed: true };
    const { parsed } = await this.database.manager.findOneOrFail(StoredSession, { where: { id: session.id }, select });
    return { parsed };
  }
}
