import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { post } from '../../api/client.js';
import { useAction, useCaller, useGet } from '../../api/hooks.js';
import type { Job, Session } from '../../api/types.js';
import { DownloadButton } from '../../components/action-button.js';
import { Marks } from '../../components/badges.js';
import { Card } from '../../components/card.js';
import { Form } from '../../components/fields.js';
import { Figures } from '../../components/figures.js';
import { Loaded } from '../../components/loaded.js';
import { mayWrite, NeedsKey } from '../../components/needs-key.js';
import { Page } from '../../components/page.js';
import { Problem } from '../../components/problem.js';
import { PublishButton } from '../../components/publish-button.js';
import { Station } from '../../components/station.js';
import { Warnings } from '../../components/warnings.js';
import { describeSession, fileSize, fixed } from '../../format.js';
import { go } from '../../state/router.js';
import { jobLink } from '../jobs/job-facts.js';
import { SettingsFields } from '../solve/settings-fields.js';
import { jobFields, NO_SETTINGS, solveRequest } from '../solve/solve-settings.js';
import { SolutionTable } from './solution-table.js';

function SolveAgain({ sessionId }: { sessionId: string }): VNode {
  const [settings, setSettings] = useState(NO_SETTINGS);
  const allowed = mayWrite(useCaller().data);
  const solve = useAction(async () => {
    const job = await post<Job>('/v1/jobs', solveRequest([sessionId], jobFields(settings)));
    go(jobLink(job.id, true));
  });
  return (
    <Card title="Solve it">
      <NeedsKey purpose="Solving" />
      <Form onSubmit={solve.run}>
        <SettingsFields settings={settings} onChange={setSettings} />
        <Problem error={solve.error} />
        <div>
          <button class="primary" disabled={!allowed} aria-busy={solve.busy}>
            Solve
          </button>
        </div>
      </Form>
    </Card>
  );
}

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
      <SolveAgain sessionId={session.id} />
    </Page>
  );
}

export function SessionPage({ id }: { id: string }): VNode {
  const remote = useGet<Session>(`/v1/sessions/${id}`);
  return <Loaded from={remote}>{(session) => <SessionView session={session} onChange={remote.reload} />}</Loaded>;
}
