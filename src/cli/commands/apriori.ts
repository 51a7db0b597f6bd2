import type { Command } from 'commander';
import type { SyncFlags } from '../apriori/run-sync.js';
import { addClientFlags } from '../client/flags.js';

const SYNC_HELP = `
With --out it fills a folder for --apriori or KALVI_APRIORI_DIR, and needs no service. Without,
a running service fetches from the addresses in its own KALVI_APRIORI_SOURCES; that takes an admin key.
A file that fails leaves the old edition in place, and the exit status is then 1.

Examples:
  kalvi apriori sync --out products --sources providers
  kalvi apriori sync --out products --sources '[{"kind": "eop", "url": "https://mirror.example/finals2000A.all"}]'
  kalvi apriori sync --kind eop --key ADMIN_KEY`;

export function register(program: Command): void {
  const apriori = program.command('apriori').description('Check and fetch a priori products');
  apriori
    .command('check')
    .description('Read products in full, and say what each is or where it is faulty')
    .argument('<paths...>', 'files or folders')
    .option('--json', 'print the outcome as JSON')
    .action(async (paths: string[], { json = false }: { json?: boolean }) => {
      (await import('../apriori/check-files.js')).checkFiles(paths, json);
    });
  const sync = apriori
    .command('sync')
    .description('Fetch current products into a folder or into the service')
    .option('--out <dir>', 'the folder to fetch into')
    .option(
      '--sources <json>',
      'with --out: the addresses as JSON text or a file, or "providers" (default: KALVI_APRIORI_SOURCES)',
    )
    .option('--kind <kinds...>', 'only products of these kinds, such as eop')
    .option('--from <date>', 'the first day for daily and yearly files (default: 7 days before the last)')
    .option('--to <date>', 'the last day (default: today)')
    .option('--timeout <seconds>', 'for one attempt at one file (default: 120)', Number)
    .option('--retries <count>', 'after a time-out, a broken connection or a server error (default: 3)', Number);
  addClientFlags(sync)
    .addHelpText('after', SYNC_HELP)
    .action(async (flags: SyncFlags) => (await import('../apriori/run-sync.js')).runSync(flags));
}
