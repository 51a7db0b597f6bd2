import type { VNode } from 'preact';
import type { BaselineRepeatability, PositionRepeatability, SideBySide } from '../../api/types.js';
import { Card } from '../../components/card.js';
import { type Baseline, baselineColumn, baselineName, stationColumn } from '../../components/station.js';
import { type Column, numberColumn, Table } from '../../components/table.js';
import { inWords } from '../../format.js';
import { QUANTITY_NAMES } from '../../quantities.js';
import type { Side } from './repeatability-sides.js';

type BaselineRow = BaselineRepeatability['baselines'][number];
type StationRow = PositionRepeatability['stations'][number];

interface Props {
  sides: Side[];
  names: string[];
}

const titled = (title: string, names: string[], side: number): string =>
  `${title}${names.length > 1 ? `, ${names[side]}` : ''} (mm)`;

export function BaselineScatter({ sides, names, hrefOf }: Props & { hrefOf(baseline: Baseline): string }): VNode {
  const wrmsColumns = sides.map(({ baselineRepeatability: { baselines } }, side) => {
    const wrmsMm = new Map(baselines.map((one) => [baselineName(one), one.wrmsMm]));
    return numberColumn<BaselineRow>(titled('WRMS', names, side), (one) => wrmsMm.get(baselineName(one)), 1);
  });
  const columns: Column<BaselineRow>[] = [
    baselineColumn(hrefOf),
    numberColumn('Length (km)', ({ lengthM }) => lengthM / 1000),
    numberColumn('Sessions', ({ sessions }) => sessions),
    ...wrmsColumns,
  ];
  return (
    <Card title="Baselines">
      <Table label="Baselines" rows={sides[0].baselineRepeatability.baselines} columns={columns} rowsAtFirst={15} />
    </Card>
  );
}

export function StationScatter({ sides, names }: Props): VNode {
  const wrmsColumns = (['Up', 'East', 'North'] as const).flatMap((axis) =>
    sides.map(({ positionRepeatability: { stations } }, side) => {
      const wrmsMm = new Map(stations.map((one) => [one.station, one[`wrms${axis}Mm`]]));
      return numberColumn<StationRow>(titled(axis, names, side), ({ station }) => wrmsMm.get(station), 1);
    }),
  );
  const columns: Column<StationRow>[] = [
    stationColumn(({ station }) => station),
    numberColumn('Sessions', ({ sessions }) => sessions),
    ...wrmsColumns,
  ];
  return (
    <Card title="Stations" note="WRMS about a straight line">
      <Table label="Stations" rows={sides[0].positionRepeatability.stations} columns={columns} rowsAtFirst={15} />
    </Card>
  );
}

const EOP_NAMES: Record<string, string> = { ...QUANTITY_NAMES, lod: 'Length of day' };

const EOP_COLUMNS: Column<SideBySide['eop'][number]>[] = [
  { title: 'Parameter', cell: ({ quantity, unit }) => `${EOP_NAMES[quantity] ?? inWords(quantity)} (${unit})` },
  numberColumn('Sessions', ({ count }) => count),
  numberColumn('Bias', ({ bias }) => bias, 4),
  numberColumn('Standard deviation', ({ standardDeviation }) => standardDeviation, 4),
];

export const EopDifferences = ({ eop, names }: Pick<SideBySide, 'eop'> & Pick<Props, 'names'>): VNode => (
  <Card title="Earth orientation" note={names.join(' minus ')}>
    <Table label="Differences in Earth orientation" rows={eop} columns={EOP_COLUMNS} />
  </Card>
);
