import { type Command, Option } from 'commander';
import { addClientFlags } from '../client/flags.js';
import type { SubmitFlags } from '../client/run-submit.js';
import { optionsFlag } from '../offline/flags.js';

const EXAMPLES = `
A file that fails does not stop the others; the exit status is then 1. Ctrl-C ends only the
waiting: "kalvi jobs" finds the jobs again.

Examples:
  kalvi submit 19JAN02XA.tgz --wait
  kalvi submit 2019/*.gz --series routine --publish
  kalvi submit 19JAN02XA --out results --options '{"estimator": "least-squares"}'`;

export function register(program: Command): void {
  const command = program
    .command('submit')
    .description('Upload sessions to a service and have them solved')
    .argument('<file...>', 'NGS files, or vgosDBs as archives or folders')
    .option('--wait', 'wait for the solutions, and print how well they fit')
    .addOption(new Option('--out <dir>', 'wait, and save the results as "kalvi solve" does').implies({ wait: true }))
    .addOption(optionsFlag())
    .option('--series <name>', 'a solution series of yours, which the solutions join')
    .option('--publish', 'publish the solutions as soon as they are stored')
    .addOption(new Option('--priority <level>', 'the place in the queue').choices(['high', 'normal', 'low']));
  addClientFlags(command)
    .addHelpText('after', EXAMPLES)
    .action(async (files: string[], flags: SubmitFlags) => {
      const { runSubmit } = await import('../client/run-submit.js');
      await runSubmit(files, flags);
    });
}
