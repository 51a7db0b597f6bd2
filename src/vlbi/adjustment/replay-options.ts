import { isoAt } from '../editing/workbench.js';
import { type Edits, endsByStation, OUTLIER } from '../estimation/edits.js';
import type { StationGroup } from '../estimation/process-settings.js';
import { baselineEnds, type SessionData } from '../estimation/session-data.js';
import type { AdjustmentOptions } from './adjustment-options.js';
import { CABLE_FACTORS } from './edits-from-options.js';

const millimetres = (squareMetres: number): number => 1000 * Math.sqrt(squareMetres);

function badPressureSpans(data: SessionData, { badPressure }: Edits): AdjustmentOptions['badPressure'] {
  return endsByStation(data, () => true).flatMap((ends, station) => {
    const epochsWithout = (step: number): string[] =>
      ends
        .filter((end, k) => badPressure[end] && !badPressure[ends[k + step]])
        .map((end) => isoAt(data, data.timeDays[end >> 1]));
    const lasts = epochsWithout(1);
    return epochsWithout(-1).map((start, k) => ({ station: data.stationNames[station], start, end: lasts[k] }));
  });
}

/** The options with every decision written out and nothing left to decide. */
export function replayOptions<Options extends AdjustmentOptions>(
  data: SessionData,
  edits: Edits,
  options: Options,
): Options {
  const names = data.stationNames;
  const pair = (key: number): { station1: string; station2: string } => {
    const [station1, station2] = baselineEnds(key).map((station) => names[station]);
    return { station1, station2 };
  };
  const withNoise = <Group extends StationGroup>(group: Group): AdjustmentOptions['parameters'][Group] => {
    const given = options.parameters[group];
    const byStation = edits.processes[group].map(({ psd, ratePsd, variance }, k) => ({
      ...Object.assign({}, ...given.byStation.filter(({ station }) => station === names[k])),
      station: names[k],
      psdCm2PerDay: psd,
      ratePsdCm2PerDay3: ratePsd,
      varianceCm2: variance,
    }));
    return { ...given, estimateNoise: false, byStation };
  };
  const outliers = [...edits.status.keys()].filter((i) => edits.status[i] === OUTLIER).map((i) => i + 1);
  const uses = Object.keys(CABLE_FACTORS) as (keyof typeof CABLE_FACTORS)[];

  return {
    ...options,
    editing: { ...options.editing, enabled: false },
    referenceClock: names[edits.referenceClock],
    clockBreaks: edits.clockBreaks.map(({ station, timeDays }) => ({
      station: names[station],
      epoch: isoAt(data, timeDays),
    })),
    baselineClocks: [...edits.baselineClocksM.keys()].map(pair),
    cable: names.map((station, k) => ({
      station,
      use: uses.find((use) => CABLE_FACTORS[use] === edits.cableFactor[k])!,
    })),
    badPressure: badPressureSpans(data, edits),
    exclude: { ...options.exclude, observations: [...options.exclude.observations, ...outliers] },
    datum: { ...options.datum, stations: names.filter((_, k) => edits.inDatum[k]) },
    noise: {
      ...options.noise,
      byStation: names.map((station, k) => ({
        station,
        addedMm: millimetres(edits.noise.constantM2[k]),
        elevationMm: millimetres(edits.noise.elevationM2[k]),
        ...(edits.noise.extraM2[k] > 0 && { extraMm: millimetres(edits.noise.extraM2[k]) }),
      })),
      byBaseline: [...edits.noise.baselineM2].map(([key, addedM2]) => ({
        ...pair(key),
        addedMm: millimetres(addedM2),
      })),
    },
    parameters: {
      ...options.parameters,
      clock: withNoise('clock'),
      zwd: withNoise('zwd'),
      gradients: withNoise('gradients'),
    },
  };
}
