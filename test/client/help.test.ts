import { readdirSync } from 'node:fs';
import { expect, it } from '@jest/globals';
import { Command } from 'commander';
import { runKalvi } from '../support/processes.js';

const program = new Command();
for (const file of readdirSync('src/cli/commands')) (await import(`../../src/cli/commands/${file}`)).register(program);

const leaves = (command: Command): Command[] =>
  command.commands.length > 0 ? command.commands.flatMap(leaves) : [command];

it.each(leaves(program).map((command) => [command.name(), command] as const))(
  '%s has --json, and describes itself and all that it takes',
  (_name, command) => {
    expect(command.description()).toMatch(/^\w+ .{15}/);
    expect(command.options.map(({ long }) => long)).toContain('--json');
    expect([...command.options, ...command.registeredArguments].filter(({ description }) => !description)).toEqual([]);
  },
);

it('lists every command under a heading', async () => {
  const { status, stdout } = await runKalvi(['--help']);
  const grouped = stdout.replace(/^Commands:\n(.+\n)+/m, '');
  expect(status).toBe(0);
  for (const command of program.commands) expect(grouped).toMatch(new RegExp(`^  ${command.name()} `, 'm'));
});

it('reports a mistyped flag to people and to scripts', async () => {
  const { status, stdout, stderr } = await runKalvi(['jobs', '--wiat', '--json']);
  expect([status, JSON.parse(stdout).error.code]).toEqual([1, 'invalid-usage']);
  expect(stderr).toContain('Did you mean --wait?');
});
