import type { Command } from 'commander';
import { addOfflineFlags, type OfflineFlags } from '../offline/flags.js';

const EXAMPLES = `
Writes frame.json, and the frame as frame.snx and frame.ssc. Without --apriori the datum and the
a priori velocities come from the a priori positions in the files. A file that fails does not stop
the others; the exit status is then 1.

Examples:
  kalvi stack results/*/solution.snx --apriori products --out frame
  kalvi stack daily_sinex --out frame --options '{"velocityTies": [{"stations": ["HOBART12", "HOBART26"]}]}'`;

export function register(program: Command): void {
  const command = program
    .command('stack')
    .description("Stack sessions' normal equations into positions, velocities and sources, without a database")
    .argument('<sinex...>', 'SINEX files with normal equations, compressed or not, or folders of *.snx files');
  addOfflineFlags(command, 'folder for the frame')
    .addHelpText('after', EXAMPLES)
    .action(async (files: string[], flags: OfflineFlags) => {
      const { runStack } = await import('../stack/run-stack.js');
      runStack(files, flags);
    });
}
