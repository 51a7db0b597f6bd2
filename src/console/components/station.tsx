import type { VNode } from 'preact';
import { stationColour } from '../plot/colours.js';
import type { Column } from './table.js';

export const Station = ({ name, href }: { name: string; href?: string }): VNode => (
  <span class="station">
    <span class="swatch points" style={{ color: stationColour(name) }} />
    {href ? <a href={href}>{name}</a> : name}
  </span>
);

export function stationColumn<Row>(nameOf: (row: Row) => string, hrefOf?: (row: Row) => string): Column<Row> {
  return { title: 'Station', value: nameOf, cell: (row) => <Station name={nameOf(row)} href={hrefOf?.(row)} /> };
}

export interface Baseline {
  station1: string;
  station2: string;
}

export const baselineName = ({ station1, station2 }: Baseline): string => `${station1} – ${station2}`;

export function baselineColumn<Row extends Baseline>(hrefOf: (row: Row) => string): Column<Row> {
  return { title: 'Baseline', value: baselineName, cell: (row) => <a href={hrefOf(row)}>{baselineName(row)}</a> };
}
