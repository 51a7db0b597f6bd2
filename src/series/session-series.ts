import { Injectable } from '@nestjs/common';
import type { z } from 'zod';
import type { Caller } from '../platform/index.js';
import { SolutionBaseline, SolutionEop, SolutionSource, SolutionStation } from '../solutions/solution-parts.entity.js';
import { localAxesAt } from '../vlbi/data/geodesy.js';
import type { CartesianPosition } from '../vlbi/series/local-offsets.js';
import type { PointQuery } from './point-pages.js';
import { type Selection, Selector } from './selection.js';
import {
  baselinePointSchema,
  type BaselinesInput,
  type EopInput,
  eopPointSchema,
  positionPointSchema,
  type PositionsInput,
  sourcePointSchema,
  type SourcesInput,
} from './series.schemas.js';

/**
 * The named columns of a table with one point per session, in order of time. `sessionName` counts as one, and
 * `computed` gives the SQL of any that are not to be taken as they are stored.
 */
export function pointQuery(
  selection: Selection,
  entity: new () => object,
  fields: string[],
  fixedToo = false,
  computed: Record<string, string> = {},
): PointQuery {
  const { fromMjd, toMjd } = selection;
  const query = selection.parts(entity);
  const sqlOf = new Map([
    ...query.dataSource
      .getMetadata(entity)
      .columns.map((one) => [one.propertyName, `part."${one.databaseName}"`] as const),
    ...Object.entries({ sessionName: 'solution.session_name', ...computed }),
  ]);
  for (const field of fields) if (sqlOf.has(field)) query.addSelect(sqlOf.get(field)!, field);
  if (!fixedToo) query.andWhere('part.estimated');
  if (Number.isFinite(fromMjd)) query.andWhere('part.mjd >= :fromMjd', { fromMjd });
  if (Number.isFinite(toMjd)) query.andWhere('part.mjd < :toMjd', { toMjd });
  return query.orderBy('part.mjd').addOrderBy('part.solution_id');
}

const STORED_OFFSETS = { upMm: 'part.up_mm', eastMm: 'part.east_mm', northMm: 'part.north_mm' };

/** SQL for up, east and north from the origin, rounded to the nanometres that geocentric coordinates resolve. */
function offsetsFrom({ xM, yM, zM }: CartesianPosition): Record<string, string> {
  const originM = [xM, yM, zM] as const;
  const [upMm, eastMm, northMm] = localAxesAt(originM).map((axis) => {
    const terms = ['x_m', 'y_m', 'z_m'].map((column, k) => `(part.${column} - '${originM[k]}') * '${axis[k]}'`);
    // Adding 0 turns −0 into 0.
    return `round((${terms.join(' + ')}) * 1e9) / 1e6 + 0`;
  });
  return { upMm, eastMm, northMm };
}

/** The series that have one point per session, as queries for point-pages.ts. */
@Injectable()
export class SessionSeries {
  constructor(private readonly selector: Selector) {}

  positions(input: PositionsInput, caller: Caller): Promise<PointQuery> {
    return this.positionQuery(Object.keys(positionPointSchema.shape), input, caller);
  }

  /** The same points, each as the text `json`. */
  positionsAsJson(input: PositionsInput, caller: Caller): Promise<PointQuery> {
    return this.positionQuery(['mjd', 'solutionId', 'json'], input, caller);
  }

  async baselines(input: BaselinesInput, caller: Caller): Promise<PointQuery> {
    const query = await this.query(SolutionBaseline, baselinePointSchema, input, caller);
    const [station1, station2] = [input.station1, input.station2].sort();
    return query.andWhere('part.station1 = :station1 AND part.station2 = :station2', { station1, station2 });
  }

  eop(input: EopInput, caller: Caller): Promise<PointQuery> {
    return this.query(SolutionEop, eopPointSchema, input, caller);
  }

  async sources(input: SourcesInput, caller: Caller): Promise<PointQuery> {
    const query = await this.query(SolutionSource, sourcePointSchema, input, caller);
    return query.andWhere('(part.source = :source OR part.iers_name = :source)', { source: input.source });
  }

  private async positionQuery(fields: string[], input: PositionsInput, caller: Caller): Promise<PointQuery> {
    const { station, includeFixed, relativeTo } = input;
    const selection = await this.selector.select(input, caller);
    const query = (names: string[], computed?: Record<string, string>): PointQuery =>
      pointQuery(selection, SolutionStation, names, includeFixed, computed).andWhere('part.station = :station', {
        station,
      });
    const first = relativeTo === 'first' && (await query(['xM', 'yM', 'zM']).limit(1).getRawOne<CartesianPosition>());
    const offsets = first ? offsetsFrom(first) : STORED_OFFSETS;
    const members = Object.entries(offsets).map(([name, sql]) => `',"${name}":', ${sql}`);
    return query(fields, { ...offsets, json: `concat('{', part.json_members, ${members.join()}, '}')` });
  }

  private async query(
    entity: new () => object,
    point: z.ZodObject,
    input: EopInput,
    caller: Caller,
  ): Promise<PointQuery> {
    return pointQuery(await this.selector.select(input, caller), entity, Object.keys(point.shape), input.includeFixed);
  }
}
