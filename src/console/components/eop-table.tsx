import type { VNode } from 'preact';
import { fixed, minute } from '../format.js';
import { EOP_QUANTITIES } from '../quantities.js';
import { Card } from './card.js';
import { type Column, Table } from './table.js';

type Quantity = (typeof EOP_QUANTITIES)[number];

export function EopTable({ eop, epoch }: { eop: Record<Quantity['value' | 'sigma'], number>; epoch: string }): VNode {
  const columns: Column<Quantity>[] = [
    { title: 'Parameter', cell: ({ label, unit }) => `${label} (${unit})` },
    { title: 'Value', kind: 'number', cell: ({ value, decimals }) => fixed(eop[value], decimals) },
    {
      title: 'Formal error',
      kind: 'number',
      cell: ({ sigma, decimals }) => (eop[sigma] ? fixed(eop[sigma], decimals) : <span class="muted">held fixed</span>),
    },
  ];
  return (
    <Card title="Earth orientation" note={`at ${minute(epoch)} UTC`}>
      <Table label="Earth orientation" rows={[...EOP_QUANTITIES]} columns={columns} />
    </Card>
  );
}
