import type { OptFile } from '../formats/opt.js';
import type { SolveOptionsInput } from './solve-options.js';

/** The decisions of a VieVS OPT file as options. */
export function optionsFromOpt(opt: OptFile): SolveOptionsInput {
  const hasSpan = ({ start, end }: { start?: string; end?: string }): boolean => Boolean(start ?? end);
  return {
    referenceClock: opt.referenceClock,
    clockBreaks: opt.clockBreaks,
    baselineClocks: opt.baselineClocks,
    cable: opt.stationsWithoutCable.map((station) => ({ station, use: 'ignore' })),
    noise: { byStation: opt.downWeightedStations.map(({ station, noiseM }) => ({ station, extraMm: 1000 * noiseM })) },
    exclude: {
      stations: opt.excludedStations.filter((entry) => !hasSpan(entry)).map(({ station }) => station),
      baselines: opt.excludedBaselines,
      sources: opt.excludedSources.filter((entry) => !hasSpan(entry)).map(({ source }) => source),
      spans: [...opt.excludedStations, ...opt.excludedSources].filter(hasSpan),
    },
  };
}
