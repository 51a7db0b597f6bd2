import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import {
  binaryFormat,
  type Caller,
  Compute,
  containerLimits,
  contentHash,
  newResource,
  notFound,
  Resources,
  type Upload,
} from '../../platform/index.js';
import type { SeriesColumns } from '../../vlbi/series/read-series-csv.js';
import type { TimeSeries } from '../../vlbi/series/time-series.js';
import { epochFromMjd, toIso } from '../../vlbi/time/epoch.js';
import { readUploadTask } from './read-upload.task.js';
import { ReferenceSeries } from './reference-series.entity.js';

const seriesFormat = binaryFormat<TimeSeries>('time-series', 1);

@Injectable()
export class ReferenceSeriesService {
  constructor(
    private readonly database: DataSource,
    private readonly resources: Resources,
    private readonly compute: Compute,
  ) {}

  async upload(
    { bytes, fileName }: Upload,
    { name, unit, ...columns }: SeriesColumns & { name?: string; unit?: string },
    caller: Caller,
  ): Promise<ReferenceSeries> {
    const { series, rowsWithoutValue } = await this.compute.run(readUploadTask, {
      bytes,
      columns,
      limits: containerLimits(),
    });
    const count = series.mjd.length;
    const stored: ReferenceSeries = {
      ...newResource(caller),
      name: name ?? fileName ?? 'series',
      unit: unit ?? null,
      count,
      rowsWithoutValue,
      hasSigmas: series.sigma !== undefined,
      firstEpoch: toIso(epochFromMjd(series.mjd[0])),
      lastEpoch: toIso(epochFromMjd(series.mjd[count - 1])),
      contentHash: contentHash(bytes),
      series: seriesFormat.encode(series),
    };
    await this.database.manager.insert(ReferenceSeries, stored);
    return stored;
  }

  async values(id: string, caller: Caller): Promise<{ name: string; unit?: string; series: TimeSeries }> {
    const query = this.resources.query(ReferenceSeries, caller);
    const stored = await query.addSelect(`${query.alias}.series`).andWhere({ id }).getOne();
    if (!stored) throw notFound('reference series', id);
    return { name: stored.name, unit: stored.unit ?? undefined, series: seriesFormat.decode(stored.series) };
  }
}
