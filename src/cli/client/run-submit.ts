import { basename } from 'node:path';
import type { ProgressListener, Warning } from '../../vlbi/data/diagnostics.js';
import type { Solution } from '../../vlbi/data/solution.js';
import type { InputOptions } from '../../vlbi/formats/input-options.js';
import { readOptionsFlag } from '../offline/inputs.js';
import * as output from '../offline/output.js';
import { progressBar } from '../offline/progress.js';
import { SessionFolders } from '../offline/session-folders.js';
import type { ClientFlags } from './flags.js';
import { resultOf, submitJob, waitForJob } from './jobs.js';
import { readResult, saveResult, SOLUTION } from './results.js';
import { ServiceClient, ServiceError } from './service-client.js';
import { uploadSession } from './upload-session.js';

export interface SubmitFlags extends ClientFlags {
  wait?: boolean;
  out?: string;
  options?: string;
  series?: string;
  publish?: boolean;
  priority?: string;
}

/** What has become of one file, as --json prints it. */
interface Entry {
  file: string;
  status: 'not-submitted' | 'submitted' | 'solved' | 'validated' | 'failed';
  session?: string;
  sessionId?: string;
  jobId?: string;
  solutionId?: string;
  folder?: string;
  statistics?: Solution['statistics'];
  warnings?: Warning[];
  plan?: Plan;
  error?: output.Failure;
}

interface Plan {
  problem?: output.Failure;
}

interface SolveOutcome {
  solutionId: string;
  solutionIds?: string[];
  plan?: Plan;
  plans?: Plan[];
}

/** The share of the progress bar that uploading takes, when there is waiting too. */
const UPLOADING = 0.2;

/** No answer, no permission, or a fault in the request's options: every other file would fail alike. */
function stopsAll(error: unknown): boolean {
  if (!(error instanceof ServiceError)) return false;
  const { code, status } = error;
  return ['unreachable', 'unexpected-reply', 'unknown-option'].includes(code) || status === 401 || status === 403;
}

class Submission {
  readonly bar = progressBar();
  private readonly client: ServiceClient;
  private readonly options: Record<string, unknown>;
  private readonly folders?: SessionFolders;

  constructor(private readonly flags: SubmitFlags) {
    this.client = new ServiceClient(flags);
    this.options = readOptionsFlag(flags.options);
    if (flags.out) {
      output.makeFolder(flags.out);
      this.folders = new SessionFolders(flags.out);
    }
  }

  /** Takes the entries through a step one by one. One that fails does not stop the others. */
  async each(entries: Entry[], step: (entry: Entry, index: number) => Promise<void>): Promise<void> {
    for (const [index, entry] of entries.entries()) {
      try {
        if (entry.status !== 'failed') await step(entry, index);
      } catch (error) {
        if (stopsAll(error)) throw error;
        this.bar.clear();
        entry.status = 'failed';
        entry.error = output.toFailure(error, entry.file);
        output.printFailure(entry.error);
      }
    }
  }

  async upload(entry: Entry): Promise<void> {
    const { id, name } = await uploadSession(this.client, entry.file, this.options.input as InputOptions);
    Object.assign(entry, { session: name, sessionId: id });
    if (!this.options.continuous) await this.startJob([entry], { sessionId: id });
  }

  /** With the option continuous, one job solves all sessions that could be uploaded. */
  async startContinuousJob(entries: Entry[]): Promise<void> {
    const uploaded = entries.filter(({ status }) => status !== 'failed');
    if (!this.options.continuous || uploaded.length === 0) return;
    await this.startJob(uploaded, { sessionIds: uploaded.map(({ sessionId }) => sessionId) });
  }

  async collect(entry: Entry, onProgress: ProgressListener): Promise<void> {
    const job = await waitForJob<SolveOutcome>(this.client, entry.jobId!, onProgress);
    const outcome = resultOf(job);
    const place = (job.request.sessionIds as string[] | undefined)?.indexOf(entry.sessionId!) ?? 0;
    const solutionId = outcome.solutionIds?.[place] ?? outcome.solutionId;
    const plan = outcome.plans?.[place] ?? outcome.plan;
    if (plan) return this.showPlan(entry, plan);
    const result = await readResult(this.client, SOLUTION, solutionId);
    const { statistics, warnings = [] } = result.document;
    Object.assign(entry, { status: 'solved', solutionId, statistics, warnings });
    this.bar.clear();
    entry.folder = this.folders?.next(entry.file, entry.session!);
    if (entry.folder) await saveResult(this.client, result, entry.folder);
    const where = entry.folder ? `in ${entry.folder}` : `solution ${solutionId}`;
    const named = warnings.map((warning) => ({ ...warning, message: `${entry.session}: ${warning.message}` }));
    this.print(`${result.kind.describe(result.document)}, ${where}`, named);
  }

  private async startJob(entries: Entry[], sessions: object): Promise<void> {
    const { client, options } = this;
    const { series: solutionSeries, publish, priority, wait } = this.flags;
    const job = await submitJob(client, { type: 'solve', ...sessions, options, solutionSeries, publish, priority });
    for (const entry of entries) {
      Object.assign(entry, { status: 'submitted', jobId: job.id });
      if (!wait) this.print(`${entry.session}: job ${job.id}`);
    }
  }

  private showPlan(entry: Entry, plan: Plan): void {
    Object.assign(entry, { status: 'validated', plan });
    this.print(output.jsonText(plan).trimEnd());
    if (plan.problem) output.printFailure({ ...plan.problem, message: `${entry.file}: ${plan.problem.message}` });
  }

  private print(line: string, warnings: Warning[] = []): void {
    this.bar.clear();
    if (this.flags.json) return;
    output.printLine(line);
    output.printWarnings(warnings);
  }
}

/** All jobs are submitted before the first is awaited, so that the service can run them side by side. */
export async function runSubmit(files: string[], flags: SubmitFlags): Promise<void> {
  const submission = new Submission(flags);
  const { bar } = submission;
  const results = files.map((file): Entry => ({ file, status: 'not-submitted' }));
  const uploading = flags.wait ? UPLOADING : 1;
  let error: output.Failure | undefined;
  try {
    await submission.each(results, (entry, index) => {
      bar.update((uploading * index) / files.length, `uploading ${basename(entry.file)}`);
      return submission.upload(entry);
    });
    await submission.startContinuousJob(results);
    await submission.each(flags.wait ? results : [], (entry, index) =>
      submission.collect(entry, (fraction, stage) => {
        const share = uploading + ((1 - uploading) * (index + fraction)) / files.length;
        bar.update(share, `${index} of ${files.length} done, ${entry.session}: ${stage}`);
      }),
    );
  } catch (cause) {
    error = output.toFailure(cause);
  }
  bar.clear();
  if (error) output.printFailure(error);
  if (flags.json) output.printJson({ results, error });
}
