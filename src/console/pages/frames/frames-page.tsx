import type { VNode } from 'preact';
import { link } from '../../address.js';
import type { FrameSummary } from '../../api/types.js';
import { Marks } from '../../components/badges.js';
import { Card } from '../../components/card.js';
import { Empty } from '../../components/empty.js';
import { QueryCheckbox } from '../../components/fields.js';
import { Page } from '../../components/page.js';
import { PagedTable } from '../../components/paged-table.js';
import { type Column, minor, numberColumn } from '../../components/table.js';
import { day, FRAME_METHOD_NAMES } from '../../format.js';
import { useAddress } from '../../state/router.js';

const COLUMNS: Column<FrameSummary>[] = [
  { title: 'Frame', value: ({ name }) => name, cell: ({ id, name }) => <a href={link(`/frames/${id}`)}>{name}</a> },
  minor(numberColumn('Version', ({ version }) => version)),
  { title: 'Method', minor: true, value: ({ method }) => FRAME_METHOD_NAMES[method] },
  { title: 'From', minor: true, value: ({ start }) => day(start) },
  { title: 'To', minor: true, value: ({ end }) => day(end) },
  minor(numberColumn('Stations', ({ stationNames }) => stationNames.length)),
  minor(numberColumn('Sessions', ({ sessions }) => sessions)),
  { title: 'State', cell: (frame) => <Marks {...frame} /> },
];

export function FramesPage(): VNode {
  const latestOnly = !useAddress().query.allVersions;
  const empty = (
    <Empty title="No frames" perhapsPrivate>
      A job of type <code>frame</code> or <code>stack</code> makes one from the archive.
    </Empty>
  );
  return (
    <Page title="Reference frames" actions={<QueryCheckbox name="allVersions" label="Earlier versions too" />}>
      <Card>
        <PagedTable label="Frames" from="/v1/frames" query={{ latestOnly }} columns={COLUMNS} empty={empty} />
      </Card>
    </Page>
  );
}
