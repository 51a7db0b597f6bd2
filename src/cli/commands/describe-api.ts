import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Command } from 'commander';

export function register(program: Command): void {
  program
    .command('describe-api')
    .description('Write openapi.json and schema.graphql, to generate a client from. It needs no database')
    .requiredOption('--out <dir>', 'the folder to write to')
    .option('--json', 'list the files as JSON')
    .action(async ({ out, json }: { out: string; json?: boolean }) => {
      const { describeApi } = await import('../../app/describe-api.js');
      const descriptions = Object.entries(await describeApi());
      await mkdir(out, { recursive: true });
      for (const [name, text] of descriptions) await writeFile(join(out, name), text);
      const files = descriptions.map(([name]) => join(out, name));
      console.log(json ? JSON.stringify({ files }) : files.join('\n'));
    });
}
