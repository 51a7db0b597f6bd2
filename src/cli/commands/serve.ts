import type { Command } from 'commander';
import { reportFatal } from '../offline/output.js';

const SETTINGS_HELP = `
Settings are environment variables. docs/operators.md lists them all:
  KALVI_PORT, KALVI_HOST    where to listen (8080, 127.0.0.1)
  KALVI_DATA_DIR            the folder of the embedded database (.kalvi)
  KALVI_ADMIN_KEY           an admin key; without one, a key is made and printed at the first start
  KALVI_APRIORI_DIR         a folder of a priori products to import at the start
  KALVI_DATABASE_URL        your own Postgres in place of the embedded one
  KALVI_REDIS_URL           Redis for the queue, in place of Postgres`;

export function register(program: Command): void {
  program
    .command('serve')
    .description('Run the service: database, API, console and a worker')
    .option('--no-worker', 'leave the jobs to "kalvi worker" processes')
    .option('--json', 'print the address and a new admin key as JSON')
    .addHelpText('after', SETTINGS_HELP)
    .action(async ({ worker, json }: { worker: boolean; json?: boolean }) => {
      const { settings } = await import('../../platform/settings.js');
      const concurrentJobs = worker ? settings().concurrentJobs : 0;
      const { runUntilSignal } = await import('../../app/run-until-signal.js');
      await runUntilSignal(
        { servesApi: true, concurrentJobs, port: settings().port },
        reportFatal,
        ({ url, newAdminKey }) => {
          if (json) return console.log(JSON.stringify({ url, adminKey: newAdminKey }));
          console.log(
            `Kalvi is listening at ${url}\n  Console:  ${url}/console/\n  REST API: ${url}/docs\n  GraphQL:  ${url}/graphql`,
          );
          if (newAdminKey) console.log(`Admin key: ${newAdminKey}\n  Keep it: it is shown only this once.`);
        },
      );
    });
}
