import { type Command, InvalidArgumentError, Option } from 'commander';

/** The flags of the commands that need no database. */
export interface OfflineFlags {
  out: string;
  apriori?: string[];
  options?: string;
  json?: boolean;
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export const optionsFlag = (): Option =>
  new Option('--options <json>', 'the options of the job, as JSON text or the name of a JSON file');

export function addOfflineFlags(command: Command, outDescription: string): Command {
  return command
    .requiredOption('--out <dir>', outDescription)
    .option('--apriori <dir>', 'folder of a priori products; can be given more than once', collect)
    .addOption(optionsFlag())
    .option('--json', 'print the outcome as JSON');
}

export function positiveInteger(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('Expected a whole number from 1.');
  return Number(text);
}
