import type { VNode } from 'preact';
import type { StateSeries } from '../../api/types.js';
import { Station } from '../../components/station.js';
import { TIME_AXIS } from '../../plot/layer.js';
import { Plot, type PlotProps } from '../../plot/plot.js';
import { PlotGroup } from '../../plot/plot-group.js';
import { QUANTITY_NAMES } from '../../quantities.js';
import { timeOf } from '../../format.js';
import { byOwner, stateAxis, stateLayer } from './states.js';

interface Props {
  series: StateSeries[];
  span: { start: string; end: string };
  /** What a plot has in place of the usual. */
  adapt?(series: StateSeries): Partial<PlotProps>;
}

/** A plot for each series, with its band of one formal error, all on the session's time axis. */
export function StatePlots({ series, span, adapt }: Props): VNode {
  const time = { ...TIME_AXIS, includes: [span.start, span.end].map(timeOf) };
  return (
    <PlotGroup columns>
      {byOwner(series).map((one) => (
        <Plot
          key={one.owner + one.quantity}
          title={one.owner ? <Station name={one.owner} /> : QUANTITY_NAMES[one.quantity]}
          x={time}
          y={stateAxis(one)}
          layers={[stateLayer(one)]}
          {...adapt?.(one)}
        />
      ))}
    </PlotGroup>
  );
}
