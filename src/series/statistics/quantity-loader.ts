import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { type Caller, Problem } from '../../platform/index.js';
import { InputError } from '../../vlbi/data/diagnostics.js';
import { sourceField, stationField } from '../../vlbi/data/option-fields.js';
import { SERIES_UNITS, type SeriesQuantity } from '../../vlbi/data/solution.js';
import { RAD_PER_DEG, RAD_PER_MAS } from '../../vlbi/numerics/units.js';
import { type AllanOptions, SHORTEST_SMOOTHED_TAU_DAYS } from '../../vlbi/series/allan.js';
import { interpolateSeries } from '../../vlbi/series/compare.js';
import { seriesFromSamples, sliceSeries, type TimeSeries } from '../../vlbi/series/time-series.js';
import { taiMinusUtcS } from '../../vlbi/time/leap-seconds.js';
import { pageOfPoints, type PointQuery } from '../point-pages.js';
import { type SolvedStates, statesOf } from '../scan-series.js';
import { selectionSchema, Selector } from '../selection.js';
import type { SourcePoint } from '../series.schemas.js';
import { SessionSeries } from '../session-series.js';
import {
  BASELINE_FIELDS,
  EOP_FIELDS,
  POSITION_FIELDS,
  QUANTITIES,
  type Quantity,
  SESSION_FIELDS,
  SOURCE_FIELDS,
} from './quantities.js';

const MOST_VALUES = 2_000_000;
const MAS_PER_DEG = RAD_PER_DEG / RAD_PER_MAS;

export const quantityInput = selectionSchema.extend({
  quantity: z.enum(QUANTITIES),
  station: stationField.optional().describe('For a position, the troposphere or a clock'),
  station1: stationField.optional().describe('For a baseline length'),
  station2: stationField.optional().describe('For a baseline length'),
  source: sourceField.optional().describe('For raCosDec and dec'),
  perScan: z
    .boolean()
    .optional()
    .describe('The values at every scan, of positions, sources or Earth orientation that were solved as processes'),
});

export type QuantityInput = z.infer<typeof quantityInput>;

const isPerScan = ({ quantity, perScan }: Partial<QuantityInput>): boolean =>
  quantity !== undefined && (perScan || !(quantity in SESSION_FIELDS || quantity === 'ut1MinusTai'));

/** How to analyse a quantity where the request does not say. */
export const allanDefaults = (input: Partial<QuantityInput>): AllanOptions => ({
  minTauDays: isPerScan(input) ? SHORTEST_SMOOTHED_TAU_DAYS : undefined,
  removeDrift: input.quantity === 'clock',
});

function required(input: QuantityInput, field: 'station' | 'station1' | 'station2' | 'source'): string {
  const name = input[field];
  if (name) return name;
  throw new InputError('invalid-option', `The quantity ${input.quantity} needs this field.`, { field });
}

/** UT1-UTC as UT1-TAI, which has no leap seconds to interpolate across or to take for noise. */
export const withoutLeapSeconds = (ut1MinusUtcMs: TimeSeries): TimeSeries => ({
  ...ut1MinusUtcMs,
  value: Float64Array.from(ut1MinusUtcMs.value, (value, i) => value - 1e3 * taiMinusUtcS(ut1MinusUtcMs.mjd[i])),
});

function offsetsFromFirst(points: SourcePoint[]): SourcePoint[] {
  return points.map((point) => {
    const raDeg = ((point.raDeg - points[0].raDeg + 540) % 360) - 180;
    const raCosDecMas = raDeg * Math.cos(point.decDeg * RAD_PER_DEG) * MAS_PER_DEG;
    return { ...point, raCosDecMas, decMas: (point.decDeg - points[0].decDeg) * MAS_PER_DEG };
  });
}

function statesSeries({ states }: SolvedStates, quantity: Quantity): TimeSeries | undefined {
  if (quantity !== 'ztd') return states[quantity as SeriesQuantity];
  const { zwd, zhd } = states;
  return zwd && zhd && { ...zwd, value: zwd.value.map((wet, i) => wet + interpolateSeries(zhd, zwd.mjd[i], Infinity)) };
}

/** As the reference clock is. The hydrostatic delay has no sigma either, but comes from measured pressures. */
const wasHeld = ({ sigma = [] }: TimeSeries, quantity: Quantity): boolean =>
  quantity !== 'zhd' && !Array.from(sigma).some((one) => one > 0);

/** Reads one quantity from the chosen solutions, as the segments within which it is continuous. */
@Injectable()
export class QuantityLoader {
  constructor(
    private readonly selector: Selector,
    private readonly sessionSeries: SessionSeries,
  ) {}

  /** Both kinds of UT1 come as UT1-TAI. */
  async load(input: QuantityInput, caller: Caller): Promise<TimeSeries[]> {
    const quantity = input.quantity === 'ut1MinusTai' ? 'ut1MinusUtc' : input.quantity;
    const segments = isPerScan(input)
      ? await this.perScan({ ...input, quantity }, caller)
      : [await this.perSession({ ...input, quantity }, caller)];
    return segments
      .filter(({ mjd }) => mjd.length > 0)
      .map((segment) => (quantity === 'ut1MinusUtc' ? withoutLeapSeconds(segment) : segment));
  }

  private async perSession(input: QuantityInput, caller: Caller): Promise<TimeSeries> {
    const [value, sigma] = SESSION_FIELDS[input.quantity]!;
    const points = (await this.points(input, caller)) as Record<string, number>[];
    const samples = points.map((point) => ({ mjd: point.mjd, value: point[value], sigma: point[sigma] }));
    // An Intensive has a point of Earth orientation, but only UT1 in it is an estimate.
    return seriesFromSamples(samples.filter((sample) => sample.sigma > 0));
  }

  private async points(input: QuantityInput, caller: Caller): Promise<object[]> {
    const { items } = await pageOfPoints(await this.query(input, caller), { limit: MOST_VALUES });
    return input.quantity in SOURCE_FIELDS ? offsetsFromFirst(items as SourcePoint[]) : items;
  }

  private query(input: QuantityInput, caller: Caller): Promise<PointQuery> {
    const series = this.sessionSeries;
    if (input.quantity in POSITION_FIELDS) {
      return series.positions({ ...input, station: required(input, 'station'), relativeTo: 'first' }, caller);
    }
    if (input.quantity in BASELINE_FIELDS) {
      const ends = { station1: required(input, 'station1'), station2: required(input, 'station2') };
      return series.baselines({ ...input, ...ends }, caller);
    }
    if (input.quantity in EOP_FIELDS) return series.eop(input, caller);
    return series.sources({ ...input, source: required(input, 'source') }, caller);
  }

  private async perScan(input: QuantityInput, caller: Caller): Promise<TimeSeries[]> {
    const { quantity } = input;
    if (!(quantity in SERIES_UNITS) && quantity !== 'ztd') {
      throw new InputError('invalid-option', `The quantity ${quantity} has one value per session.`, {
        field: 'perScan',
      });
    }
    const owner = quantity in EOP_FIELDS ? '' : required(input, quantity in SOURCE_FIELDS ? 'source' : 'station');
    const selection = await this.selector.select(input, caller);
    const segments: TimeSeries[] = [];
    let values = 0;
    for await (const solved of statesOf(selection, owner)) {
      const whole = statesSeries(solved, quantity);
      if (!whole || wasHeld(whole, quantity)) continue;
      const series = sliceSeries(whole, selection.fromMjd, selection.toMjd);
      const cuts = [-Infinity, ...(quantity === 'clock' ? solved.clockBreakMjds : []), Infinity];
      for (let i = 1; i < cuts.length; i++) segments.push(sliceSeries(series, cuts[i - 1], cuts[i]));
      values += series.mjd.length;
      if (values > MOST_VALUES) {
        throw new Problem(
          422,
          'too-many-values',
          `A statistic takes at most ${MOST_VALUES} values. Narrow the time span.`,
        );
      }
    }
    return segments;
  }
}
