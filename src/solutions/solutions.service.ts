import { Injectable } from '@nestjs/common';
import { Any, DataSource } from 'typeorm';
import { SolutionSeriesService } from '../normal-equations/index.js';
import { type Call, type Caller, notFound, type Page, paginate, Resources } from '../platform/index.js';
import type { ResidualTable, Solution, StateSeries } from '../vlbi/data/solution.js';
import { epochFromDate, toIso } from '../vlbi/time/epoch.js';
import { filterCondition, type ResolvedFilter, type SolutionFilter } from './solution-filter.js';
import { SolutionContent, SolutionStates } from './solution-parts.entity.js';
import { StoredSolution } from './solution.entity.js';
import type { ListSolutionsInput, StatesInput } from './solutions.schemas.js';
import { residualsFormat, statesFormat } from './stored-formats.js';

export function sessionOf(solution: StoredSolution): Solution['session'] & { id: string } {
  const [start, end] = [solution.sessionStart, solution.sessionEnd].map((date) => toIso(epochFromDate(date)));
  const { sessionId: id, sessionName: name, sessionCode, sessionType: type, simulated } = solution;
  return { id, name, code: sessionCode ?? undefined, type, start, end, simulated };
}

/** A solution in the shape of `solutionSummarySchema`. */
export function presentSolution(solution: StoredSolution): object {
  const { sessionHash, softwareVersion } = solution;
  return { ...solution, session: sessionOf(solution), provenance: { sessionHash, softwareVersion } };
}

/** Reads stored solutions. Whatever takes a StoredSolution trusts that the caller may see it. */
@Injectable()
export class SolutionsService {
  constructor(
    private readonly database: DataSource,
    private readonly resources: Resources,
    private readonly solutionSeries: SolutionSeriesService,
  ) {}

  get(id: string, caller: Caller): Promise<StoredSolution> {
    return this.resources.get(StoredSolution, id, caller);
  }

  async resolveFilter({ solutionSeries, ...filter }: SolutionFilter, caller: Caller): Promise<ResolvedFilter> {
    if (!solutionSeries) return filter;
    return { ...filter, solutionSeriesId: (await this.solutionSeries.find(solutionSeries, caller)).id };
  }

  async list(input: ListSolutionsInput, caller: Caller): Promise<Page<StoredSolution>> {
    const { search, station, jobId, published, order } = input;
    const query = this.database.manager.createQueryBuilder(StoredSolution, 'solution');
    query.where(...filterCondition('solution', await this.resolveFilter(input, caller), caller));
    const names = `concat_ws(' ', solution.session_name, solution.session_code)`;
    if (search) query.andWhere(`strpos(upper(${names}), upper(:search)) > 0`, { search });
    if (station) query.andWhere(':station = ANY(solution.station_names)', { station });
    if (published !== undefined) query.andWhere({ published });
    if (jobId) {
      query.andWhere('solution.job_id IN (SELECT id FROM job WHERE parent_id = :jobId UNION SELECT :jobId)', { jobId });
    }
    return order === 'start' ? paginate(query, input, ['sessionStart', 'id'], 'ASC') : paginate(query, input);
  }

  /** The content of solution.json, with one statement for all that a request asks for. */
  async document({ id }: Pick<StoredSolution, 'id'>, call: Call): Promise<Solution> {
    const document = await call.batch('solution document', id, async (ids) => {
      const where = { solutionId: Any([...new Set(ids)]) };
      const rows = await this.database.manager.find(SolutionContent, {
        where,
        select: { solutionId: true, document: true },
      });
      const byId = new Map(rows.map((row) => [row.solutionId, row.document]));
      return ids.map((one) => byId.get(one));
    });
    if (!document) throw notFound('solution', id);
    return document;
  }

  /** The newest solutions of a session, with one statement for all sessions of a request. */
  ofSession(sessionId: string, call: Call): Promise<StoredSolution[]> {
    return call.batch('solutions of session', sessionId, async (ids) => {
      const query = this.resources.query(StoredSolution, call.caller).andWhere({ sessionId: Any(ids) });
      const bySession = new Map(ids.map((id): [string, StoredSolution[]] => [id, []]));
      for (const row of await query.orderBy('solution.createdAt', 'DESC').getMany())
        bySession.get(row.sessionId)!.push(row);
      return ids.map((id) => bySession.get(id)!);
    });
  }

  async residuals({ id }: StoredSolution): Promise<ResidualTable> {
    const select = { solutionId: true, residuals: true };
    const content = await this.database.manager.findOne(SolutionContent, { where: { solutionId: id }, select });
    if (!content) throw notFound('solution', id);
    return residualsFormat.decode(content.residuals);
  }

  async states({ id }: StoredSolution, { quantity, owner }: Omit<StatesInput, 'id'> = {}): Promise<StateSeries[]> {
    const where = { solutionId: id, ...(owner && { owner: Any(owner) }) };
    const rows = await this.database.manager.find(SolutionStates, { where, order: { owner: 'ASC' } });
    return rows
      .flatMap(({ series }) => statesFormat.decode(series))
      .filter((one) => quantity?.includes(one.quantity) ?? true);
  }
}
