import type uPlot from 'uplot';
import type { Layer, Marker } from './layer.js';

/** Above this many points in a plot, they are small squares, which are far quicker to draw than discs. */
const MOST_DISCS = 5000;
const MOST_LARGE_DISCS = 300;

/** The room above the plot for the labels of markers. */
export const MARKER_LABEL_PX = 15;

/** A layer's points in canvas pixels. NaN for those that cannot be shown. */
export interface Placed {
  layer: Layer;
  left: number[];
  top: number[];
}

const topOf = (plot: uPlot, value: number): number => plot.valToPos(value, 'y', true);

export function place(plot: uPlot, layer: Layer): Placed {
  const edge = 4 * devicePixelRatio;
  const [highest, lowest] = [plot.bbox.top + edge, plot.bbox.top + plot.bbox.height - edge];
  const pin = (top: number): number => (layer.pinned ? Math.min(Math.max(top, highest), lowest) : top);
  return {
    layer,
    left: layer.x.map((x) => plot.valToPos(x, 'x', true)),
    top: layer.y.map((y) => (Number.isFinite(y) ? pin(topOf(plot, y)) : NaN)),
  };
}

/** The indices of each uninterrupted piece of a line. */
function pieces({ layer: { x, longestStep = Infinity }, top }: Placed): number[][] {
  const all: number[][] = [];
  for (let i = 0; i < x.length; i++) {
    if (Number.isNaN(top[i])) continue;
    if (i === 0 || Number.isNaN(top[i - 1]) || x[i] - x[i - 1] > longestStep) all.push([]);
    all.at(-1)!.push(i);
  }
  return all;
}

function drawLine(plot: uPlot, placed: Placed): void {
  const { ctx } = plot;
  const { layer, left, top } = placed;
  const { y, sigma } = layer;
  for (const piece of pieces(placed)) {
    if (sigma) {
      ctx.beginPath();
      for (const i of piece) ctx.lineTo(left[i], topOf(plot, y[i] + sigma[i]));
      for (const i of piece.toReversed()) ctx.lineTo(left[i], topOf(plot, y[i] - sigma[i]));
      ctx.globalAlpha = 0.22;
      ctx.fill();
    }
    ctx.beginPath();
    ctx.moveTo(left[piece[0]] - 0.1, top[piece[0]]);
    for (const i of piece) ctx.lineTo(left[i], top[i]);
    ctx.globalAlpha = 1;
    ctx.lineWidth = 1.5 * devicePixelRatio;
    ctx.lineCap = ctx.lineJoin = 'round';
    ctx.setLineDash(layer.mark === 'dashes' ? [5 * devicePixelRatio, 5 * devicePixelRatio] : []);
    ctx.stroke();
  }
}

function drawPoints(plot: uPlot, { layer, left, top }: Placed, inView: number[], pointsInPlot: number): void {
  const { ctx } = plot;
  const { y, sigma, mark } = layer;
  const squares = pointsInPlot > MOST_DISCS;
  const radius = (squares ? 1.1 : pointsInPlot > MOST_LARGE_DISCS ? 1.8 : 3) * devicePixelRatio;
  const arm = 3 * devicePixelRatio;
  ctx.lineWidth = devicePixelRatio;
  ctx.globalAlpha = 0.45;
  for (const i of sigma ? inView : []) {
    const reach = Math.abs(topOf(plot, y[i] + sigma![i]) - top[i]);
    ctx.fillRect(left[i] - 0.6 * devicePixelRatio, top[i] - reach, 1.2 * devicePixelRatio, 2 * reach);
  }
  ctx.globalAlpha = mark === 'crosses' ? 1 : squares ? 0.6 : 0.8;
  for (const i of inView) {
    if (mark === 'crosses') {
      ctx.beginPath();
      for (const side of [-arm, arm]) {
        ctx.moveTo(left[i] - arm, top[i] - side);
        ctx.lineTo(left[i] + arm, top[i] + side);
      }
      ctx.stroke();
    } else if (squares) {
      ctx.fillRect(left[i] - radius, top[i] - radius, 2 * radius, 2 * radius);
    } else {
      ctx.beginPath();
      ctx.arc(left[i], top[i], radius, 0, 2 * Math.PI);
      ctx.fill();
    }
  }
}

function drawMarkers(plot: uPlot, markers: Marker[], colour: string): void {
  const { ctx, bbox } = plot;
  const gap = 4 * devicePixelRatio;
  ctx.save();
  Object.assign(ctx, { strokeStyle: colour, fillStyle: colour, lineWidth: devicePixelRatio, globalAlpha: 1 });
  Object.assign(ctx, { font: `${11 * devicePixelRatio}px system-ui`, textAlign: 'left', textBaseline: 'bottom' });
  ctx.setLineDash([gap, gap]);
  let freeFrom = -Infinity;
  for (const { x, label } of markers.toSorted((a, b) => a.x - b.x)) {
    const left = plot.valToPos(x, 'x', true);
    if (left < bbox.left || left > bbox.left + bbox.width) continue;
    ctx.beginPath();
    ctx.moveTo(left, bbox.top);
    ctx.lineTo(left, bbox.top + bbox.height);
    ctx.stroke();
    const { width } = ctx.measureText(label);
    const start = Math.min(left - width / 2, bbox.left + bbox.width - width);
    if (start < freeFrom) continue;
    ctx.fillText(label, start, bbox.top - gap / 2);
    freeFrom = start + width + 2 * gap;
  }
  ctx.restore();
}

const isLine = ({ mark }: Layer): boolean => mark === 'line' || mark === 'dashes';

export function drawMarks(plot: uPlot, layers: Placed[], markers: Marker[], textColour: string): void {
  const { ctx, bbox } = plot;
  const inView = layers.map(({ layer, left, top }) => {
    const shows = (i: number): boolean => left[i] >= bbox.left && left[i] <= bbox.left + bbox.width && !isNaN(top[i]);
    return isLine(layer) ? [] : [...left.keys()].filter(shows);
  });
  const pointsInPlot = inView.reduce((sum, { length }) => sum + length, 0);
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  layers.forEach((placed, index) => {
    ctx.strokeStyle = ctx.fillStyle = placed.layer.colour;
    ctx.setLineDash([]);
    if (isLine(placed.layer)) drawLine(plot, placed);
    else drawPoints(plot, placed, inView[index], pointsInPlot);
  });
  ctx.restore();
  drawMarkers(plot, markers, textColour);
}
