import type { VNode } from 'preact';
import type { Query } from '../../address.js';
import { graphql } from '../../api/client.js';
import type { Job, Page } from '../../api/types.js';
import { Empty } from '../../components/empty.js';
import { PagedTable } from '../../components/paged-table.js';
import type { Column } from '../../components/table.js';
import { inWords, second } from '../../format.js';
import { isUnfinished, jobLink, JobStatus, resultOf, runTime } from './job-facts.js';

type Row = Job & { session?: { name: string } | null };

// GraphQL gives each job's session in the same request.
const JOBS = `query ($status: [String!], $parentId: ID, $topLevel: Boolean, $limit: Int, $cursor: String) {
  jobs(status: $status, parentId: $parentId, topLevel: $topLevel, limit: $limit, cursor: $cursor) {
    nextCursor
    items {
      id type status progress createdAt startedAt finishedAt solutionId frameId sessionId
      error { detail } children { total finished failed } session { name }
    }
  }
}`;

const readJobs = async (query: Query, signal: AbortSignal): Promise<Page<Row>> =>
  (await graphql<{ jobs: Page<Row> }>(JOBS, query, signal)).jobs;

function Outcome({ job }: { job: Job }): VNode {
  const result = resultOf(job);
  if (result) return <a href={result.href}>Open the {result.noun}</a>;
  if (isUnfinished(job)) return <progress value={job.progress} aria-label="Progress" />;
  const { total = 0, failed = 0 } = job.children ?? {};
  return <>{job.error?.detail ?? (total > 0 && `${total - failed} of ${total} succeeded`)}</>;
}

const COLUMNS: Column<Row>[] = [
  { title: 'Job', value: ({ type }) => type, cell: ({ id, type }) => <a href={jobLink(id)}>{inWords(type)}</a> },
  { title: 'Session', value: ({ session }) => session?.name },
  { title: 'Status', value: ({ status }) => status, cell: (job) => <JobStatus job={job} /> },
  { title: 'Submitted (UTC)', minor: true, value: ({ createdAt }) => second(createdAt) },
  { title: 'Run time', minor: true, kind: 'number', cell: runTime },
  { title: 'Outcome', minor: true, kind: 'prose', cell: (job) => <Outcome job={job} /> },
];

export const JobTable = ({ query }: { query: Query }): VNode => (
  <PagedTable
    label="Jobs"
    from={readJobs}
    query={query}
    columns={COLUMNS}
    isChanging={isUnfinished}
    empty={<Empty title="No jobs" perhapsPrivate />}
  />
);
