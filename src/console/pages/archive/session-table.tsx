import type { VNode } from 'preact';
import { link, type Query } from '../../address.js';
import type { Session } from '../../api/types.js';
import { Marks } from '../../components/badges.js';
import { Empty } from '../../components/empty.js';
import { PagedTable } from '../../components/paged-table.js';
import { type Column, minor, numberColumn } from '../../components/table.js';
import { minute, SESSION_TYPE_NAMES } from '../../format.js';

const COLUMNS: Column<Session>[] = [
  { title: 'Session', value: ({ name }) => name, cell: ({ id, name }) => <a href={link(`/sessions/${id}`)}>{name}</a> },
  { title: 'Code', minor: true, value: ({ code }) => code },
  { title: 'Start (UTC)', minor: true, value: ({ start }) => minute(start) },
  { title: 'Type', minor: true, value: ({ type }) => SESSION_TYPE_NAMES[type] },
  minor(numberColumn('Stations', ({ stations }) => stations.length)),
  minor(numberColumn('Scans', ({ scanCount }) => scanCount)),
  numberColumn('Observations', ({ observationCount }) => observationCount),
  { title: 'File', minor: true, value: ({ fileName }) => fileName },
  { title: 'State', cell: (session) => <Marks {...session} /> },
];

export const SessionTable = ({ query }: { query: Query }): VNode => (
  <PagedTable
    label="Sessions"
    from="/v1/sessions"
    query={query}
    columns={COLUMNS}
    empty={<Empty title="No sessions" perhapsPrivate />}
  />
);
