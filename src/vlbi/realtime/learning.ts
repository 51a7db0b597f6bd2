// What the filter learns from a block as it settles it, for the scans to come.
import { editsFromOptions } from '../adjustment/edits-from-options.js';
import { AddedNoiseEstimator } from '../editing/added-noise.js';
import { screenDatumStations } from '../editing/datum-stations.js';
import { leaveOneOut } from '../editing/predictions.js';
import { ProcessNoiseEstimator } from '../editing/process-noise.js';
import { isOn, type Workbench } from '../editing/workbench.js';
import { countUsed } from '../estimation/edits.js';
import type { SmoothedFit } from '../estimation/fit.js';
import { type ProcessSettings, STATION_GROUPS } from '../estimation/process-settings.js';
import type { Block } from './block.js';
import type { StationNoise } from './live-state.js';

/** The start values count as this many observations of a station, and its noise rests on at most the second number. */
const [START_OBSERVATIONS, REMEMBERED_OBSERVATIONS] = [20, 300];
/** The estimator of process noise leans on the old values already, so more of its step is taken. */
const PROCESS_GAIN = 2;

const between = (from: number, to: number, share: number): number => from + Math.min(1, share) * (to - from);

/** The noise that this block alone calls for. */
function estimateNoise(block: Block, fit: SmoothedFit): Workbench['edits'] {
  const { data, options, decisions } = block;
  const { noise, processes, status } = block.edits;
  const copies = STATION_GROUPS.map((group) => [group, processes[group].map((settings) => ({ ...settings }))]);
  const edits = {
    ...block.edits,
    noise: { ...noise, constantM2: noise.constantM2.slice(), elevationM2: noise.elevationM2.slice() },
    processes: { ...processes, ...Object.fromEntries(copies) },
  };
  const editing = { ...options.editing, noise: { ...options.editing.noise, per: 'station' as const } };
  const bench = { data, edits, options: { ...options, editing }, decisions };
  if (isOn(bench, 'noise')) new AddedNoiseEstimator(bench).update(leaveOneOut(fit, status), fit.varianceM2);
  new ProcessNoiseEstimator(bench).update(fit, new Set());
  return edits;
}

export function learnNoise(block: Block, fit: SmoothedFit): void {
  const [old, seen] = [block.edits, estimateNoise(block, fit)];
  const used = countUsed(block.data, old).stations;
  block.state.stations.forEach((station, k) => {
    const share =
      used[k] / (used[k] + Math.min(REMEMBERED_OBSERVATIONS, START_OBSERVATIONS + station.observationsSettled));
    const processes = STATION_GROUPS.map((group): [string, ProcessSettings] => {
      const settings = { ...old.processes[group][k] };
      for (const amount of ['psd', 'ratePsd', 'variance'] as const) {
        settings[amount] = between(settings[amount], seen.processes[group][k][amount], PROCESS_GAIN * share);
      }
      return [group, settings];
    });
    station.observationsSettled += used[k];
    station.noise = {
      constantM2: between(old.noise.constantM2[k], seen.noise.constantM2[k], share),
      elevationM2: between(old.noise.elevationM2[k], seen.noise.elevationM2[k], share),
      processes: Object.fromEntries(processes) as StationNoise['processes'],
    };
  });
}

/** Chosen anew each time, since a station that has just joined is weak only for a while. */
export function chooseDatumStations({ data, edits, options, decisions, state }: Block, fit: SmoothedFit): void {
  const { inDatum } = editsFromOptions(data, options);
  const stations = [...inDatum.keys()].filter((k) => state.stations[k].observed);
  screenDatumStations(
    { data, edits: { ...edits, inDatum }, options, decisions },
    { ...fit, datum: { ...fit.datum, stations } },
  );
  for (const k of stations) state.stations[k].inDatum = inDatum[k];
}
