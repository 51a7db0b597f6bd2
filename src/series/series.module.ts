import { Module } from '@nestjs/common';
import { SeriesExportsApi } from './exports/exports.api.js';
import { SeriesExports } from './exports/series-exports.js';
import { NoiseModelsApi } from './noise-models/noise-models.api.js';
import { NoiseModelsService } from './noise-models/noise-models.service.js';
import { ReferenceSeriesApi } from './reference-series/reference-series.api.js';
import { ReferenceSeriesService } from './reference-series/reference-series.service.js';
import { ScanSeries } from './scan-series.js';
import { Selector } from './selection.js';
import { SERIES_APIS } from './series.api.js';
import { SessionSeries } from './session-series.js';
import { QuantityLoader } from './statistics/quantity-loader.js';
import { RepeatabilityStatistics } from './statistics/repeatability-statistics.js';
import { SeriesStatistics } from './statistics/series-statistics.js';
import { StatisticsApi } from './statistics/statistics.api.js';

@Module({
  controllers: [...SERIES_APIS, SeriesExportsApi, StatisticsApi, ReferenceSeriesApi, NoiseModelsApi],
  providers: [
    Selector,
    SessionSeries,
    ScanSeries,
    SeriesExports,
    QuantityLoader,
    RepeatabilityStatistics,
    SeriesStatistics,
    ReferenceSeriesService,
    NoiseModelsService,
  ],
})
export class SeriesModule {}
