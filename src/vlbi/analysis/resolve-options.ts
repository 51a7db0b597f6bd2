import type { Warning } from '../data/diagnostics.js';
import { parseOptions } from '../data/option-fields.js';
import type { SessionType } from '../data/session-span.js';
import { STATION_GROUPS } from '../estimation/process-settings.js';
import { readOpt } from '../formats/opt.js';
import { idleNoiseWarnings, NOISE_FIELD } from './idle-noise.js';
import { optionsFromOpt } from './opt-options.js';
import { PRESETS } from './presets.js';
import { type SolveOptions, type SolveOptionsInput, solveOptionsSchema } from './solve-options.js';

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Later layers win, field by field. Lists are replaced whole, or with `joinLists` put end to end. */
export function mergeOptions(layers: unknown[], joinLists = false): unknown {
  return layers.reduce((under, over) => {
    if (joinLists && Array.isArray(under) && Array.isArray(over)) return [...under, ...over];
    if (!isObject(under) || !isObject(over)) return over ?? under;
    const names = new Set([...Object.keys(under), ...Object.keys(over)]);
    return Object.fromEntries([...names].map((name) => [name, mergeOptions([under[name], over[name]], joinLists)]));
  });
}

/** Whoever gives a value means it to be used, so it switches off what would replace it. */
function impliedOptions({ parameters, noise }: SolveOptionsInput): SolveOptionsInput {
  const noiseGiven = STATION_GROUPS.filter((group) =>
    Object.keys(parameters?.[group] ?? {}).some((name) => NOISE_FIELD.test(name)),
  );
  return {
    parameters: {
      ...Object.fromEntries(noiseGiven.map((group) => [group, { estimateNoise: false }])),
      ...(parameters?.sources?.process && { sources: { select: 'all' } }),
    },
    ...((noise?.addedMm ?? noise?.elevationMm) !== undefined && { editing: { noise: { enabled: false } } }),
  };
}

/** The complete options: the defaults, under the preset, under the OPT file, under what was given. */
export function resolveSolveOptions(given: unknown, type: SessionType): { options: SolveOptions; warnings: Warning[] } {
  const { preset = type, opt: optText } = parseOptions(solveOptionsSchema, given);
  const opt = optText === undefined ? undefined : readOpt(optText);
  const own = mergeOptions([opt && optionsFromOpt(opt), given ?? {}], true) as SolveOptionsInput;
  const { options } = PRESETS.find(({ name }) => name === preset)!;
  const merged = mergeOptions([{ preset }, options, impliedOptions(own), { ...own, opt: undefined }]);
  const complete = parseOptions(solveOptionsSchema, merged);
  const warnings = [...(opt?.warnings ?? []), ...idleNoiseWarnings(own.parameters, complete.parameters)];
  return { options: complete, warnings };
}
