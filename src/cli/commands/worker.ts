import { type Command, InvalidArgumentError } from 'commander';
import { reportFatal } from '../offline/output.js';

const SETTINGS_HELP = `
Give it the KALVI_DATABASE_URL and KALVI_REDIS_URL of the server. Without them, it joins the
server that runs on KALVI_DATA_DIR. KALVI_CONCURRENT_JOBS says how many jobs it runs at once.`;

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('Expected a number from 0 to 65535.');
}

export function register(program: Command): void {
  program
    .command('worker')
    .description('Run jobs for a server, on this or another machine')
    .option('--port <port>', 'serve /health and /metrics on this port', parsePort)
    .option('--json', 'report the start as JSON')
    .addHelpText('after', SETTINGS_HELP)
    .action(async ({ port, json }: { port?: number; json?: boolean }) => {
      const { settings } = await import('../../platform/settings.js');
      const concurrentJobs = Math.max(settings().concurrentJobs, 1);
      const { runUntilSignal } = await import('../../app/run-until-signal.js');
      await runUntilSignal({ servesApi: false, concurrentJobs, port }, reportFatal, ({ url }) => {
        if (json) return console.log(JSON.stringify({ concurrentJobs, url }));
        console.log(`The worker is ready. Jobs at once: ${concurrentJobs}.${url ? ` Health: ${url}/health` : ''}`);
      });
    });
}
