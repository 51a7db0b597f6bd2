import uPlot from 'uplot';
import { inUtc, uplotAxis, uplotScale } from './axes.js';
import { drawMarks, MARKER_LABEL_PX, place, type Placed } from './draw.js';
import type { Axis, Layer, Marker } from './layer.js';
import type { Range } from './ranges.js';

const PICK_RADIUS_PX = 24;
const SHORTEST_DRAG_PX = 5;

export interface View {
  x: Range;
  y: Range;
}

export interface Scene extends View {
  layers: Layer[];
  markers: Marker[];
}

/** A point of a layer, and where it lies in the chart's element. */
export interface Picked {
  layer: Layer;
  index: number;
  leftPx: number;
  topPx: number;
}

export interface ChartSetup {
  x: Axis;
  y: Axis;
  onZoom(view: Partial<View>): void;
  onPick(point: Picked | undefined): void;
}

/**
 * uPlot gives the scales, axes, cursor and selection. Its own series must share their x values and have no error bars,
 * so the layers are drawn in its hook.
 */
export class Chart {
  private readonly plot: uPlot;
  private readonly resizing: ResizeObserver;
  private scene?: Scene;
  private placed: Placed[] = [];

  constructor(
    private readonly element: HTMLElement,
    private readonly setup: ChartSetup,
  ) {
    const noSeries = [null, [[], []]] as unknown as uPlot.AlignedData;
    this.plot = new uPlot(this.options(), noSeries, element);
    this.resizing = new ResizeObserver(() => {
      if (element.clientWidth !== this.plot.width) this.plot.setSize(this.size());
    });
    this.resizing.observe(element);
  }

  show(scene: Scene): void {
    this.scene = scene;
    this.plot.batch(() => {
      for (const side of ['x', 'y'] as const) this.plot.setScale(side, { min: scene[side][0], max: scene[side][1] });
      this.plot.redraw(false, true);
    });
  }

  destroy(): void {
    this.resizing.disconnect();
    this.plot.destroy();
  }

  private readonly textColour = (): string => getComputedStyle(this.element).color;

  private size(): { width: number; height: number } {
    return { width: this.element.clientWidth, height: this.element.clientHeight };
  }

  private options(): uPlot.Options {
    const { x, y, onPick } = this.setup;
    return {
      ...this.size(),
      mode: 2,
      padding: [MARKER_LABEL_PX, x.scale === 'time' ? 28 : 16, 0, 0],
      tzDate: inUtc,
      legend: { show: false },
      scales: { x: uplotScale(x), y: uplotScale(y) },
      axes: [uplotAxis('x', x, this.textColour), uplotAxis('y', y, this.textColour)],
      series: [{}, { paths: () => null }],
      cursor: {
        x: false,
        y: false,
        points: { show: false },
        dataIdx: () => null,
        drag: { x: true, y: true, uni: 24, dist: SHORTEST_DRAG_PX, setScale: false },
        bind: { dblclick: () => null },
      },
      hooks: {
        draw: [(plot) => this.draw(plot)],
        setSelect: [(plot) => this.zoomToSelection(plot)],
        setCursor: [(plot) => onPick(this.pointAtCursor(plot))],
      },
    };
  }

  private draw(plot: uPlot): void {
    if (!this.scene) return;
    this.placed = this.scene.layers.map((layer) => place(plot, layer));
    drawMarks(plot, this.placed, this.scene.markers, this.textColour());
  }

  private zoomToSelection(plot: uPlot): void {
    const { left, top, width, height } = plot.select;
    if (width < SHORTEST_DRAG_PX || height < SHORTEST_DRAG_PX) return;
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    const x: Range = [plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x')];
    const y: Range = [plot.posToVal(top + height, 'y'), plot.posToVal(top, 'y')];
    const { clientWidth, clientHeight } = plot.over;
    this.setup.onZoom({ ...(width < clientWidth - 1 && { x }), ...(height < clientHeight - 1 && { y }) });
  }

  private pointAtCursor({ cursor: { left = -1, top = -1 }, bbox, select }: uPlot): Picked | undefined {
    if (left < 0 || select.width > 0) return undefined;
    const ratio = devicePixelRatio;
    const [cursorLeft, cursorTop] = [bbox.left + left * ratio, bbox.top + top * ratio];
    let nearest: Picked | undefined;
    let leastSquare = (PICK_RADIUS_PX * ratio) ** 2;
    for (const placed of this.placed) {
      for (let index = 0; index < placed.left.length; index++) {
        const square = (placed.left[index] - cursorLeft) ** 2 + (placed.top[index] - cursorTop) ** 2;
        if (!(square < leastSquare)) continue;
        leastSquare = square;
        nearest = { layer: placed.layer, index, leftPx: placed.left[index] / ratio, topPx: placed.top[index] / ratio };
      }
    }
    return nearest;
  }
}
