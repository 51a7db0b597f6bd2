import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import type { SubmittedJob } from '../jobs/index.js';
import { type FileLabel, seriesLabel, SolutionSeries, SolutionSeriesService } from '../normal-equations/index.js';
import { idField, ref, type ResourceRef, Resources } from '../platform/index.js';
import { mergeOptions } from '../vlbi/analysis/resolve-options.js';
import { type SolveOptionsInput, solveOptionsSchema } from '../vlbi/analysis/solve-options.js';
import { withNoiseModel } from './apply-noise-model.js';
import { NoiseModel } from './noise-model.entity.js';

/** What a request for one solution and for many have in common. */
export const solveSettingsFields = {
  options: solveOptionsSchema.optional(),
  solutionSeries: idField
    .optional()
    .describe(
      "The id or name of a solution series of yours. The solution joins it, and its options lie under the job's",
    ),
  noiseModelId: idField.optional().describe('A saved noise model, for the stations that the options give no noise'),
};

export interface ResolvedSettings {
  /** Without defaults, since presets are merged under them. */
  options: SolveOptionsInput;
  label: FileLabel;
  solutionSeriesId?: string;
  needs: ResourceRef[];
}

@Injectable()
export class SolveSettings {
  constructor(
    private readonly resources: Resources,
    private readonly solutionSeries: SolutionSeriesService,
  ) {}

  async resolve(job: SubmittedJob<z.infer<z.ZodObject<typeof solveSettingsFields>>>): Promise<ResolvedSettings> {
    const { request, given, caller, manager } = job;
    const { solutionSeries, noiseModelId } = request;
    const series = solutionSeries ? await this.solutionSeries.findOwn(solutionSeries, caller, manager) : undefined;
    const model = noiseModelId ? await this.resources.get(NoiseModel, noiseModelId, caller, manager) : undefined;
    const options = mergeOptions([series?.options ?? {}, given.options ?? {}]) as SolveOptionsInput;
    return {
      options: model ? withNoiseModel(options, model) : options,
      label: seriesLabel(series),
      solutionSeriesId: series?.id,
      needs: [...(series ? [ref(SolutionSeries, series.id)] : []), ...(model ? [ref(NoiseModel, model.id)] : [])],
    };
  }
}
