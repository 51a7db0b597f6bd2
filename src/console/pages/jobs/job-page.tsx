import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { link } from '../../address.js';
import { ApiError, graphql, post } from '../../api/client.js';
import { useCaller, useEvents, useLoad } from '../../api/hooks.js';
import type { Job, Session } from '../../api/types.js';
import { ActionButton } from '../../components/action-button.js';
import { Card } from '../../components/card.js';
import { Facts } from '../../components/facts.js';
import { JsonView } from '../../components/json-view.js';
import { Loaded } from '../../components/loaded.js';
import { Page } from '../../components/page.js';
import { Problem } from '../../components/problem.js';
import { mayChange } from '../../components/publish-button.js';
import { Reconnecting } from '../../components/reconnecting.js';
import { fixed, inWords, second } from '../../format.js';
import { redirect, useAddress } from '../../state/router.js';
import { SolutionTable } from '../archive/solution-table.js';
import { isUnfinished, JobStatus, resultOf, runTime } from './job-facts.js';
import { JobTable } from './job-table.js';

type Named = Pick<Session, 'id' | 'name'> | null;

/** Null if the job has no session, or a private one. */
function useSessionOf({ id }: Job): Named | undefined {
  const query = 'query ($id: ID!) { job(id: $id) { session { id name } } }';
  return useLoad(id, (signal) => graphql<{ job: { session: Named } }>(query, { id }, signal)).data?.job.session;
}

function Progress({ job: { status, stage, progress, children } }: { job: Job }): VNode {
  const doing = status === 'accepted' ? 'Waiting for a worker' : inWords(stage ?? 'running');
  return (
    <div>
      <progress class="wide" value={progress} aria-label="Progress" />
      <p role="status">
        {children ? `${children.finished} of ${children.total} finished` : doing} · {fixed(100 * progress)} %
      </p>
    </div>
  );
}

function JobView({ job, connected }: { job: Job; connected: boolean }): VNode {
  const { onward } = useAddress().query;
  const caller = useCaller().data;
  const result = resultOf(job);
  const session = useSessionOf(job);
  useEffect(() => {
    if (onward && result) redirect(result.href);
  }, [result?.href]);
  const cancel = isUnfinished(job) && mayChange(caller, job) && (
    <ActionButton act={() => post(`/v1/jobs/${job.id}/cancel`)}>Cancel the job</ActionButton>
  );
  const facts = {
    Result: result && <a href={result.href}>Open the {result.noun}</a>,
    Session: session && <a href={link(`/sessions/${session.id}`)}>{session.name}</a>,
    Submitted: `${second(job.createdAt)} UTC`,
    'Run time': job.finishedAt && runTime(job),
    Id: <code>{job.id}</code>,
  };
  return (
    <Page title={`${inWords(job.type)} job`} badges={<JobStatus job={job} />} actions={cancel}>
      <Reconnecting connected={connected} />
      <Problem error={job.error && new ApiError(job.error)} />
      <Card>
        {isUnfinished(job) && <Progress job={job} />}
        <Facts facts={facts} />
        <JsonView title="Request" value={job.request} />
        {job.result && <JsonView title="Result" value={job.result} />}
      </Card>
      {Array.isArray(job.result?.solutionIds) && (
        <Card title="Its solutions">
          <SolutionTable query={{ jobId: job.id }} />
        </Card>
      )}
      {job.children && (
        <Card title="Its jobs">
          <JobTable query={{ parentId: job.id }} />
        </Card>
      )}
    </Page>
  );
}

export function JobPage({ id }: { id: string }): VNode {
  const feed = useEvents<Job>(`/v1/jobs/${id}/events`, (job) => !isUnfinished(job));
  return (
    <Loaded from={feed}>
      {({ events, connected }) =>
        events.length > 0 ? (
          <JobView job={events.at(-1)!} connected={connected} />
        ) : (
          <Reconnecting connected={connected} />
        )
      }
    </Loaded>
  );
}
