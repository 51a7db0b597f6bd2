import { Injectable, type OnModuleInit } from '@nestjs/common';
import { DataSource, type EntityManager, In, type SelectQueryBuilder } from 'typeorm';
import {
  type Call,
  type Caller,
  type Download,
  newResource,
  notFound,
  type Page,
  paginate,
  ref,
  type ResourceRef,
  Resources,
  visibleSql,
} from '../platform/index.js';
import { asBuffer } from '../vlbi/formats/text.js';
import { epochFromIso, toDate } from '../vlbi/time/epoch.js';
import { type ChangePage, readChanges } from './change-feed.js';
import { EquationsContent, StoredEquations } from './normal-equations.entity.js';
import type { EquationsFilter, ListInput } from './normal-equations.schemas.js';
import { sinexDownload } from './sinex-download.js';
import { SolutionSeries } from './solution-series.entity.js';
import { SolutionSeriesService } from './solution-series.service.js';
import type { PreparedEquations } from './stored-equations.js';

/** Where equations come from, which they cannot tell themselves. */
export type Provenance = Pick<StoredEquations, 'origin' | 'sessionType'> &
  Partial<
    Pick<
      StoredEquations,
      'solutionId' | 'sessionId' | 'solutionSeriesId' | 'estimator' | 'mode' | 'sessionCode' | 'uploadHash' | 'warnings'
    >
  >;

type Part = Exclude<keyof EquationsContent, 'id'>;

/** Of several for one session, the highest counts: a smoothed solution before a real-time one, then the newest. */
export const rankSql = (alias: string): string =>
  `(${alias}.mode IS DISTINCT FROM 'real-time', ${alias}.created_at, ${alias}.id)`;

@Injectable()
export class NormalEquationsService implements OnModuleInit {
  constructor(
    private readonly database: DataSource,
    private readonly resources: Resources,
    private readonly series: SolutionSeriesService,
  ) {}

  onModuleInit(): void {
    // To everyone but its owner, what is published is new.
    this.resources.on('publish', StoredEquations, async ({ id }, manager) => {
      await manager.update(StoredEquations, { id }, { sequence: null });
    });
  }

  /** Within a transaction. */
  async save(
    manager: EntityManager,
    { columns, content }: PreparedEquations,
    provenance: Provenance,
    owner: Pick<Caller, 'ownerId'>,
    upload?: Uint8Array,
  ): Promise<StoredEquations> {
    const row = manager.create(StoredEquations, { ...newResource(owner), ...columns, warnings: [], ...provenance });
    await manager.insert(StoredEquations, row);
    await manager.insert(EquationsContent, {
      id: row.id,
      outline: asBuffer(content.outline),
      numbers: asBuffer(content.numbers),
      sinex: asBuffer(content.sinex),
      upload: upload ? asBuffer(upload) : null,
    });
    if (row.solutionSeriesId) {
      await this.resources.addNeeds(manager, ref(StoredEquations, row.id), [ref(SolutionSeries, row.solutionSeriesId)]);
    }
    return row;
  }

  /** Within the transaction that stores the solution. They are then published and deleted with it. */
  async saveOfSolution(
    manager: EntityManager,
    prepared: PreparedEquations,
    { solution, ...provenance }: Omit<Provenance, 'origin' | 'solutionId'> & { solution: ResourceRef },
    owner: Pick<Caller, 'ownerId'>,
  ): Promise<StoredEquations> {
    const row = await this.save(
      manager,
      prepared,
      { ...provenance, origin: 'solution', solutionId: solution.id },
      owner,
    );
    await this.resources.addPart(manager, solution, ref(StoredEquations, row.id));
    return row;
  }

  /** For a caller who may see the solution. */
  async sinexOfSolution(solutionId: string): Promise<Download> {
    const row = await this.database.manager.findOneBy(StoredEquations, { solutionId });
    if (!row) throw notFound('SINEX of the solution', solutionId);
    return sinexDownload(row.fileName, row.sha256, async () => (await this.content(row.id, ['sinex'])).sinex);
  }

  /** For nested GraphQL fields: one statement for all solutions of a request. */
  loadOfSolution(solutionId: string, call: Call): Promise<StoredEquations | null> {
    return call.batch('normal equations of solution', solutionId, async (ids) => {
      const rows = await this.resources
        .query(StoredEquations, call.caller)
        .andWhere({ solutionId: In(ids) })
        .getMany();
      const bySolution = new Map(rows.map((row) => [row.solutionId, row]));
      return ids.map((id) => bySolution.get(id) ?? null);
    });
  }

  get(id: string, caller: Caller): Promise<StoredEquations> {
    return this.resources.get(StoredEquations, id, caller);
  }

  /** Of those that still exist, in any order. The right to see them must be established. */
  contents<P extends Part>(ids: string[], parts: P[]): Promise<Pick<EquationsContent, P | 'id'>[]> {
    const select = Object.fromEntries(['id', ...parts].map((part) => [part, true]));
    return this.database.manager.find(EquationsContent, { where: { id: In(ids) }, select });
  }

  async content<P extends Part>(id: string, parts: P[]): Promise<Pick<EquationsContent, P | 'id'>> {
    const [content] = await this.contents([id], parts);
    if (!content) throw notFound('normal equations', id);
    return content;
  }

  async list(input: ListInput, caller: Caller): Promise<Page<StoredEquations>> {
    return paginate(await this.select(input, caller), input, ['start', 'id'], 'ASC');
  }

  async changes(input: ListInput, caller: Caller): Promise<ChangePage> {
    return readChanges(this.database, await this.select(input, caller), input);
  }

  async select(
    filter: EquationsFilter,
    caller: Caller,
    manager?: EntityManager,
  ): Promise<SelectQueryBuilder<StoredEquations>> {
    const { from, to, sessionName, station, solutionSeries, latestOnly } = filter;
    const query = this.resources.query(StoredEquations, caller, manager);
    const own = query.alias;
    for (const key of ['sessionType', 'origin', 'simulated', 'published'] as const) {
      if (filter[key] !== undefined) query.andWhere({ [key]: filter[key] });
    }
    if (solutionSeries)
      query.andWhere({ solutionSeriesId: (await this.series.find(solutionSeries, caller, manager)).id });
    if (from) query.andWhere(`${own}.starts_at >= :from`, { from: toDate(epochFromIso(from)) });
    if (to) query.andWhere(`${own}.starts_at < :to`, { to: toDate(epochFromIso(to)) });
    if (station) query.andWhere(`:station = ANY(${own}.stations)`, { station });
    if (sessionName) {
      query.andWhere(`upper(:sessionName) IN (upper(${own}.session_name), upper(${own}.session_code))`, {
        sessionName,
      });
    }
    if (latestOnly) {
      query.andWhere(`NOT EXISTS (
        SELECT FROM normal_equations newer
        WHERE newer.file_name = ${own}.file_name AND newer.owner_id = ${own}.owner_id AND newer.origin = ${own}.origin
          AND newer.starts_at BETWEEN ${own}.starts_at - interval '1 hour' AND ${own}.starts_at + interval '1 hour'
          AND newer.solution_series_id IS NOT DISTINCT FROM ${own}.solution_series_id
          AND ${rankSql('newer')} > ${rankSql(own)} AND ${visibleSql('newer', caller)})`);
    }
    return query;
  }
}
