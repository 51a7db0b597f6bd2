import { Injectable } from '@nestjs/common';
import { type Caller, decodeCursor, type Page, type PageRequest, toPage } from '../platform/index.js';
import { SolutionStates } from '../solutions/solution-parts.entity.js';
import { statesFormat } from '../solutions/stored-formats.js';
import type { SeriesQuantity, StateSeries } from '../vlbi/data/solution.js';
import { interpolateSeries } from '../vlbi/series/compare.js';
import { epochFromMjd, toIso } from '../vlbi/time/epoch.js';
import { isWithin, type Selection, Selector } from './selection.js';
import type { ClockPoint, StationInput, TropospherePoint } from './series.schemas.js';

const SOLUTIONS_PER_QUERY = 50;

/** What one solution holds for one station or source, or for Earth orientation. */
export interface SolvedStates {
  solutionId: string;
  sessionName: string;
  referenceClock: string;
  firstMjd: number;
  /** Where the owner's clock, or the reference clock, jumps. */
  clockBreakMjds: number[];
  states: Partial<Record<SeriesQuantity, StateSeries>>;
}

/** Solution by solution, in order of their first epochs. `start` is the first epoch and id of where to begin. */
export async function* statesOf(selection: Selection, owner: string, start?: unknown[]): AsyncGenerator<SolvedStates> {
  let [bound, comparison] = [start, '>='];
  for (;;) {
    const query = selection.parts(SolutionStates).andWhere('part.owner = :owner', { owner });
    if (bound) query.andWhere(`(part.first_mjd, part.solution_id) ${comparison} (:...bound)`, { bound });
    const rows = await query
      .addSelect('solution.id', 'solutionId')
      .addSelect('solution.session_name', 'sessionName')
      .addSelect('solution.reference_clock', 'referenceClock')
      .addSelect('part.first_mjd', 'firstMjd')
      .addSelect('part.clock_break_mjds', 'clockBreakMjds')
      .addSelect('part.series', 'series')
      .orderBy('part.first_mjd')
      .addOrderBy('part.solution_id')
      .limit(SOLUTIONS_PER_QUERY)
      .getRawMany<Omit<SolvedStates, 'states'> & { series: Buffer }>();
    for (const { series, ...row } of rows) {
      yield { ...row, states: Object.fromEntries(statesFormat.decode(series).map((one) => [one.quantity, one])) };
      [bound, comparison] = [[row.firstMjd, row.solutionId], '>'];
    }
    if (rows.length < SOLUTIONS_PER_QUERY) return;
  }
}

/** The value and sigma of a series at an epoch of another series of the same solution. */
function stateAt(series: StateSeries | undefined, mjd: number): (number | undefined)[] {
  if (!series) return [];
  return [series.value, series.sigma]
    .map((value) => interpolateSeries({ mjd: series.mjd, value }, mjd, Infinity))
    .map((value) => (Number.isNaN(value) ? undefined : value));
}

type Origin = 'epoch' | 'mjd' | 'sessionName' | 'solutionId';
type Values<Point> = (solved: SolvedStates, series: StateSeries, index: number) => Omit<Point, Origin>;

export const troposphereAt: Values<TropospherePoint> = ({ states }, zwd, index) => {
  const mjd = zwd.mjd[index];
  const [zhdMm] = stateAt(states.zhd, mjd);
  const [gradientNorthMm, sigmaGradientNorthMm] = stateAt(states.gradientNorth, mjd);
  const [gradientEastMm, sigmaGradientEastMm] = stateAt(states.gradientEast, mjd);
  const [zwdMm, sigmaZwdMm] = [zwd.value[index], zwd.sigma[index]];
  const ztdMm = zhdMm === undefined ? undefined : zhdMm + zwdMm;
  return {
    zwdMm,
    sigmaZwdMm,
    zhdMm,
    ztdMm,
    gradientNorthMm,
    sigmaGradientNorthMm,
    gradientEastMm,
    sigmaGradientEastMm,
  };
};

const clockAt: Values<ClockPoint> = ({ referenceClock }, clock, index) => ({
  clockPs: clock.value[index],
  sigmaClockPs: clock.sigma[index],
  referenceClock,
});

/** The series that have a point at every scan. */
@Injectable()
export class ScanSeries {
  constructor(private readonly selector: Selector) {}

  troposphere(input: StationInput & PageRequest, caller: Caller): Promise<Page<TropospherePoint>> {
    return this.page('zwd', troposphereAt, input, caller);
  }

  clocks(input: StationInput & PageRequest, caller: Caller): Promise<Page<ClockPoint>> {
    return this.page('clock', clockAt, input, caller);
  }

  private async page<Point>(
    quantity: SeriesQuantity,
    valuesAt: Values<Point>,
    input: StationInput & PageRequest,
    caller: Caller,
  ): Promise<Page<Point>> {
    const selection = await this.selector.select(input, caller);
    const after = input.cursor ? decodeCursor(input.cursor, 3) : undefined;
    const rows: { point: Point; key: unknown[] }[] = [];
    for await (const solved of statesOf(selection, input.station, after?.slice(0, 2))) {
      const { solutionId, sessionName, firstMjd, states } = solved;
      const series = states[quantity];
      const first = solutionId === after?.[1] ? Number(after[2]) + 1 : 0;
      series?.mjd.forEach((mjd, index) => {
        if (index < first || !isWithin(selection, mjd)) return;
        const point = {
          epoch: toIso(epochFromMjd(mjd)),
          mjd,
          ...valuesAt(solved, series, index),
          sessionName,
          solutionId,
        };
        rows.push({ point: point as Point, key: [firstMjd, solutionId, index] });
      });
      if (rows.length > input.limit) break;
    }
    const { items, nextCursor } = toPage(rows, input.limit, ({ key }) => key);
    return { items: items.map(({ point }) => point), nextCursor };
  }
}
