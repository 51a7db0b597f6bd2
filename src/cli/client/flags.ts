import { type Command, Option } from 'commander';

/** The flags of the commands that talk to a service. */
export interface ClientFlags {
  url: string;
  key?: string;
  json?: boolean;
}

export const DEFAULT_URL = 'http://127.0.0.1:8080';

export function addClientFlags(command: Command): Command {
  return command
    .addOption(new Option('--url <url>', 'the address of the service').env('KALVI_URL').default(DEFAULT_URL))
    .addOption(new Option('--key <key>', 'your key; the variable keeps it out of the process list').env('KALVI_KEY'))
    .option('--json', 'print the outcome as JSON');
}
