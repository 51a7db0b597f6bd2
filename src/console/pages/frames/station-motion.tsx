import type { VNode } from 'preact';
import { SECONDS_PER_DAY } from '../../../vlbi/numerics/units.js';
import { getAll } from '../../api/client.js';
import { useLoad } from '../../api/hooks.js';
import type { Frame, StationPoint } from '../../api/types.js';
import { Loaded } from '../../components/loaded.js';
import { day, inWords, timeOf } from '../../format.js';
import { COLOURS, stationColour } from '../../plot/colours.js';
import { type Layer, layerOf, TIME_AXIS } from '../../plot/layer.js';
import { Plot } from '../../plot/plot.js';
import { PlotGroup } from '../../plot/plot-group.js';
import { LOCAL_COMPONENTS } from '../../quantities.js';

export const VIEWS = { 'without-jumps': 'Positions without the jumps', residuals: 'Residuals' };

/** The frame is drawn through this many even steps, so that it shows between sessions too. */
const CURVE_STEPS = 1500;
const LEAST_STEP_DAYS = 0.25;
/** More input positions than this are drawn faintly, or they would hide the frame. */
const DENSE_INPUT = 300;

interface Props {
  frame: Frame;
  station: Frame['stations'][number];
  view?: string;
}

/** The frame at even steps and at the epochs of its input, in order of time. */
async function readMotion({ frame, station: { name, segments } }: Props, signal: AbortSignal): Promise<StationPoint[]> {
  const path = `/v1/frames/${frame.id}/stations/${encodeURIComponent(name)}/series`;
  const spanDays = (timeOf(segments.at(-1)!.last) - timeOf(segments[0].first)) / SECONDS_PER_DAY;
  const queries = [{ stepDays: Math.max(LEAST_STEP_DAYS, spanDays / CURVE_STEPS) }, { limit: 20_000 }];
  const parts = await Promise.all(queries.map((query) => getAll<StationPoint>(path, query, signal)));
  return parts.flat().sort((a, b) => timeOf(a.epoch) - timeOf(b.epoch));
}

function motionLayers(points: StationPoint[], component: (typeof LOCAL_COMPONENTS)[number], props: Props): Layer[] {
  const { value, sigma, residual } = component;
  const { frame, station, view } = props;
  const jumps = view === 'without-jumps' ? frame.breaks.filter((one) => one.station === station.name) : [];
  const x = ({ epoch }: StationPoint): number => timeOf(epoch);
  const jumpedMm = (point: StationPoint): number =>
    jumps.reduce((sum, jump) => sum + (x(point) >= timeOf(jump.epoch) ? (jump[value] ?? 0) : 0), 0);
  const frameMm = (point: StationPoint): number => (view === 'residuals' ? 0 : point[value] - jumpedMm(point));
  const input = { x, y: (point: StationPoint) => frameMm(point) + point[residual]! };
  const [used, outliers] = [true, false].map((wanted) => points.filter((point) => point.used === wanted));
  const colour = stationColour(station.name);
  return [
    layerOf(used, {
      ...input,
      label: 'Input',
      mark: 'points',
      colour: used.length > DENSE_INPUT ? COLOURS.faint : COLOURS.neutral,
    }),
    layerOf(outliers, { ...input, label: 'Outliers', mark: 'crosses', colour: COLOURS.removed, pinned: true }),
    layerOf(points, { label: 'Frame', mark: 'line', colour, x, y: frameMm, sigma: (point) => point[sigma] }),
  ].filter((layer) => layer.x.length > 0);
}

export function StationMotion(props: Props): VNode {
  const { frame, station } = props;
  const motion = useLoad(`${frame.id} ${station.name}`, (signal) => readMotion(props, signal));
  const markers = frame.breaks
    .filter((one) => one.station === station.name)
    .map(({ epoch, kind }) => ({ x: timeOf(epoch), label: `${inWords(kind)} ${day(epoch)}` }));
  return (
    <Loaded from={motion}>
      {(points) => (
        <PlotGroup>
          {LOCAL_COMPONENTS.map((component) => (
            <Plot
              key={component.label}
              title={`${station.name}, ${component.label.toLowerCase()}`}
              x={TIME_AXIS}
              y={{ label: props.view === 'residuals' ? 'Residual' : component.label, unit: 'mm' }}
              layers={motionLayers(points, component, props)}
              markers={markers}
            />
          ))}
        </PlotGroup>
      )}
    </Loaded>
  );
}
