import type { VNode } from 'preact';
import type { Solution, StateSeries } from '../../api/types.js';
import { Card } from '../../components/card.js';
import { QuerySelect } from '../../components/fields.js';
import { Loaded } from '../../components/loaded.js';
import { stationColumn } from '../../components/station.js';
import { type Column, numberColumn, Table } from '../../components/table.js';
import { second } from '../../format.js';
import { breakMarkers, flattenClock, jumpsOf } from '../../plot/clock-layer.js';
import type { PlotProps } from '../../plot/plot.js';
import { useAddress } from '../../state/router.js';
import { StatePlots } from './state-plots.js';
import { stateLayer, useStates } from './states.js';
import type { TabProps } from './tab-props.js';

const VIEWS = { smooth: 'Without offset, rate and breaks', total: 'As estimated' };

const BREAK_COLUMNS: Column<Solution['clockBreaks'][number]>[] = [
  stationColumn(({ station }) => station),
  { title: 'Epoch (UTC)', value: ({ epoch }) => second(epoch) },
  numberColumn(
    'Size (ps)',
    ({ sizePs }) => sizePs,
    0,
    ({ sigmaPs }) => sigmaPs,
  ),
];

export function ClocksTab({ solution }: TabProps): VNode {
  const { referenceClock, clockBreaks, session } = solution;
  const { view } = useAddress().query;
  const states = useStates(solution, ['clock']);
  function adapt(series: StateSeries): Partial<PlotProps> {
    const jumps = jumpsOf(series.owner, referenceClock, clockBreaks);
    const clock = stateLayer(series);
    return {
      layers: [view === 'total' ? clock : flattenClock(clock, jumps, view !== 'smooth')],
      markers: breakMarkers(jumps, series.owner),
    };
  }
  return (
    <>
      <div class="controls">
        <QuerySelect name="view" label="Show" none="Without offset and rate" choices={VIEWS} />
        <p class="muted">
          Each clock minus that of {referenceClock}. Bands are one formal error, dashed lines are breaks.
        </p>
      </div>
      <Loaded from={states}>
        {(series) => (
          <StatePlots series={series.filter(({ owner }) => owner !== referenceClock)} span={session} adapt={adapt} />
        )}
      </Loaded>
      {clockBreaks.length > 0 && (
        <Card title="Clock breaks">
          <Table label="Clock breaks" rows={clockBreaks} columns={BREAK_COLUMNS} />
        </Card>
      )}
    </>
  );
}
