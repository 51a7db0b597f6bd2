import type { VNode } from 'preact';
import { DAYS_PER_YEAR, SECONDS_PER_DAY } from '../../../vlbi/numerics/units.js';
import { lineAt } from '../../../vlbi/series/line-fit.js';
import { counted, fixed } from '../../format.js';
import { COLOURS } from '../../plot/colours.js';
import { minusTrend, trendOf } from '../../plot/detrend.js';
import { type Layer, TIME_AXIS } from '../../plot/layer.js';
import { Plot } from '../../plot/plot.js';
import { useAddress } from '../../state/router.js';

const FEWEST_FOR_A_LINE = 3;

/** Values in millimetres, with their straight line or, if the address says so, without it. */
export function TrendPlot(props: { title: string; label: string; layer: Layer; tall?: boolean }): VNode {
  const { title, label, layer, tall } = props;
  const { detrend } = useAddress().query;
  const common = { title, tall, x: TIME_AXIS, y: { label, unit: 'mm' } };
  const sessions = counted(layer.x.length, 'session');
  if (layer.x.length < FEWEST_FOR_A_LINE) return <Plot {...common} note={sessions} layers={[layer]} />;
  const trend = trendOf(layer);
  const note = `${sessions} · ${fixed(trend.slope * SECONDS_PER_DAY * DAYS_PER_YEAR, 1)} mm a year`;
  if (detrend)
    return (
      <Plot {...common} note={note} y={{ label: 'From the line', unit: 'mm' }} layers={[minusTrend(layer, trend)]} />
    );
  const x = [layer.x[0], layer.x.at(-1)!];
  const line: Layer = {
    label: 'Weighted line',
    mark: 'dashes',
    colour: COLOURS.neutral,
    x,
    y: x.map((time) => lineAt(trend, time)),
  };
  return <Plot {...common} note={note} layers={[line, layer]} />;
}
