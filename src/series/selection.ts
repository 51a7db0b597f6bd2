import { Injectable } from '@nestjs/common';
import { DataSource, type SelectQueryBuilder } from 'typeorm';
import { z } from 'zod';
import { type Caller, idField, Problem, Resources } from '../platform/index.js';
import { filterCondition, type ResolvedFilter, solutionFilterSchema } from '../solutions/solution-filter.js';
import { StoredSolution } from '../solutions/solution.entity.js';
import { SolutionsService } from '../solutions/solutions.service.js';
import { epochFromIso, toMjd } from '../vlbi/time/epoch.js';

/** Which solutions a series or a statistic is made of. */
export const selectionSchema = solutionFilterSchema.extend({
  simulated: z
    .boolean()
    .optional()
    .describe('Simulated sessions in place of real ones. Not needed together with solutionId or sessionId'),
  solutionId: idField.optional().describe('Only this solution'),
  allSolutions: z
    .boolean()
    .optional()
    .describe('Every solution of a session. By default one counts: your own first, then smoothed, then the newest'),
});

export type SelectionInput = z.infer<typeof selectionSchema>;

export interface Selection {
  fromMjd: number;
  toMjd: number;
  solutionSeriesId?: string;
  /** The chosen solutions, under the alias `solution`, with no column selected yet. */
  solutions(): SelectQueryBuilder<StoredSolution>;
  /** The same, joined to their rows of a table under the alias `part`. */
  parts(entity: new () => object): SelectQueryBuilder<StoredSolution>;
}

export const timeSpanOf = ({ from, to }: SelectionInput): Pick<Selection, 'fromMjd' | 'toMjd'> => ({
  fromMjd: from ? toMjd(epochFromIso(from)) : -Infinity,
  toMjd: to ? toMjd(epochFromIso(to)) : Infinity,
});

export const isWithin = ({ fromMjd, toMjd }: Selection, mjd: number): boolean => mjd >= fromMjd && mjd < toMjd;

export const noValues = (detail: string): Problem => new Problem(422, 'too-few-values', detail);

export const NO_MATCH_ADVICE = 'Simulated sessions count only with simulated=true.';

/** The names of the stations in the chosen solutions, in order. */
export async function stationsIn(selection: Selection): Promise<string[]> {
  const rows = await selection.solutions().select('unnest(solution.station_names)', 'name').distinct().getRawMany();
  return rows.map(({ name }): string => name).sort();
}

const rank = (alias: string): string =>
  `("${alias}".owner_id = :callerId, "${alias}".mode = 'smoother', "${alias}".created_at, "${alias}".id)`;

@Injectable()
export class Selector {
  constructor(
    private readonly database: DataSource,
    private readonly resources: Resources,
    private readonly solutions: SolutionsService,
  ) {}

  async select(input: SelectionInput, caller: Caller): Promise<Selection> {
    const { solutionId, sessionId } = input;
    if (solutionId) await this.resources.get(StoredSolution, solutionId, caller);
    const simulated = input.simulated ?? (solutionId || sessionId ? undefined : false);
    const filter = await this.solutions.resolveFilter({ ...input, simulated }, caller);
    const solutions = (): SelectQueryBuilder<StoredSolution> => this.chosenSolutions(input, filter, caller);
    return {
      ...timeSpanOf(input),
      solutionSeriesId: filter.solutionSeriesId,
      solutions,
      parts: (entity) => solutions().innerJoin(entity, 'part', 'part.solution_id = solution.id'),
    };
  }

  private chosenSolutions(
    { solutionId, allSolutions }: SelectionInput,
    filter: ResolvedFilter,
    caller: Caller,
  ): SelectQueryBuilder<StoredSolution> {
    const query = this.database.manager.createQueryBuilder(StoredSolution, 'solution').select([]);
    query.where(...filterCondition('solution', filter, caller));
    if (solutionId) return query.andWhere('solution.id = :solutionId', { solutionId });
    if (allSolutions) return query;
    // The choice is made among whole solutions, so a station that a later one dropped does not come back from an earlier.
    const [rivalMatches] = filterCondition('rival', filter, caller);
    return query.andWhere(
      `NOT EXISTS (SELECT FROM solution rival WHERE rival.session_key = solution.session_key
                   AND rival.id <> solution.id AND ${rivalMatches} AND ${rank('rival')} > ${rank('solution')})`,
      { callerId: caller.ownerId },
    );
  }
}
