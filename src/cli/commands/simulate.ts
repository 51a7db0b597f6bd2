import type { Command } from 'commander';
import { addOfflineFlags } from '../offline/flags.js';
import type { SimulateFlags } from '../simulation/run-simulate.js';

const EXAMPLES = `
Examples:
  kalvi simulate --out sim                                  a day of the built-in network
  kalvi simulate --out sim --options '{"seed": 7, "stationCount": 5, "scanIntervalS": 600}'
  kalvi simulate --out sim --apriori products --schedule 19JAN02XA.tgz
  kalvi simulate --out sim --options '{"clockBreaks": [{"station": "SIMALPS", "epoch": "2020-01-06T12:00:00Z", "sizePs": 900}]}'

Solve the result with the same --apriori. The options are listed in docs/simulation.md.`;

export function register(program: Command): void {
  addOfflineFlags(program.command('simulate'), 'folder for session.ngs and truth.json')
    .description('Simulate a session with troposphere, clock and white noise, and write its truth')
    .option('--schedule <file>', 'a schedule.json, or a real session whose scans to repeat; by default one is made')
    .addHelpText('after', EXAMPLES)
    .action(async (flags: SimulateFlags) => {
      const { runSimulate } = await import('../simulation/run-simulate.js');
      runSimulate(flags);
    });
}
