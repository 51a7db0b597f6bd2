import { defineTask } from '../../platform/compute/task.js';
import { type AllanOptions, type AllanPoint, allanVariance } from '../../vlbi/series/allan.js';
import { lombScargle, type Periodogram, type PeriodogramOptions } from '../../vlbi/series/lomb-scargle.js';
import type { TimeSeries } from '../../vlbi/series/time-series.js';

export const allanTask = defineTask<{ segments: TimeSeries[]; options: AllanOptions }, AllanPoint[]>(
  import.meta.url,
  'allan',
  ({ segments, options }) => allanVariance(segments, options),
);

export const periodogramTask = defineTask<{ series: TimeSeries; options: PeriodogramOptions }, Periodogram>(
  import.meta.url,
  'periodogram',
  ({ series, options }) => lombScargle(series, options),
);
