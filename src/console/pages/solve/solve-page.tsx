import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { post } from '../../api/client.js';
import { useAction, useCaller } from '../../api/hooks.js';
import type { Job } from '../../api/types.js';
import { Card } from '../../components/card.js';
import { DropZone } from '../../components/drop-zone.js';
import { Form } from '../../components/fields.js';
import { mayWrite, NeedsKey } from '../../components/needs-key.js';
import { Page } from '../../components/page.js';
import { Problem } from '../../components/problem.js';
import { UploadList, useUploads } from '../../components/uploads.js';
import { go } from '../../state/router.js';
import { SolutionTable } from '../archive/solution-table.js';
import { jobLink } from '../jobs/job-facts.js';
import { SettingsFields } from './settings-fields.js';
import { jobFields, NO_SETTINGS, solveRequest } from './solve-settings.js';

function SolveForm(): VNode {
  const uploads = useUploads('/v1/sessions');
  const [settings, setSettings] = useState(NO_SETTINGS);
  const [partJob, setPartJob] = useState<Job>();
  const allowed = mayWrite(useCaller().data);
  const solve = useAction(async () => {
    const fields = jobFields(settings);
    const outcomes = await uploads.sendAll();
    const stored = outcomes.filter(({ id }) => id);
    if (stored.length === 0) return;
    const job = await post<Job>('/v1/jobs', solveRequest([...new Set(stored.map(({ id }) => id!))], fields));
    if (stored.length === outcomes.length) return go(jobLink(job.id, true));
    // The refused files stay in view, with their causes.
    for (const { file } of stored) uploads.remove(file);
    setPartJob(job);
  });
  const { length } = uploads.entries;
  return (
    <Form onSubmit={solve.run}>
      <DropZone onFiles={uploads.add}>
        <strong>Drop session files here, or choose them</strong>
        <span class="muted">vgosDB archives or NGS cards, packed or not</span>
      </DropZone>
      <UploadList uploads={uploads} busy={solve.busy} />
      {partJob && (
        <p class="notice" role="status">
          The files that could be read are being solved. <a href={jobLink(partJob.id, true)}>Watch the job</a>
        </p>
      )}
      <SettingsFields settings={settings} onChange={setSettings} />
      <Problem error={solve.error} />
      <div>
        <button class="primary" disabled={length === 0 || !allowed} aria-busy={solve.busy}>
          {length > 1 ? `Solve ${length} sessions` : 'Solve'}
        </button>
      </div>
    </Form>
  );
}

export const SolvePage = (): VNode => (
  <Page
    title="Solve a session"
    lead="Kalvi edits it, estimates positions, Earth orientation, troposphere and clocks, and shows what it did."
  >
    <NeedsKey purpose="Solving" />
    <Card>
      <SolveForm />
    </Card>
    <Card title="Latest solutions">
      <SolutionTable query={{ limit: 5 }} />
    </Card>
  </Page>
);
