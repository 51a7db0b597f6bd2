import { Injectable } from '@nestjs/common';
import type { z } from 'zod';
import type { Caller } from '../../platform/index.js';
import { SolutionBaseline, SolutionEop, SolutionStation } from '../../solutions/solution-parts.entity.js';
import type { StoredSolution } from '../../solutions/solution.entity.js';
import { mean, median } from '../../vlbi/numerics/statistics.js';
import { summariseDifferences } from '../../vlbi/series/compare.js';
import {
  type BaselineRepeatability,
  baselineRepeatability,
  type BaselineSample,
  type PositionSample,
  positionRepeatability,
} from '../../vlbi/series/repeatability.js';
import { NO_MATCH_ADVICE, noValues, type Selection, Selector } from '../selection.js';
import { pointQuery } from '../session-series.js';
import { EOP_FIELDS, type Quantity, QUANTITY_UNITS } from './quantities.js';
import type * as schemas from './statistics.schemas.js';

type SideBySide = z.infer<typeof schemas.sideBySideSchema>;
type OfSession<Row> = Row & { sessionKey: string };
type Pair<Value> = [first: Value, second: Value];

function rowsOf<Row>(
  selection: Selection,
  entity: new () => object,
  fields: string[],
  condition?: [string, object],
): Promise<OfSession<Row>[]> {
  const query = pointQuery(selection, entity, fields).addSelect('solution.session_key', 'sessionKey').orderBy();
  return (condition ? query.andWhere(...condition) : query).getRawMany();
}

function lengthsOf(selection: Selection, stations?: string[]): Promise<OfSession<BaselineSample>[]> {
  const fields = ['station1', 'station2', 'mjd', 'lengthM', 'sigmaLengthM'];
  const among = 'part.station1 = ANY(:stations) AND part.station2 = ANY(:stations)';
  return rowsOf(selection, SolutionBaseline, fields, stations && [among, { stations }]);
}

function positionsOf(selection: Selection, stations?: string[]): Promise<OfSession<PositionSample>[]> {
  const fields = ['station', 'mjd', 'xM', 'yM', 'zM', 'sigmaUpMm', 'sigmaEastMm', 'sigmaNorthMm'];
  return rowsOf(selection, SolutionStation, fields, stations && ['part.station = ANY(:stations)', { stations }]);
}

const fitsOf = (selection: Selection): Promise<OfSession<StoredSolution['statistics']>[]> =>
  selection
    .solutions()
    .addSelect('solution.session_key', 'sessionKey')
    .addSelect('solution.statistics', 'statistics')
    .getRawMany()
    .then((rows) => rows.map(({ sessionKey, statistics }) => ({ sessionKey, ...statistics })));

/** Loads the rows of both sides and keeps those that both have, in the same order. */
async function inCommon<Row extends { sessionKey: string }>(
  sides: Pair<Selection>,
  load: (selection: Selection) => Promise<Row[]>,
  nameOf: (row: Row) => string = () => '',
): Promise<Pair<Row[]>> {
  const [first, second] = await Promise.all(sides.map(load));
  const keyOf = (row: Row): string => `${row.sessionKey} ${nameOf(row)}`;
  const others = new Map(second.map((row) => [keyOf(row), row]));
  const shared = first.filter((row) => others.has(keyOf(row)));
  return [shared, shared.map((row) => others.get(keyOf(row))!)];
}

function eopDifferences([first, second]: Pair<Record<string, number>[]>): SideBySide['eop'] {
  return Object.entries(EOP_FIELDS).flatMap(([quantity, [value, sigma]]) => {
    const differences = first.flatMap((row, i) =>
      row[sigma] > 0 && second[i][sigma] > 0 ? row[value] - second[i][value] : [],
    );
    const unit = QUANTITY_UNITS[quantity as Quantity];
    return differences.length > 0 ? { quantity, unit, ...summariseDifferences(differences) } : [];
  });
}

const baselineName = ({ station1, station2 }: Pick<BaselineSample, 'station1' | 'station2'>): string =>
  `${station1} ${station2}`;

/** Per baseline, the share by which the first scatters less than the second. */
function improvements(first: BaselineRepeatability, second: BaselineRepeatability): number[] {
  const others = new Map(second.baselines.map((baseline) => [baselineName(baseline), baseline.wrmsMm]));
  return first.baselines
    .map((baseline) => 1 - baseline.wrmsMm / (others.get(baselineName(baseline)) ?? NaN))
    .filter(Number.isFinite);
}

/** How well the solutions of different sessions agree. */
@Injectable()
export class RepeatabilityStatistics {
  constructor(private readonly selector: Selector) {}

  async baselines(input: schemas.RepeatabilityInput, caller: Caller): Promise<BaselineRepeatability> {
    const selection = await this.selector.select(input, caller);
    return baselineRepeatability(await lengthsOf(selection, input.stations), input.minSessions);
  }

  async positions(
    input: schemas.RepeatabilityInput,
    caller: Caller,
  ): Promise<z.infer<typeof schemas.positionRepeatabilitySchema>> {
    const selection = await this.selector.select(input, caller);
    return positionRepeatability(await positionsOf(selection, input.stations), input.minSessions);
  }

  async sideBySide(input: schemas.SideBySideInput, caller: Caller): Promise<SideBySide> {
    const select = (solutionSeries: string): Promise<Selection> =>
      this.selector.select({ ...input, solutionSeries }, caller);
    const sides: Pair<Selection> = [await select(input.first), await select(input.second)];
    const fits = await inCommon(sides, fitsOf);
    if (fits[0].length === 0) throw noValues(`The two solution series have no session in common. ${NO_MATCH_ADVICE}`);
    const lengths = await inCommon<OfSession<BaselineSample>>(
      sides,
      (side) => lengthsOf(side, input.stations),
      baselineName,
    );
    const positions = await inCommon(
      sides,
      (side) => positionsOf(side, input.stations),
      ({ station }) => station,
    );
    const eopFields = Object.values(EOP_FIELDS).flat();
    const eop = await inCommon(sides, (side) => rowsOf<Record<string, number>>(side, SolutionEop, eopFields));

    const [first, second] = sides.map(({ solutionSeriesId }, side): SideBySide['first'] => ({
      solutionSeriesId: solutionSeriesId!,
      medianWrmsPs: median(fits[side].map(({ wrmsPs }) => wrmsPs)),
      observationsUsed: fits[side].reduce((sum, { observationsUsed }) => sum + observationsUsed, 0),
      baselineRepeatability: baselineRepeatability(lengths[side], input.minSessions),
      positionRepeatability: positionRepeatability(positions[side], input.minSessions),
    }));
    const gains = improvements(first.baselineRepeatability, second.baselineRepeatability);
    return {
      sessions: fits[0].length,
      first,
      second,
      baselinesCompared: gains.length,
      baselinesBetterInFirst: gains.filter((gain) => gain > 0).length,
      meanImprovementPercent: gains.length > 0 ? 100 * mean(gains) : undefined,
      eop: eopDifferences(eop),
    };
  }
}
