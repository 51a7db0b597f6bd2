import { z } from 'zod';
import { Api, Operation } from '../platform/index.js';
import { PRESET_NAMES, PRESETS } from '../vlbi/analysis/presets.js';
import { resolveSolveOptions } from '../vlbi/analysis/resolve-options.js';

const optionsField = z.record(z.string(), z.unknown());

const presetSchema = z
  .object({
    name: z.enum(PRESET_NAMES),
    description: z.string(),
    options: optionsField.describe('What differs from the defaults'),
    completeOptions: optionsField.describe('With the defaults filled in'),
  })
  .meta({ id: 'Preset' });

@Api('Solutions')
export class PresetsApi {
  @Operation({
    name: 'presets',
    rest: 'GET /v1/presets',
    graphql: 'query',
    access: 'public',
    summary: 'List the sets of options that a solve job can start from',
    output: z.object({ items: z.array(presetSchema) }).meta({ id: 'PresetList' }),
  })
  list(): object {
    const complete = (preset: string): object => resolveSolveOptions({ preset }, 'standard').options;
    return { items: PRESETS.map((preset) => ({ ...preset, completeOptions: complete(preset.name) })) };
  }
}
