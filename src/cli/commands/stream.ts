import { type Command, InvalidArgumentError } from 'commander';
import { addClientFlags } from '../client/flags.js';
import type { StreamFlags } from '../stream/run-stream.js';

const EXAMPLES = `
Clock breaks and changes in the network are printed as the filter finds them. At the end the
stream is closed, which makes a session of it and queues the smoothed solution.

Examples:
  kalvi stream 19JAN02XA.tgz
  kalvi stream 19JAN02XA.tgz --speed 600 --keep-open
  kalvi stream 19JAN02XA.tgz --stream STREAM_ID      go on after an interruption`;

function positiveNumber(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('Expected a positive number.');
  return Number(text);
}

export function register(program: Command): void {
  const command = program
    .command('stream')
    .description("Feed a session to a service's real-time filter, scan by scan")
    .argument('<file>', 'an NGS file, or a vgosDB as an archive or a folder')
    .option('--options <json>', 'the options of a solve job, as text or a file')
    .option('--speed <factor>', 'pace the scans at this many times real time (default: no waiting)', positiveNumber)
    .option('--stream <id>', 'feed this open stream; scans that it has already count once')
    .option('--keep-open', 'do not close the stream at the end');
  addClientFlags(command)
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: StreamFlags) => {
      const { runStream } = await import('../stream/run-stream.js');
      await runStream(file, flags);
    });
}
