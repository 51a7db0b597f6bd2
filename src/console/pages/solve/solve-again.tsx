import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { post } from '../../api/client.js';
import { useAction, useCaller } from '../../api/hooks.js';
import type { Job } from '../../api/types.js';
import { Form } from '../../components/fields.js';
import { mayWrite, NeedsKey } from '../../components/needs-key.js';
import { Problem } from '../../components/problem.js';
import { go } from '../../state/router.js';
import { jobLink } from '../jobs/job-facts.js';
import { SettingsFields } from './settings-fields.js';
import { jobFields, NO_SETTINGS, solveRequest } from './solve-settings.js';

/** The form for a session that is stored already, perhaps with options to start from. */
export function SolveAgain({ sessionId, options }: { sessionId: string; options?: object }): VNode {
  const [settings, setSettings] = useState({
    ...NO_SETTINGS,
    optionsText: options ? JSON.stringify(options, null, 2) : '',
  });
  const allowed = mayWrite(useCaller().data);
  const solve = useAction(async () => {
    const job = await post<Job>('/v1/jobs', solveRequest([sessionId], jobFields(settings)));
    go(jobLink(job.id, true));
  });
  return (
    <div class="stack">
      <NeedsKey purpose="Solving" />
      <Form onSubmit={solve.run}>
        <SettingsFields settings={settings} showsOptions={Boolean(options)} onChange={setSettings} />
        <Problem error={solve.error} />
        <div>
          <button class="primary" disabled={!allowed} aria-busy={solve.busy}>
            Solve
          </button>
        </div>
      </Form>
    </div>
  );
}
