import uPlot from 'uplot';
import { DAYS_PER_YEAR, SECONDS_PER_DAY } from '../../vlbi/numerics/units.js';
import { day, fixed, isoOf, significant } from '../format.js';
import type { Axis } from './layer.js';

const FONT = '11px system-ui, sans-serif';
const DIGIT_WIDTH_PX = 6.6;
const NARROW_PX = 600;
const GRID_COLOUR = 'rgba(128, 140, 155, 0.17)';

export const axisTitle = ({ label, unit }: Axis): string => (unit ? `${label} (${unit})` : label);

function timeTicks(times: number[], stepS: number): string[] {
  const stepDays = stepS / SECONDS_PER_DAY;
  if (stepDays >= 1) return times.map((time) => isoOf(time).slice(0, stepDays >= 365 ? 4 : stepDays >= 28 ? 7 : 10));
  return times.map(isoOf).map((iso, i, all) => {
    const clock = iso.slice(11, stepS < 60 ? 19 : 16);
    return day(iso) === day(all[i - 1]) ? clock : `${clock}\n${day(iso)}`;
  });
}

function tickLabels(axis: Axis, values: (number | null)[], step: number): string[] {
  if (axis.scale === 'time') return timeTicks(values as number[], step);
  if (axis.scale === 'log') return values.map((value) => (value === null ? '' : significant(value, 1)));
  const decimals = String(Number(step.toPrecision(2)).toFixed(12))
    .replace(/0+$/, '')
    .split('.')[1].length;
  return values.map((value) => fixed(value, decimals));
}

/** Powers of ten, and as many of the ticks between as there is room for. */
function labelledLogTicks(values: number[]): (number | null)[] {
  const digits = values.length > 30 ? '1' : values.length > 6 ? '125' : '123456789';
  return values.map((value) => (digits.includes(value.toExponential(0)[0]) ? value : null));
}

function tickSpacePx(side: 'x' | 'y', axis: Axis, span: number): number {
  if (side === 'y') return 30;
  const showsYears = axis.scale === 'time' && span > 5 * DAYS_PER_YEAR * SECONDS_PER_DAY;
  return showsYears && innerWidth < NARROW_PX ? 40 : 76;
}

export function uplotAxis(side: 'x' | 'y', axis: Axis, textColour: () => string): uPlot.Axis {
  const widest = (labels: string[] | null): number => Math.max(5, ...(labels ?? []).map(({ length }) => length));
  return {
    scale: side,
    label: axisTitle(axis),
    labelFont: FONT,
    labelSize: 16,
    font: FONT,
    stroke: textColour,
    gap: 3,
    grid: { stroke: GRID_COLOUR, width: 1 },
    ticks: { stroke: GRID_COLOUR, width: 1, size: 4 },
    values: (_plot, values, _index, _space, step) => tickLabels(axis, values, step),
    space: (_plot, _index, min, max) => tickSpacePx(side, axis, max - min),
    ...(axis.scale === 'log' && { filter: (_plot, values) => labelledLogTicks(values) }),
    size: side === 'y' ? (_plot, labels) => 14 + DIGIT_WIDTH_PX * widest(labels) : axis.scale === 'time' ? 36 : 24,
  };
}

/** The chart sets the ranges itself. */
export const uplotScale = ({ scale }: Axis): uPlot.Scale => ({
  time: scale === 'time',
  distr: scale === 'log' ? 3 : 1,
  auto: false,
  range: (_plot, min, max) => [min ?? 1, max ?? 10],
});

export const inUtc = (timeS: number): Date => uPlot.tzDate(new Date(timeS * 1000), 'Etc/UTC');
