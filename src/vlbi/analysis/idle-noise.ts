import type { Warning } from '../data/diagnostics.js';
import { type ParameterOptions, parameterOptionsSchema } from '../estimation/options/parameter-options.js';
import type { SolveOptionsInput } from './solve-options.js';

/** The options of a parameter group that give the noise of its process. */
export const NOISE_FIELD = /^(psd|ratePsd|variance|noiseTable|fractionOf)/;

const DEFAULTS: Record<string, Record<string, unknown>> = parameterOptionsSchema.parse({});

/** The values in a group, with those of its axes, stations and sources. */
const fieldsIn = (group: object): [name: string, value: unknown][] =>
  Object.entries(group).flatMap(([name, value]) =>
    value && typeof value === 'object' ? fieldsIn(value) : [[name, value]],
  );

/** For each group in which noise was given although nothing varies. */
export function idleNoiseWarnings(given: SolveOptionsInput['parameters'] = {}, complete: ParameterOptions): Warning[] {
  return Object.entries(given).flatMap(([group, own = {}]) => {
    const settings = complete[group as keyof ParameterOptions];
    if (fieldsIn(settings).some(([name, value]) => name === 'process' && value !== 'fixed' && value !== 'constant'))
      return [];
    // A solution's complete options repeat every default beside the process.
    const isMeant = (name: string, value: unknown): boolean => !own.process || value !== DEFAULTS[group][name];
    const idle = fieldsIn(own).find(
      ([name, value]) => NOISE_FIELD.test(name) && value !== undefined && isMeant(name, value),
    );
    if (!idle) return [];
    const message = `${idle[0]} has no effect in parameters.${group}, whose process is ${settings.process}. Give it a process such as "random-walk".`;
    return [{ code: 'option-without-effect', message }];
  });
}
