import { Injectable } from '@nestjs/common';
import type { z } from 'zod';
import { type Call, type Caller, Compute, Problem } from '../../platform/index.js';
import { InputError } from '../../vlbi/data/diagnostics.js';
import { fitPowerLaw, impliedNoise, type NoiseProcess } from '../../vlbi/series/allan.js';
import { compareSeries } from '../../vlbi/series/compare.js';
import { joinSegments, sliceSeries, type TimeSeries } from '../../vlbi/series/time-series.js';
import { epochFromMjd, toIso } from '../../vlbi/time/epoch.js';
import { ReferenceSeriesService } from '../reference-series/reference-series.service.js';
import { NO_MATCH_ADVICE, noValues, timeSpanOf } from '../selection.js';
import { conversionFactor, QUANTITY_UNITS } from './quantities.js';
import { allanDefaults, type QuantityInput, QuantityLoader, withoutLeapSeconds } from './quantity-loader.js';
import type * as schemas from './statistics.schemas.js';
import { allanTask, periodogramTask } from './statistics.tasks.js';

const MOST_PERIODOGRAM_VALUES = 200_000;
const PER_TIME: Record<NoiseProcess, string> = { white: '', 'random-walk': '/d', 'integrated-random-walk': '/d³' };

/** The statistics of a single series, solved or uploaded. */
@Injectable()
export class SeriesStatistics {
  constructor(
    private readonly quantities: QuantityLoader,
    private readonly references: ReferenceSeriesService,
    private readonly compute: Compute,
  ) {}

  async compare(input: schemas.ComparisonInput, caller: Caller): Promise<z.infer<typeof schemas.comparisonSchema>> {
    const unit = QUANTITY_UNITS[input.quantity];
    const uploaded = await this.references.values(input.referenceSeriesId, caller);
    const factor = conversionFactor(uploaded.unit ?? unit, unit);
    if (factor === undefined) {
      const reason = `The reference series is in ${uploaded.unit}, and ${input.quantity} is in ${unit}.`;
      throw new InputError('invalid-option', reason, { field: 'referenceSeriesId' });
    }
    const scaled = { mjd: uploaded.series.mjd, value: Float64Array.from(uploaded.series.value, (x) => x * factor) };
    const reference = input.quantity === 'ut1MinusUtc' ? withoutLeapSeconds(scaled) : scaled;
    const solved = joinSegments(await this.solved(input, caller));
    const { differences, ...figures } = compareSeries(solved, reference, input.maxGapDays);
    if (figures.count === 0) {
      throw noValues(
        `All ${figures.leftOut} solved epochs lie outside the reference series or in its gaps (maxGapDays).`,
      );
    }
    const listed = input.withDifferences
      ? Array.from(differences.mjd, (mjd, i) => ({ epoch: toIso(epochFromMjd(mjd)), mjd, value: differences.value[i] }))
      : undefined;
    return { unit, ...figures, differences: listed };
  }

  async allan(input: schemas.AllanInput, { caller, signal }: Call): Promise<z.infer<typeof schemas.allanSchema>> {
    const { unit, segments } = await this.analysed(input, caller);
    const options = { ...allanDefaults(input), ...input };
    const points = await this.compute.run(allanTask, { segments, options }, { signal });
    const powerLaw = fitPowerLaw(points);
    if (!powerLaw)
      throw noValues('The series is constant, or too short for two values of τ from minTauDays to maxTauDays.');
    const process = input.process ?? powerLaw.nearestProcess;
    return {
      unit,
      points: points.map((point) => ({ ...point, deviationPerDay: Math.sqrt(point.variance) })),
      powerLaw,
      noise: { process, value: impliedNoise(points, process), unit: unit && `${unit}²${PER_TIME[process]}` },
    };
  }

  async periodogram(
    input: schemas.PeriodogramInput,
    { caller, signal }: Call,
  ): Promise<z.infer<typeof schemas.periodogramSchema>> {
    const { unit, segments } = await this.analysed(input, caller);
    const series = joinSegments(segments);
    const count = series.mjd.length;
    if (count > MOST_PERIODOGRAM_VALUES) {
      const detail = `A periodogram takes at most ${MOST_PERIODOGRAM_VALUES} values, not ${count}. Narrow the time span.`;
      throw new Problem(422, 'too-many-values', detail);
    }
    return { unit, count, ...(await this.compute.run(periodogramTask, { series, options: input }, { signal })) };
  }

  private async solved(input: QuantityInput, caller: Caller): Promise<TimeSeries[]> {
    const segments = await this.quantities.load(input, caller);
    if (segments.length > 0) return segments;
    throw noValues(`No solution that matches has an estimate of ${input.quantity}. ${NO_MATCH_ADVICE}`);
  }

  private async analysed(
    input: schemas.AnalysedInput,
    caller: Caller,
  ): Promise<{ unit?: string; segments: TimeSeries[] }> {
    const { quantity, referenceSeriesId } = input;
    if (quantity && !referenceSeriesId) {
      return { unit: QUANTITY_UNITS[quantity], segments: await this.solved({ ...input, quantity }, caller) };
    }
    if (quantity || !referenceSeriesId) {
      throw new InputError('invalid-option', 'Give either quantity or referenceSeriesId.', { field: 'quantity' });
    }
    const { unit, series } = await this.references.values(referenceSeriesId, caller);
    const { fromMjd, toMjd } = timeSpanOf(input);
    return { unit, segments: [sliceSeries(series, fromMjd, toMjd)] };
  }
}
