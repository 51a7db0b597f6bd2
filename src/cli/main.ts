#!/usr/bin/env node
import { readdirSync } from 'node:fs';
import { Command } from 'commander';
import { VERSION } from '../vlbi/data/version.js';

/** What a file in commands/ exports. It imports anything heavy inside its action, to keep the others quick. */
interface CommandModule {
  register(program: Command): void;
}

const program = new Command('kalvi')
  .description('Geodetic VLBI analysis: a web service, its client, and offline commands')
  .version(VERSION)
  .showHelpAfterError('Add --help for the options.');

const folder = new URL('commands/', import.meta.url);
for (const file of readdirSync(folder).sort()) {
  const command = (await import(new URL(file, folder).href)) as CommandModule;
  command.register(program);
}

try {
  await program.parseAsync();
} catch (error) {
  console.error(`kalvi: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
}
