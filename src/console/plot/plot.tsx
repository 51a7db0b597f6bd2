import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { counted } from '../format.js';
import { go } from '../state/router.js';
import { useStore } from '../state/store.js';
import { theme } from '../state/theme.js';
import { axisTitle } from './axes.js';
import { Chart, type Picked, type View } from './chart.js';
import type { Axis, Layer, Marker } from './layer.js';
import { Legend } from './legend.js';
import { useXZoom } from './plot-group.js';
import { fittingYRange, isUsable, portion, type Range, wholeXRange } from './ranges.js';
import { Tooltip } from './tooltip.js';

export interface PlotProps {
  title: ComponentChildren;
  note?: string;
  x: Axis;
  y: Axis;
  layers: Layer[];
  markers?: Marker[];
  tall?: boolean;
}

/** For each key: the axis, and the shares of its range that are shown next. */
const MOVES: Record<string, [keyof View, number, number]> = {
  '+': ['x', 0.25, 0.75],
  '=': ['x', 0.25, 0.75],
  '-': ['x', -0.5, 1.5],
  ArrowLeft: ['x', -0.2, 0.8],
  ArrowRight: ['x', 0.2, 1.2],
  ArrowUp: ['y', 0.25, 0.75],
  ArrowDown: ['y', -0.5, 1.5],
};

const HELP = 'Drag to zoom. Keys: + and − zoom, ← and → move, ↑ and ↓ zoom the values, 0 shows all.';

interface Viewport {
  view: View;
  zoomed: boolean;
  zoom(wanted: Partial<View>): void;
  move(key: string): void;
  reset(): void;
}

function useViewport(layers: Layer[], axes: Record<keyof View, Axis>): Viewport {
  const [xZoom, setXZoom] = useXZoom();
  const [yZoom, setYZoom] = useState<Range>();
  const view = useMemo(() => {
    const x = xZoom ?? wholeXRange(layers, axes.x);
    return { x, y: yZoom ?? fittingYRange(layers, x, axes.y) };
  }, [layers, xZoom, yZoom]);
  function zoom({ x, y }: Partial<View>): void {
    if (x && isUsable(x, axes.x)) setXZoom(x);
    if (y && isUsable(y, axes.y)) setYZoom(y);
  }
  function move(key: string): void {
    const [side, from, to] = MOVES[key];
    zoom({ [side]: portion(view[side], from, to, axes[side]) });
  }
  const reset = (): void => [setXZoom, setYZoom].forEach((set) => set(undefined));
  return { view, zoomed: Boolean(xZoom ?? yZoom), zoom, move, reset };
}

function Canvas({ x, y, layers, markers, tall, viewport }: PlotProps & { viewport: Viewport }): VNode {
  const element = useRef<HTMLDivElement>(null);
  const chart = useRef<Chart>(null);
  const [picked, setPicked] = useState<Picked>();
  const { view, zoom, move, reset } = viewport;

  useLayoutEffect(() => {
    chart.current = new Chart(element.current!, { x, y, onZoom: zoom, onPick: setPicked });
    return () => chart.current!.destroy();
  }, []);
  useLayoutEffect(() => {
    chart.current!.show({ ...view, layers, markers: markers ?? [] });
  }, [view, markers, useStore(theme)]);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === '0' || event.key === 'Escape') reset();
    else if (event.key in MOVES) move(event.key);
    else return;
    event.preventDefault();
  }

  const href = picked?.layer.href?.(picked.index);
  const points = layers.reduce((sum, layer) => sum + layer.x.length, 0);
  return (
    <div class="plot-area" style={{ cursor: href ? 'pointer' : 'crosshair' }}>
      <div
        ref={element}
        class={tall ? 'chart tall' : 'chart'}
        role="application"
        tabIndex={0}
        aria-label={`Plot of ${axisTitle(y)} against ${axisTitle(x)}, ${counted(points, 'point')}`}
        aria-description={HELP}
        onKeyDown={onKeyDown}
        onDblClick={reset}
        onClick={() => href && go(href)}
      />
      {picked && <Tooltip point={picked} x={x} y={y} widthPx={element.current!.clientWidth} />}
    </div>
  );
}

function Figure(props: PlotProps): VNode {
  const [hidden, setHidden] = useState<string[]>([]);
  const layers = useMemo(() => props.layers.filter(({ label }) => !hidden.includes(label)), [props.layers, hidden]);
  const viewport = useViewport(layers, props);
  return (
    <figure class="card plot">
      <figcaption>
        <h3>{props.title}</h3>
        <span class="muted">{props.note}</span>
        <span class="zoom" title={HELP}>
          {viewport.zoomed && (
            <button type="button" onClick={viewport.reset}>
              Show all
            </button>
          )}
          <button type="button" tabIndex={-1} aria-label="Zoom in" onClick={() => viewport.move('+')}>
            +
          </button>
          <button type="button" tabIndex={-1} aria-label="Zoom out" onClick={() => viewport.move('-')}>
            −
          </button>
        </span>
      </figcaption>
      <Canvas {...props} layers={layers} viewport={viewport} />
      <Legend layers={props.layers} hidden={hidden} onChange={setHidden} />
    </figure>
  );
}

/** Other axes make another plot, with its own zoom. */
export const Plot = (props: PlotProps): VNode => <Figure key={axisTitle(props.x) + axisTitle(props.y)} {...props} />;
