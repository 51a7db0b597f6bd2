import type { Command } from 'commander';
import { addClientFlags } from '../client/flags.js';
import type { JobsFlags } from '../client/run-jobs.js';
import { positiveInteger } from '../offline/flags.js';

const EXAMPLES = `
With --wait the exit status is 1 unless every job is successful.

Examples:
  kalvi jobs
  kalvi jobs --status failed --limit 100
  kalvi jobs --status accepted,running --wait
  kalvi jobs JOB_ID --cancel`;

export function register(program: Command): void {
  const command = program
    .command('jobs')
    .description("List a service's jobs, wait for them, or cancel them")
    .argument('[id...]', 'these jobs, in place of the newest')
    .option('--status <statuses>', 'accepted, running, successful, failed or dismissed; several with commas')
    .option('--type <type>', 'only jobs of this type, such as solve')
    .option('--parent <id>', 'only the parts of this batch')
    .option('--limit <count>', 'the most jobs to list', positiveInteger, 20)
    .option('--wait', 'wait until the jobs have finished')
    .option('--cancel', 'cancel the jobs whose ids are given');
  addClientFlags(command)
    .addHelpText('after', EXAMPLES)
    .action(async (ids: string[], flags: JobsFlags) => {
      const { runJobs } = await import('../client/run-jobs.js');
      await runJobs(ids, flags);
    });
}
