import type { VNode } from 'preact';
import { link } from '../../address.js';
import type { Frame } from '../../api/types.js';
import { Card } from '../../components/card.js';
import { stationColumn } from '../../components/station.js';
import { type Column, numberColumn, Table } from '../../components/table.js';
import { day, inWords, minute } from '../../format.js';
import { LOCAL_COMPONENTS } from '../../quantities.js';

type Station = Frame['stations'][number];
type Segment = Station['segments'][number];
type Break = Frame['breaks'][number] & { proposed?: boolean };

const SEGMENT_COLUMNS: Column<Segment>[] = [
  { title: 'From', value: ({ first }) => day(first) },
  { title: 'To', value: ({ last }) => day(last) },
  numberColumn('Sessions', ({ sessions }) => sessions),
  ...(['x', 'y', 'z'] as const).map((axis) =>
    numberColumn<Segment>(
      `Velocity ${axis.toUpperCase()} (mm/year)`,
      (segment) => 1000 * segment[`v${axis}MPerYear`],
      1,
      (segment) => 1000 * segment[`sigmaV${axis}MPerYear`],
    ),
  ),
  { title: 'Velocity', value: ({ velocityEstimated }) => (velocityEstimated ? 'Estimated' : 'A priori') },
];

export const SegmentTable = ({ station }: { station: Station }): VNode => (
  <Card title={`Segments of ${station.name}`} note={station.inDatum ? 'a datum station' : undefined}>
    <Table label="Segments" rows={station.segments} columns={SEGMENT_COLUMNS} />
  </Card>
);

const ORIGINS = {
  options: 'The options',
  product: 'An a priori product',
  neighbour: 'A neighbour',
  detected: 'The data',
};

export function BreakTable({ frameId, breaks }: { frameId: string; breaks: Break[] }): VNode {
  const columns: Column<Break>[] = [
    stationColumn(
      ({ station }) => station,
      ({ station }) => link(`/frames/${frameId}`, { station }),
    ),
    { title: 'Epoch (UTC)', value: ({ epoch }) => minute(epoch) },
    { title: 'Kind', value: ({ kind, proposed }) => (proposed ? 'Proposed, not modelled' : inWords(kind)) },
    { title: 'Known from', value: ({ origin }) => ORIGINS[origin] },
    ...LOCAL_COMPONENTS.map(({ label, value }) => numberColumn<Break>(`${label} (mm)`, (one) => one[value], 1)),
  ];
  return (
    <Card title="Breaks of all stations">
      <Table label="Breaks" rows={breaks} columns={columns} rowsAtFirst={15} />
    </Card>
  );
}
