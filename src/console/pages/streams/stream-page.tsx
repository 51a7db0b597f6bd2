import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { type Feed, useEvents, useGet } from '../../api/hooks.js';
import type { LiveEstimate, Stream, StreamEvent } from '../../api/types.js';
import { Marks } from '../../components/badges.js';
import { Card } from '../../components/card.js';
import { Empty } from '../../components/empty.js';
import { EopTable } from '../../components/eop-table.js';
import { Figures } from '../../components/figures.js';
import { Loaded } from '../../components/loaded.js';
import { Page } from '../../components/page.js';
import { PublishButton } from '../../components/publish-button.js';
import { Reconnecting } from '../../components/reconnecting.js';
import { stationColumn } from '../../components/station.js';
import { type Column, numberColumn, Table } from '../../components/table.js';
import { Warnings } from '../../components/warnings.js';
import { day, fixed, inWords, second } from '../../format.js';
import { LOCAL_COMPONENTS } from '../../quantities.js';
import { jobLink } from '../jobs/job-facts.js';
import { StreamPlots } from './stream-plots.js';
import { StreamStatus } from './stream-status.js';

type Station = LiveEstimate['stations'][number];

const STATION_COLUMNS: Column<Station>[] = [
  stationColumn(({ name }) => name),
  { title: 'Observing', value: ({ active }) => (active ? 'Yes' : 'No') },
  ...LOCAL_COMPONENTS.map(({ label, value, sigma }) =>
    numberColumn<Station>(
      `${label} (mm)`,
      (one) => one[value],
      1,
      (one) => one[sigma],
    ),
  ),
];

const EVENT_COLUMNS: Column<StreamEvent>[] = [
  { title: 'Epoch (UTC)', value: ({ epoch }) => second(epoch) },
  { title: 'Event', value: ({ kind }) => inWords(kind) },
  { title: 'What happened', kind: 'prose', cell: ({ message }) => message },
];

const LatestFigures = ({ latest }: { latest: LiveEstimate }): VNode => (
  <Figures
    figures={[
      [`Last scan, ${day(latest.epoch)}`, latest.epoch.slice(11, 19), 'UTC'],
      ['Scans', fixed(latest.scanCount)],
      ['Observations used', fixed(latest.observationsUsed), `${fixed(latest.observationsRejected)} rejected`],
      ['χ² per degree of freedom', fixed(latest.chi2PerDof, 2)],
      ['Filter', latest.converged ? 'Converged' : 'Converging'],
    ]}
  />
);

function Progress({ events, connected }: Feed<StreamEvent>): VNode {
  const estimates = events.flatMap(({ estimate }) => estimate ?? []);
  const latest = estimates.at(-1);
  // Until the filter has converged its errors are metres, which would flatten all that follows.
  const shown = latest?.converged ? estimates.filter(({ converged }) => converged) : estimates;
  const breaks = events
    .filter(({ kind }) => kind === 'clock-break')
    .map(({ station, epoch, sizePs }) => ({ station: station!, epoch: epoch!, sizePs: sizePs! }));
  return (
    <>
      <Reconnecting connected={connected} />
      {!latest && <Empty title="No scan has arrived">Estimates appear here as scans are posted.</Empty>}
      {latest && (
        <>
          <LatestFigures latest={latest} />
          <StreamPlots estimates={shown} breaks={breaks} />
          <div class="columns">
            <Card title="Positions" note="estimate minus a priori">
              <Table label="Positions" rows={latest.stations} columns={STATION_COLUMNS} />
            </Card>
            <EopTable eop={latest.eop} epoch={latest.epoch} />
          </div>
          <Card title="Events" note="newest first">
            <Table
              label="Events"
              rows={events.filter(({ kind }) => kind !== 'scan').reverse()}
              columns={EVENT_COLUMNS}
              rowsAtFirst={10}
            />
          </Card>
        </>
      )}
    </>
  );
}

function StreamView({ stream, onChange }: { stream: Stream; onChange(): void }): VNode {
  const path = `/v1/streams/${stream.id}`;
  const feed = useEvents<StreamEvent>(`${path}/events`, ({ kind }) => kind === 'closed');
  // Anything but a scan may have changed the stream's status or warnings.
  useEffect(onChange, [feed.data?.events.findLast(({ kind }) => kind !== 'scan')?.sequence]);
  const badges = (
    <>
      <StreamStatus status={stream.status} />
      <Marks {...stream} />
    </>
  );
  const actions = (
    <>
      {stream.jobId && <a href={jobLink(stream.jobId, true)}>The smoothed solution</a>}
      <PublishButton path={path} resource={stream} onChange={onChange} />
    </>
  );
  return (
    <Page title={`Stream ${stream.name}`} badges={badges} actions={actions}>
      <Warnings warnings={stream.warnings} />
      <Loaded from={feed}>{(data) => <Progress {...data} />}</Loaded>
    </Page>
  );
}

export function StreamPage({ id }: { id: string }): VNode {
  const remote = useGet<Stream>(`/v1/streams/${id}`);
  return <Loaded from={remote}>{(stream) => <StreamView stream={stream} onChange={remote.reload} />}</Loaded>;
}
