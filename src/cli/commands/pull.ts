import type { Command } from 'commander';
import { addClientFlags } from '../client/flags.js';
import type { PullFlags } from '../client/run-pull.js';

const EXAMPLES = `
Each run fetches what has been stored or published since the last, checks it against its SHA-256,
and lists it in SHA256SUMS. A session that is solved anew replaces its file; nothing is deleted.
It is safe to interrupt and to repeat. A file that fails is tried again by the next run.

Examples:
  kalvi pull --out mirror --url https://kalvi.example
  kalvi pull --out mirror --series routine --from 2019-01-01 --no-simulated
  kalvi stack mirror --out frame`;

export function register(program: Command): void {
  const command = program
    .command('pull')
    .description("Mirror a service's new normal equations into a folder, as SINEX")
    .argument('[dir]', 'the folder, in place of --out')
    .option('--out <dir>', 'the folder')
    .option('--series <name>', 'only this solution series')
    .option('--from <epoch>', 'only sessions that start at this epoch or later')
    .option('--to <epoch>', 'only sessions that start before this epoch')
    .option('--station <name>', 'only sessions with this station')
    .option('--session-type <type>', 'only sessions of this type, such as intensive')
    .option('--published', 'leave out what is private')
    .option('--no-simulated', 'leave out simulated sessions')
    .option('--all', 'go through everything again, and fetch what is missing or changed in the folder');
  addClientFlags(command)
    .addHelpText('after', EXAMPLES)
    .action(async (dir: string | undefined, flags: PullFlags) => {
      const folder = dir ?? flags.out;
      if (!folder || (dir && flags.out)) return command.error('error: name one folder, as in --out mirror');
      const { runPull } = await import('../client/run-pull.js');
      await runPull(folder, flags);
    });
}
