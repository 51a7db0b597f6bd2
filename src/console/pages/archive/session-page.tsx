import type { VNode } from 'preact';
import { useGet } from '../../api/hooks.js';
import type { Session } from '../../api/types.js';
import { DownloadButton } from '../../components/action-button.js';
import { Marks } from '../../components/badges.js';
import { Card } from '../../components/card.js';
import { Figures } from '../../components/figures.js';
import { Loaded } from '../../components/loaded.js';
import { Page } from '../../components/page.js';
import { PublishButton } from '../../components/publish-button.js';
import { Station } from '../../components/station.js';
import { Warnings } from '../../components/warnings.js';
import { describeSession, fileSize, fixed } from '../../format.js';
import { SolveAgain } from '../solve/solve-again.js';
import { SolutionTable } from './solution-table.js';

function SessionView({ session, onChange }: { session: Session; onChange(): void }): VNode {
  const path = `/v1/sessions/${session.id}`;
  const actions = (
    <>
      <DownloadButton path={`${path}/file`}>
        {session.fileName} ({fileSize(session.sizeBytes)})
      </DownloadButton>
      <PublishButton path={path} resource={session} onChange={onChange} />
    </>
  );
  return (
    <Page
      title={`Session ${session.name}`}
      badges={<Marks {...session} />}
      lead={describeSession(session)}
      actions={actions}
    >
      <Warnings warnings={session.warnings} />
      <Figures
        figures={[
          ['Stations', session.stations.length],
          ['Sources', fixed(session.sourceCount)],
          ['Scans', fixed(session.scanCount)],
          ['Observations', fixed(session.observationCount)],
        ]}
      />
      <p class="row">
        {session.stations.map((name) => (
          <Station key={name} name={name} />
        ))}
      </p>
      <Card title="Its solutions">
        <SolutionTable query={{ sessionId: session.id }} />
      </Card>
      <Card title="Solve it">
        <SolveAgain sessionId={session.id} />
      </Card>
    </Page>
  );
}

export function SessionPage({ id }: { id: string }): VNode {
  const remote = useGet<Session>(`/v1/sessions/${id}`);
  return <Loaded from={remote}>{(session) => <SessionView session={session} onChange={remote.reload} />}</Loaded>;
}
