import { Injectable } from '@nestjs/common';
import type { SelectQueryBuilder } from 'typeorm';
import type { z } from 'zod';
import { type Caller, decodeCursor, type Page, type PageRequest, toPage } from '../platform/index.js';
import { SolutionBaseline, SolutionEop, SolutionSource, SolutionStation } from '../solutions/solution-parts.entity.js';
import type { StoredSolution } from '../solutions/solution.entity.js';
import { localOffsetsFrom } from '../vlbi/series/local-offsets.js';
import { type Selection, Selector } from './selection.js';
import {
  type BaselinePoint,
  baselinePointSchema,
  type BaselinesInput,
  type EopInput,
  type EopPoint,
  eopPointSchema,
  type PositionPoint,
  positionPointSchema,
  type PositionsInput,
  type SourcePoint,
  sourcePointSchema,
  type SourcesInput,
} from './series.schemas.js';

type Query = SelectQueryBuilder<StoredSolution>;

/** Geocentric coordinates resolve no more than that. */
const roundToNanometre = (valueMm: number): number => Math.round(valueMm * 1e6) / 1e6;

/** The named columns of a table with one point per session, in order of time. `sessionName` counts as one. */
export function pointQuery(selection: Selection, entity: new () => object, fields: string[], fixedToo = false): Query {
  const { fromMjd, toMjd } = selection;
  const query = selection.parts(entity);
  if (fields.includes('sessionName')) query.addSelect('solution.session_name', 'sessionName');
  for (const { propertyName, databaseName } of query.dataSource.getMetadata(entity).columns) {
    if (fields.includes(propertyName)) query.addSelect(`part."${databaseName}"`, propertyName);
  }
  if (!fixedToo) query.andWhere('part.estimated');
  if (Number.isFinite(fromMjd)) query.andWhere('part.mjd >= :fromMjd', { fromMjd });
  if (Number.isFinite(toMjd)) query.andWhere('part.mjd < :toMjd', { toMjd });
  return query.orderBy('part.mjd').addOrderBy('part.solution_id');
}

async function pageOfPoints<Point extends { mjd: number; solutionId: string }>(
  query: Query,
  { limit, cursor }: PageRequest,
): Promise<Page<Point>> {
  if (cursor) query.andWhere('(part.mjd, part.solution_id) > (:...after)', { after: decodeCursor(cursor, 2) });
  return toPage(await query.limit(limit + 1).getRawMany<Point>(), limit, ({ mjd, solutionId }) => [mjd, solutionId]);
}

/** The series that have one point per session. */
@Injectable()
export class SessionSeries {
  constructor(private readonly selector: Selector) {}

  positions(input: PositionsInput & PageRequest, caller: Caller): Promise<Page<PositionPoint>> {
    return this.positionPage(Object.keys(positionPointSchema.shape), input, caller);
  }

  /** The same page as text, put together from the stored JSON of its points. */
  async positionsJson(input: PositionsInput & PageRequest, caller: Caller): Promise<string> {
    const offsets = input.relativeTo === 'apriori' ? ['upMm', 'eastMm', 'northMm'] : ['xM', 'yM', 'zM'];
    const fields = ['pointJson', 'mjd', 'solutionId', ...offsets];
    const { items, nextCursor } = await this.positionPage<SolutionStation>(fields, input, caller);
    const points = items.map(
      ({ pointJson, upMm, eastMm, northMm }) =>
        `${pointJson.slice(0, -1)},"upMm":${upMm},"eastMm":${eastMm},"northMm":${northMm}}`,
    );
    return `{"items":[${points.join()}],"nextCursor":${JSON.stringify(nextCursor)}}`;
  }

  async baselines(input: BaselinesInput & PageRequest, caller: Caller): Promise<Page<BaselinePoint>> {
    const query = await this.query(SolutionBaseline, baselinePointSchema, input, caller);
    const [station1, station2] = [input.station1, input.station2].sort();
    query.andWhere('part.station1 = :station1 AND part.station2 = :station2', { station1, station2 });
    return pageOfPoints(query, input);
  }

  async eop(input: EopInput & PageRequest, caller: Caller): Promise<Page<EopPoint>> {
    return pageOfPoints(await this.query(SolutionEop, eopPointSchema, input, caller), input);
  }

  async sources(input: SourcesInput & PageRequest, caller: Caller): Promise<Page<SourcePoint>> {
    const query = await this.query(SolutionSource, sourcePointSchema, input, caller);
    query.andWhere('(part.source = :source OR part.iers_name = :source)', { source: input.source });
    return pageOfPoints(query, input);
  }

  private async positionPage<Point extends Omit<PositionPoint, 'sessionName'>>(
    fields: string[],
    input: PositionsInput & PageRequest,
    caller: Caller,
  ): Promise<Page<Point>> {
    const query = pointQuery(await this.selector.select(input, caller), SolutionStation, fields, input.includeFixed);
    query.andWhere('part.station = :station', { station: input.station });
    const page = await pageOfPoints<Point>(query.clone(), input);
    if (input.relativeTo === 'apriori') return page;
    const first = input.cursor ? await query.limit(1).getRawOne<Point>() : page.items.at(0);
    if (!first) return page;
    const offsetsMmOf = localOffsetsFrom(first);
    for (const point of page.items)
      [point.upMm, point.eastMm, point.northMm] = offsetsMmOf(point).map(roundToNanometre);
    return page;
  }

  private async query(entity: new () => object, point: z.ZodObject, input: EopInput, caller: Caller): Promise<Query> {
    return pointQuery(await this.selector.select(input, caller), entity, Object.keys(point.shape), input.includeFixed);
  }
}
