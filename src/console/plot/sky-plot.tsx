import type { VNode } from 'preact';
import { RAD_PER_DEG } from '../../vlbi/numerics/units.js';
import { COLOURS } from './colours.js';

export interface Pointing {
  azimuthDeg: number;
  elevationDeg: number;
  used: boolean;
}

const COMPASS = ['N', 'E', 'S', 'W'];

/** The zenith is at the centre, north up and east to the right. One unit is a degree of elevation. */
function project(azimuthDeg: number, elevationDeg: number): { x: number; y: number } {
  const [radius, angle] = [90 - elevationDeg, azimuthDeg * RAD_PER_DEG];
  return { x: radius * Math.sin(angle), y: -radius * Math.cos(angle) };
}

/** One path holds all the marks, since thousands of elements would be slow. */
function marks(pointings: Pointing[], shape: string): string {
  const points = pointings.map(({ azimuthDeg, elevationDeg }) => project(azimuthDeg, elevationDeg));
  return points.map(({ x, y }) => `M${x.toFixed(1)} ${y.toFixed(1)}${shape}`).join('');
}

export function SkyPlot({ label, pointings, colour }: { label: string; pointings: Pointing[]; colour: string }): VNode {
  const [used, unused] = [true, false].map((wanted) => pointings.filter((one) => one.used === wanted));
  return (
    <svg class="sky" viewBox="-104 -104 208 208" role="img" aria-label={label}>
      <g class="grid">
        {[30, 60, 90].map((radius) => (
          <circle key={radius} r={radius} />
        ))}
        <path d="M-90 0H90M0-90V90" />
      </g>
      <path d={marks(used, 'h0')} stroke={colour} stroke-width={3.2} stroke-linecap="round" opacity={0.8} />
      <path d={marks(unused, 'm-1.5-1.5l3 3m0-3l-3 3')} stroke={COLOURS.neutral} stroke-width={0.8} />
      {COMPASS.map((point, quarter) => (
        <text key={point} {...project(90 * quarter, -8)}>
          {point}
        </text>
      ))}
      {[30, 60].map((elevationDeg) => (
        <text key={elevationDeg} x={9} y={elevationDeg - 94}>
          {elevationDeg}°
        </text>
      ))}
    </svg>
  );
}
