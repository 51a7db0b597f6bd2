#!/usr/bin/env node
import { readdirSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { VERSION } from '../vlbi/data/version.js';
import { printFailure, printJsonError, reportFatal, toFailure } from './offline/output.js';

/** What a file in commands/ exports. It imports anything heavy inside its action, to keep the others quick. */
interface CommandModule {
  register(program: Command): void;
}

/** The headings of --help. A command that is not named here follows under Commands. */
const GROUPS: Record<string, string[]> = {
  'Without a service:': ['solve', 'stack', 'frame', 'simulate', 'schedule', 'apriori'],
  'As the client of a service:': ['submit', 'jobs', 'get', 'pull', 'stream'],
  'To run the service:': ['serve', 'worker', 'backup', 'restore', 'describe-api'],
};

const ORDER = Object.values(GROUPS).flat();
const rank = (file: string): number => ORDER.indexOf(file.replace('.js', '')) + 1 || ORDER.length + 1;

async function buildProgram(): Promise<Command> {
  const program = new Command('kalvi')
    .description('Geodetic VLBI analysis: a web service, its client, and offline commands')
    .version(VERSION)
    .showHelpAfterError('Add --help for the options.')
    .addHelpText('after', '\n"kalvi COMMAND --help" has the options and examples of a command.')
    .exitOverride();
  const folder = new URL('commands/', import.meta.url);
  for (const file of readdirSync(folder).sort((a, b) => rank(a) - rank(b))) {
    const command = (await import(new URL(file, folder).href)) as CommandModule;
    command.register(program);
  }
  for (const command of program.commands) {
    const group = Object.keys(GROUPS).find((heading) => GROUPS[heading].includes(command.name()));
    if (group) command.helpGroup(group);
  }
  return program;
}

// A reader such as `head` may leave early. The work goes on, since its files are still wanted.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') printFailure(toFailure(error, 'Standard output'));
});

try {
  await (await buildProgram()).parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    // Commander has printed its message, the help or the version.
    process.exitCode = error.exitCode;
    if (error.exitCode !== 0) printJsonError({ code: 'invalid-usage', message: error.message.replace(/^error: /, '') });
  } else {
    reportFatal(error);
  }
}
