import type { VNode } from 'preact';
import { link } from '../../address.js';
import type { Job } from '../../api/types.js';
import { Badge, type Tone } from '../../components/badges.js';
import { duration, MISSING, timeOf } from '../../format.js';

/** With `onward`, the job's page goes on to the result as soon as there is one. */
export const jobLink = (id: string, onward = false): string => link(`/jobs/${id}`, { onward: onward || undefined });

export const isUnfinished = ({ status }: Job): boolean => status === 'accepted' || status === 'running';

export const runTime = ({ startedAt, finishedAt }: Job): string =>
  startedAt && finishedAt ? duration(timeOf(finishedAt) - timeOf(startedAt)) : MISSING;

/** What the job has made, if the console has a page for it. */
export function resultOf({
  type,
  status,
  solutionId,
  frameId,
  sessionId,
}: Job): { noun: string; href: string } | undefined {
  if (status !== 'successful') return undefined;
  if (solutionId) return { noun: 'solution', href: link(`/solutions/${solutionId}`) };
  if (frameId) return { noun: 'frame', href: link(`/frames/${frameId}`) };
  // Other jobs name the session that they read.
  return type === 'simulate' ? { noun: 'session', href: link(`/sessions/${sessionId}`) } : undefined;
}

export const STATUS_NAMES: Record<Job['status'], string> = {
  accepted: 'Waiting',
  running: 'Running',
  successful: 'Successful',
  failed: 'Failed',
  dismissed: 'Cancelled',
};

const TONES: Partial<Record<Job['status'], Tone>> = { running: 'busy', successful: 'good', failed: 'bad' };

export const JobStatus = ({ job }: { job: Job }): VNode => (
  <Badge tone={TONES[job.status]}>{STATUS_NAMES[job.status]}</Badge>
);
