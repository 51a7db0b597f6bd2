import type { Command } from 'commander';
import { addOfflineFlags, type OfflineFlags } from '../offline/flags.js';

const EXAMPLES = `
Examples:
  kalvi schedule --out plan                                 a day of the built-in network
  kalvi schedule --out plan --apriori sked-catalogues \\
    --options '{"stations": ["Wz", "Kk", "Ny", "Ht"], "start": "2025-03-03T17:00:00Z", "durationHours": 24}'

The catalogues of sked are found by content in the --apriori folders. The options are listed in docs/simulation.md.`;

export function register(program: Command): void {
  addOfflineFlags(program.command('schedule'), 'folder for schedule.json, schedule.ngs and statistics.json')
    .description('Make an observing schedule for a network')
    .addHelpText('after', EXAMPLES)
    .action(async (flags: OfflineFlags) => {
      const { runSchedule } = await import('../simulation/run-schedule.js');
      runSchedule(flags);
    });
}
