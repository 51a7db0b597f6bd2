import { mergeOptions } from '../vlbi/analysis/resolve-options.js';
import type { SolveOptionsInput } from '../vlbi/analysis/solve-options.js';
import { canonicalName } from '../vlbi/data/session.js';
import type { NoiseGroup, NoiseModel } from './noise-model.entity.js';

/** Puts a model's values into `parameters.zwd.byStation` and `parameters.clock.byStation`, under those already there. */
export function withNoiseModel(options: SolveOptionsInput, model: Pick<NoiseModel, NoiseGroup>): SolveOptionsInput {
  const groupOptions = (group: NoiseGroup): object | undefined => {
    if (model[group].length === 0) return undefined;
    const byStation = new Map<string, object>();
    for (const { station, psdCm2PerDay } of model[group]) byStation.set(station, { station, psdCm2PerDay });
    for (const own of options.parameters?.[group]?.byStation ?? []) {
      const station = canonicalName(own.station);
      byStation.set(station, { ...byStation.get(station), ...own });
    }
    return { parameters: { [group]: { byStation: [...byStation.values()] } } };
  };
  return mergeOptions([options, groupOptions('zwd'), groupOptions('clock')]) as SolveOptionsInput;
}
