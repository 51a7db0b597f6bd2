import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import { type Caller, newResource, notFound, type Page, paginate, Problem, Resources } from '../platform/index.js';
import { ivsSolutionName } from '../vlbi/formats/sinex/index.js';
import { SolutionSeries } from './solution-series.entity.js';
import type { NewSeries, SeriesFilter, SeriesUpdate } from './solution-series.schemas.js';
import type { FileLabel } from './stored-equations.js';

/** What a series puts into the name and the header of its files. */
export function seriesLabel(series: SolutionSeries | null | undefined): FileLabel {
  if (!series) return {};
  const { centreCode, solutionCode, contact, description } = series;
  return { centreCode, solutionCode, contact: contact ?? undefined, description: description ?? undefined };
}

@Injectable()
export class SolutionSeriesService {
  constructor(
    private readonly database: DataSource,
    private readonly resources: Resources,
  ) {}

  async create(input: Omit<NewSeries, 'options'>, options: object, caller: Caller): Promise<SolutionSeries> {
    const { centreCode, solutionCode, contact = null, description = null } = input;
    const name = input.name ?? ivsSolutionName({ centre: centreCode, solution: solutionCode });
    const series = { ...newResource(caller), name, centreCode, solutionCode, contact, description, options };
    const insert = this.database.createQueryBuilder().insert().into(SolutionSeries).values(series);
    const { raw } = await insert.orIgnore().returning('id').execute();
    if (raw.length === 0)
      throw new Problem(409, 'name-taken', `You have a solution series ${name}.`, { field: 'name' });
    return series;
  }

  /** By id, else the caller's own of that name, else the only one of that name that the caller sees. */
  async find(idOrName: string, caller: Caller, manager?: EntityManager): Promise<SolutionSeries> {
    const found = await this.resources
      .query(SolutionSeries, caller, manager)
      .andWhere('(solution_series.id = :idOrName OR solution_series.name = :idOrName)', { idOrName })
      .getMany();
    const best = found.find(({ id }) => id === idOrName) ?? found.find(({ ownerId }) => ownerId === caller.ownerId);
    if (found.length === 0) throw notFound('solution series', idOrName);
    if (best || found.length === 1) return best ?? found[0];
    throw new Problem(409, 'ambiguous-name', `${found.length} solution series are named ${idOrName}. Give the id.`);
  }

  /** Only its owner adds to a series. */
  async findOwn(idOrName: string, caller: Caller, manager?: EntityManager): Promise<SolutionSeries> {
    const { id } = await this.find(idOrName, caller, manager);
    return this.resources.getOwn(SolutionSeries, id, caller, manager);
  }

  async update({ id, ...notes }: SeriesUpdate, caller: Caller): Promise<SolutionSeries> {
    const series = await this.findOwn(id, caller);
    if (Object.keys(notes).length > 0) await this.database.manager.update(SolutionSeries, { id: series.id }, notes);
    return this.find(series.id, caller);
  }

  list(filter: SeriesFilter, caller: Caller): Promise<Page<SolutionSeries>> {
    const query = this.resources.query(SolutionSeries, caller);
    if (filter.centreCode) query.andWhere({ centreCode: filter.centreCode });
    return paginate(query, filter);
  }
}
