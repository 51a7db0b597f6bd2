import type { Command } from 'commander';
import { addOfflineFlags, positiveInteger } from '../offline/flags.js';
import type { SolveFlags } from '../offline/solve/run-solve.js';

const EXAMPLES = `
Each session gets the folder DIR/<database name> with solution.json, observations.csv,
residuals.csv, series.csv and solution.snx. A file that fails does not stop the others;
the exit status is then 1.

Examples:
  kalvi solve 19JAN02XA.tgz --apriori products --out results
  kalvi solve 2019/*.gz --apriori products --out results --options '{"estimator": "least-squares"}'
  kalvi solve 19JAN02XA --out results --options '{"validateOnly": true}'`;

export function register(program: Command): void {
  const command = program
    .command('solve')
    .description('Solve VLBI sessions, without a database')
    .argument('<file...>', 'NGS files, or vgosDBs as archives or folders');
  addOfflineFlags(command, 'folder for the results')
    .option('--opt <file>', "an analyst's decisions in a VieVS OPT file")
    .option(
      '--jobs <count>',
      'sessions solved at once (default: one per core, as far as memory allows)',
      positiveInteger,
    )
    .addHelpText('after', EXAMPLES)
    .action(async (files: string[], flags: SolveFlags) => {
      const { runSolve } = await import('../offline/solve/run-solve.js');
      await runSolve(files, flags);
    });
}
