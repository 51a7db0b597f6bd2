import { InputError } from '../data/diagnostics.js';
import type { EstimationOptions } from '../estimation/options/estimation-options.js';
import { processesFromOptions, type ProcessSettings, varies } from '../estimation/process-settings.js';

/** Time grows with the square of either count. Forty stations with every source estimated need 160 and 1,600. */
export const MOST_STATES = 1000;
export const MOST_CONSTANTS = 5000;

/** Refuses a job with too many parameters. It needs only names, so it can run before the session is opened. */
export function checkParameterCount(stations: string[], sourceCount: number, options: EstimationOptions): void {
  const processes = processesFromOptions(options, stations, []);
  const statesOf = (settings: ProcessSettings): number => {
    if (!varies(settings)) return 0;
    return options.estimator === 'least-squares' || settings.process === 'integrated-random-walk' ? 2 : 1;
  };
  const { clock, zwd, gradients, positions, pole, ut1, nutation } = processes;
  const { process, bySource } = options.parameters.sources;
  const sources = [
    ...Array<ProcessSettings>(sourceCount).fill({ ...nutation, process }),
    ...bySource.slice(0, sourceCount).map((own) => ({ ...nutation, process: own.process ?? 'constant' })),
  ];
  const twofold = [...gradients, pole, nutation, ...sources];
  const states = [...clock, ...zwd, ...positions.flat(), ut1, ...twofold, ...twofold].reduce(
    (sum, one) => sum + statesOf(one),
    0,
  );
  const baselines = (stations.length * (stations.length - 1)) / 2;
  const constants =
    9 * stations.length + baselines + (process === 'fixed' ? 0 : 2 * sourceCount) + options.clockBreaks.length;

  const counts = [
    [states, MOST_STATES, 'stochastic parameters'] as const,
    [constants, MOST_CONSTANTS, 'constant parameters'] as const,
  ];
  for (const [count, limit, kind] of counts) {
    if (count <= limit) continue;
    const reason = `The job could have ${count} ${kind}, and the limit is ${limit}. Fix some, or make them constant.`;
    throw new InputError('too-many-parameters', reason, { field: 'parameters' });
  }
}
