import { Injectable } from '@nestjs/common';
import { DataSource, IsNull } from 'typeorm';
import { AprioriService } from '../apriori/index.js';
import { type Call, Compute, containerLimits, contentHash, type Upload } from '../platform/index.js';
import { importTask } from './import-task.js';
import { StoredEquations } from './normal-equations.entity.js';
import { NormalEquationsService } from './normal-equations.service.js';
import { seriesLabel, SolutionSeriesService } from './solution-series.service.js';

@Injectable()
export class ImportsService {
  constructor(
    private readonly database: DataSource,
    private readonly equations: NormalEquationsService,
    private readonly series: SolutionSeriesService,
    private readonly apriori: AprioriService,
    private readonly compute: Compute,
  ) {}

  /** Nothing is stored unless the whole file can be read. A file is stored once per series and IVS name. */
  async import(
    { bytes, fileName }: Upload,
    seriesName: string | undefined,
    { caller, signal }: Call,
  ): Promise<StoredEquations & { isNew: boolean }> {
    const series = seriesName === undefined ? undefined : await this.series.findOwn(seriesName, caller);
    const products = await this.apriori.select({ kinds: ['station-codes', 'terrestrial-frame'] }, caller);
    const input = { bytes, fileName, limits: containerLimits(), products, label: seriesLabel(series) };
    const { prepared, ...found } = await this.compute.run(importTask, input, { signal, answer: this.apriori.content });
    const uploadHash = contentHash(bytes);
    return this.database.transaction(async (manager) => {
      await manager.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [uploadHash]);
      const same = {
        uploadHash,
        fileName: prepared.columns.fileName,
        ownerId: caller.ownerId,
        solutionSeriesId: series?.id ?? IsNull(),
      };
      const existing = await manager.findOneBy(StoredEquations, same);
      if (existing) return { ...existing, isNew: false };
      const provenance = { ...found, origin: 'import', uploadHash, solutionSeriesId: series?.id } as const;
      return { ...(await this.equations.save(manager, prepared, provenance, caller, bytes)), isNew: true };
    });
  }
}
