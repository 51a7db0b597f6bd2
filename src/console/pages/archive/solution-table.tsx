import type { VNode } from 'preact';
import { link, type Query } from '../../address.js';
import { useSeriesNames } from '../../api/solution-series.js';
import type { SolutionSummary } from '../../api/types.js';
import { Badge, Marks } from '../../components/badges.js';
import { Empty } from '../../components/empty.js';
import { PagedTable } from '../../components/paged-table.js';
import { type Column, minor, numberColumn } from '../../components/table.js';
import { ESTIMATOR_NAMES, minute } from '../../format.js';

export const methodOf = ({ estimator, mode }: Pick<SolutionSummary, 'estimator' | 'mode'>): string =>
  ESTIMATOR_NAMES[estimator] + (mode === 'real-time' ? ', real time' : '');

export function SolutionTable({ query }: { query: Query }): VNode {
  const seriesNames = useSeriesNames();
  const columns: Column<SolutionSummary>[] = [
    {
      title: 'Session',
      value: ({ session }) => session.name,
      cell: ({ id, session }) => <a href={link(`/solutions/${id}`)}>{session.name}</a>,
    },
    { title: 'Code', minor: true, value: ({ session }) => session.code },
    { title: 'Start (UTC)', minor: true, value: ({ session }) => minute(session.start) },
    { title: 'Method', minor: true, value: methodOf },
    { title: 'Series', minor: true, value: ({ solutionSeriesId = '' }) => seriesNames[solutionSeriesId] },
    minor(numberColumn('Stations', ({ stationNames }) => stationNames.length)),
    minor(numberColumn('Observations used', ({ statistics }) => statistics.observationsUsed)),
    numberColumn('WRMS (ps)', ({ statistics }) => statistics.wrmsPs, 1),
    {
      title: 'Warnings',
      minor: true,
      kind: 'number',
      value: ({ warningCount }) => warningCount,
      cell: ({ warningCount }) => warningCount > 0 && <Badge tone="warn">{warningCount}</Badge>,
    },
    { title: 'State', cell: ({ session, published }) => <Marks simulated={session.simulated} published={published} /> },
  ];
  const empty = <Empty title="No solutions" perhapsPrivate />;
  return <PagedTable label="Solutions" from="/v1/solutions" query={query} columns={columns} empty={empty} />;
}
