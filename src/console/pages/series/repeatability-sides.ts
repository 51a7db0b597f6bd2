import { type Query, withQuery } from '../../address.js';
import { get } from '../../api/client.js';
import { type Remote, useLoad } from '../../api/hooks.js';
import type { BaselineRepeatability, PositionRepeatability, SideBySide } from '../../api/types.js';

export interface Side {
  baselineRepeatability: BaselineRepeatability;
  positionRepeatability: PositionRepeatability;
}

export interface Sides {
  /** One, or two on the sessions that they share. */
  sides: Side[];
  comparison?: SideBySide;
}

export function useSides(selection: Query, second?: string): Remote<Sides> {
  return useLoad(withQuery('repeatability', { ...selection, second }), async (signal): Promise<Sides> => {
    const statistic = <T>(name: string, query: Query): Promise<T> =>
      get(withQuery(`/v1/statistics/${name}`, query), signal);
    if (second) {
      const { solutionSeries: first, ...rest } = selection;
      const comparison = await statistic<SideBySide>('solution-series-comparison', { ...rest, first, second });
      return { sides: [comparison.first, comparison.second], comparison };
    }
    const [baselineRepeatability, positionRepeatability] = await Promise.all([
      statistic<BaselineRepeatability>('baseline-repeatability', selection),
      statistic<PositionRepeatability>('position-repeatability', selection),
    ]);
    return { sides: [{ baselineRepeatability, positionRepeatability }] };
  });
}
