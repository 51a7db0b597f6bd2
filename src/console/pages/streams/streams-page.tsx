import type { VNode } from 'preact';
import { link } from '../../address.js';
import type { Stream } from '../../api/types.js';
import { Marks } from '../../components/badges.js';
import { Card } from '../../components/card.js';
import { Empty } from '../../components/empty.js';
import { Page } from '../../components/page.js';
import { PagedTable } from '../../components/paged-table.js';
import { type Column, minor, numberColumn } from '../../components/table.js';
import { minute } from '../../format.js';
import { StreamStatus } from './stream-status.js';

const COLUMNS: Column<Stream>[] = [
  { title: 'Stream', value: ({ name }) => name, cell: ({ id, name }) => <a href={link(`/streams/${id}`)}>{name}</a> },
  { title: 'Status', value: ({ status }) => status, cell: ({ status }) => <StreamStatus status={status} /> },
  { title: 'First scan (UTC)', minor: true, value: ({ start }) => minute(start) },
  { title: 'Last scan (UTC)', minor: true, value: ({ end }) => minute(end) },
  minor(numberColumn('Stations', ({ stationNames }) => stationNames.length)),
  numberColumn('Scans', ({ scanCount }) => scanCount),
  minor(numberColumn('Observations', ({ observationCount }) => observationCount)),
  { title: 'State', cell: (stream) => <Marks {...stream} /> },
];

export function StreamsPage(): VNode {
  const empty = (
    <Empty title="No streams" perhapsPrivate>
      <code>kalvi stream FILE --speed 60</code> replays a session as one.
    </Empty>
  );
  return (
    <Page title="Streams" lead="Sessions that are filtered scan by scan, while they are observed.">
      <Card>
        <PagedTable
          label="Streams"
          from="/v1/streams"
          columns={COLUMNS}
          empty={empty}
          isChanging={({ status }) => status === 'open'}
        />
      </Card>
    </Page>
  );
}
