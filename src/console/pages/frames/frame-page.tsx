import type { VNode } from 'preact';
import { useGet } from '../../api/hooks.js';
import type { Frame } from '../../api/types.js';
import { DownloadButton } from '../../components/action-button.js';
import { Marks } from '../../components/badges.js';
import { QuerySelect } from '../../components/fields.js';
import { Loaded } from '../../components/loaded.js';
import { Page } from '../../components/page.js';
import { PublishButton } from '../../components/publish-button.js';
import { Warnings } from '../../components/warnings.js';
import { counted, day, FRAME_METHOD_NAMES } from '../../format.js';
import { useAddress } from '../../state/router.js';
import { BreakTable, SegmentTable } from './frame-tables.js';
import { StationMotion, VIEWS } from './station-motion.js';

const FILES = { sinex: 'SINEX', ssc: 'SSC', 'frame.json': 'JSON' };

function FrameView({ frame, onChange }: { frame: Frame; onChange(): void }): VNode {
  const { query } = useAddress();
  const path = `/v1/frames/${frame.id}`;
  const named = (name?: string): Frame['stations'][number] | undefined =>
    frame.stations.find((one) => one.name === name);
  const shaken = frame.breaks.find(({ kind }) => kind === 'earthquake')?.station;
  const station = named(query.station) ?? named(shaken) ?? frame.stations[0];
  const breaks = [...frame.breaks, ...(frame.proposedBreaks ?? []).map((one) => ({ ...one, proposed: true }))];
  const lead = [
    `Version ${frame.version}`,
    FRAME_METHOD_NAMES[frame.method],
    counted(frame.stations.length, 'station'),
    `${counted(frame.sessions, 'session')} from ${day(frame.start)} to ${day(frame.end)}`,
  ];
  const actions = (
    <>
      {Object.entries(FILES).map(([file, label]) => (
        <DownloadButton key={file} path={`${path}/${file}`}>
          {label}
        </DownloadButton>
      ))}
      <PublishButton path={path} resource={frame} onChange={onChange} />
    </>
  );
  return (
    <Page title={frame.name} badges={<Marks {...frame} />} lead={lead.join(' · ')} actions={actions}>
      <Warnings warnings={frame.warnings} />
      <div class="controls">
        <QuerySelect name="station" label="Station" value={station.name} choices={frame.stationNames.toSorted()} />
        {frame.method === 'kalman' && <QuerySelect name="view" label="Show" none="Positions" choices={VIEWS} />}
      </div>
      <StationMotion key={station.name} frame={frame} station={station} view={query.view} />
      <SegmentTable station={station} />
      {breaks.length > 0 && <BreakTable frameId={frame.id} breaks={breaks} />}
    </Page>
  );
}

export function FramePage({ id }: { id: string }): VNode {
  const remote = useGet<Frame>(`/v1/frames/${id}`);
  return <Loaded from={remote}>{(frame) => <FrameView frame={frame} onChange={remote.reload} />}</Loaded>;
}
