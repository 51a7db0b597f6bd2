import { useAll } from './hooks.js';
import type { SolutionSeries } from './types.js';

/** The name of each solution series, by its id. Empty until they are read. */
export function useSeriesNames(): Record<string, string> {
  const { data = [] } = useAll<SolutionSeries>('/v1/solution-series');
  return Object.fromEntries(data.toSorted((a, b) => a.name.localeCompare(b.name)).map(({ id, name }) => [id, name]));
}
