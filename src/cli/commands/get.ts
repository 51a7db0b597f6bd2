import type { Command } from 'commander';
import { addClientFlags } from '../client/flags.js';
import type { GetFlags } from '../client/run-get.js';

const EXAMPLES = `
A job stands for what it made, and a database name for that session's newest solution.
The files are named as the offline commands name them.

Examples:
  kalvi get 19JAN02XA
  kalvi get JOB_ID --wait --out results/19JAN02XA
  kalvi get FRAME_ID --json`;

export function register(program: Command): void {
  const command = program
    .command('get')
    .description('Show or download a result from a service')
    .argument('<id>', 'the id of a job, solution, frame, session, schedule or normal equations, or a database name')
    .option('--out <dir>', 'save its files in this folder')
    .option('--wait', 'wait for a job that has not finished');
  addClientFlags(command)
    .addHelpText('after', EXAMPLES)
    .action(async (id: string, flags: GetFlags) => {
      const { runGet } = await import('../client/run-get.js');
      await runGet(id, flags);
    });
}
