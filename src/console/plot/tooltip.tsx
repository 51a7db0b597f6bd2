import type { VNode } from 'preact';
import { isoOf, second, significant, withError } from '../format.js';
import type { Picked } from './chart.js';
import type { Axis } from './layer.js';

function reading(axis: Axis, value: number, sigma?: number): string {
  if (axis.scale === 'time') return `${second(isoOf(value))} UTC`;
  if (!sigma) return `${significant(value, 4)} ${axis.unit}`;
  const decimalsForTwoDigits = Math.min(9, Math.max(0, 1 - Math.floor(Math.log10(sigma))));
  return `${withError(value, sigma, decimalsForTwoDigits)} ${axis.unit}`;
}

export function Tooltip({ point, x, y, widthPx }: { point: Picked; x: Axis; y: Axis; widthPx: number }): VNode {
  const { layer, index, leftPx, topPx } = point;
  const side = leftPx < widthPx / 2 ? { left: `${leftPx + 12}px` } : { right: `${widthPx - leftPx + 12}px` };
  return (
    <>
      <span class="picked" style={{ left: `${leftPx}px`, top: `${topPx}px`, borderColor: layer.colour }} />
      <div class="tooltip" style={{ ...side, top: `${topPx}px` }}>
        <strong>{layer.describe?.(index) ?? layer.label}</strong>
        <div>{reading(y, layer.y[index], layer.sigma?.[index])}</div>
        <div class="muted">{reading(x, layer.x[index])}</div>
      </div>
    </>
  );
}
