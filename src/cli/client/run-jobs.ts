import { InputError } from '../../vlbi/data/diagnostics.js';
import { printFailure, printJson, printLine, printNotice, toFailure } from '../offline/output.js';
import { progressBar } from '../offline/progress.js';
import type { ClientFlags } from './flags.js';
import { isFinished, type Job, waitForJob } from './jobs.js';
import { route, ServiceClient, ServiceError } from './service-client.js';

export interface JobsFlags extends ClientFlags {
  status?: string;
  type?: string;
  parent?: string;
  limit: number;
  wait?: boolean;
  cancel?: boolean;
}

/** A job that is missing, or cannot be cancelled, does not stop the others. */
async function jobsWithIds(client: ServiceClient, ids: string[], cancel = false): Promise<Job[]> {
  const jobs: Job[] = [];
  for (const id of ids) {
    const path = route`/v1/jobs/${id}`;
    try {
      jobs.push(await (cancel ? client.post<Job>(`${path}/cancel`) : client.get<Job>(path)));
    } catch (error) {
      if (!(error instanceof ServiceError && (error.status === 404 || error.status === 409))) throw error;
      printFailure(toFailure(error));
    }
  }
  return jobs;
}

async function waitForAll(client: ServiceClient, jobs: Job[]): Promise<Job[]> {
  const bar = progressBar();
  const done: Job[] = [];
  try {
    for (const job of jobs) {
      const onProgress = (fraction: number, stage: string): void =>
        bar.update((done.length + fraction) / jobs.length, `${done.length} of ${jobs.length} done, ${stage}`);
      done.push(isFinished(job) ? job : await waitForJob(client, job.id, onProgress));
    }
  } finally {
    bar.clear();
  }
  return done;
}

function outcomeOf({ status, progress, stage, result = {}, error }: Job): string {
  if (status === 'running') return `${Math.floor(100 * progress)} % ${stage ?? ''}`;
  const made = Object.entries(result).filter(([name]) => name.endsWith('Id'));
  return error?.detail ?? made.map(([name, id]) => `${name} ${id}`).join(', ');
}

function printJobs(jobs: Job[]): void {
  const rows = [
    ['ID', 'TYPE', 'STATUS', 'SUBMITTED', 'OUTCOME'],
    ...jobs.map((job) => [job.id, job.type, job.status, job.createdAt.replace(/\.\d+/, ''), outcomeOf(job)]),
  ];
  const widths = rows[0].map((_, column) => rows.reduce((width, row) => Math.max(width, row[column].length), 0));
  for (const row of rows)
    printLine(
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    );
}

export async function runJobs(ids: string[], flags: JobsFlags): Promise<void> {
  if (flags.cancel && ids.length === 0) throw new InputError('invalid-option', 'Give the ids of the jobs to cancel.');
  const client = new ServiceClient(flags);
  const filter = { status: flags.status, type: flags.type, parentId: flags.parent };
  const found = await (ids.length > 0
    ? jobsWithIds(client, ids, flags.cancel)
    : client.list<Job>('/v1/jobs', filter, flags.limit));
  const jobs = flags.wait ? await waitForAll(client, found) : found;
  if (flags.wait && jobs.some(({ status }) => status !== 'successful')) process.exitCode = 1;
  if (flags.json) printJson({ jobs });
  else if (jobs.length > 0) printJobs(jobs);
  else if (ids.length === 0) printNotice(`No jobs.${client.hasKey ? '' : ' Private ones need --key or KALVI_KEY.'}`);
}
