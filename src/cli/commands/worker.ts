import type { Command } from 'commander';

const SETTINGS_HELP = `
Give it the KALVI_DATABASE_URL and KALVI_REDIS_URL of the server. Without them, it joins the
server that runs on KALVI_DATA_DIR. KALVI_CONCURRENT_JOBS says how many jobs it runs at once.`;

export function register(program: Command): void {
  program
    .command('worker')
    .description('Run jobs for a server, on this or another machine')
    .option('--json', 'report the start as JSON')
    .addHelpText('after', SETTINGS_HELP)
    .action(async ({ json }: { json?: boolean }) => {
      const { settings } = await import('../../platform/settings.js');
      const concurrentJobs = Math.max(settings().concurrentJobs, 1);
      const { runUntilSignal } = await import('../../app/run-until-signal.js');
      await runUntilSignal({ servesApi: false, concurrentJobs }, () =>
        console.log(
          json ? JSON.stringify({ concurrentJobs }) : `The worker takes up to ${concurrentJobs} jobs at once.`,
        ),
      );
    });
}
