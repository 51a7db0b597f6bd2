import type { VNode } from 'preact';
import type { Solution } from '../../api/types.js';
import { Card } from '../../components/card.js';
import { Meter } from '../../components/meter.js';
import { stationColumn } from '../../components/station.js';
import { type Column, numberColumn, Table } from '../../components/table.js';
import { stationColour } from '../../plot/colours.js';
import { tabLink } from './tab-props.js';

export function StationFit({ solution }: { solution: Solution }): VNode {
  const worstPs = Math.max(...solution.stations.map(({ wrmsPs }) => wrmsPs));
  const columns: Column<Solution['stations'][number]>[] = [
    stationColumn(
      ({ name }) => name,
      ({ name }) => tabLink(solution, 'residuals', { station: name }),
    ),
    numberColumn('Used', ({ observationsUsed }) => observationsUsed),
    numberColumn('WRMS (ps)', ({ wrmsPs }) => wrmsPs, 1),
    { title: '', cell: ({ name, wrmsPs }) => <Meter to={wrmsPs / worstPs} colour={stationColour(name)} /> },
  ];
  return (
    <Card title="Residuals by station">
      <Table label="Residuals by station" rows={solution.stations} columns={columns} />
    </Card>
  );
}
