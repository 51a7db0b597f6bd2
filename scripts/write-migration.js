// `node scripts/write-migration.js TIMESTAMP some-name` writes the migration that makes the tables match the entities.
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';

const [timestamp, name] = process.argv.slice(2);
if (!/^\d{13}$/.test(timestamp) || !/^[a-z][a-z-]*$/.test(name ?? '')) {
  console.error(`Usage: node scripts/write-migration.js ${Date.now()} add-something`);
  process.exit(1);
}

await import('./build.js');
const { connectDatabase, migrate, schemaDifferences } = await import('../dist/platform/database/data-source.js');
const { EmbeddedPostgres } = await import('../dist/platform/database/embedded-postgres.js');

async function differences() {
  const folder = await mkdtemp(join(tmpdir(), 'kalvi-migration-'));
  const postgres = await EmbeddedPostgres.start(folder);
  try {
    const database = await connectDatabase(postgres.url);
    await migrate(database);
    return await schemaDifferences(database).finally(() => database.destroy());
  } finally {
    await postgres.stop();
    await rm(folder, { recursive: true });
  }
}

const oneColumnALine = (sql) =>
  sql.replace(/(?<=^CREATE TABLE "\w+" \(|,) ?(?="\w+" [a-zA-Z]|CONSTRAINT)/g, '\n      ');
const statements = (queries) => queries.map((sql) => `await runner.query(\`${oneColumnALine(sql)}\`);`).join('\n');

const { up, down } = await differences();
if (up.length === 0) {
  console.log('The migrations already match the entities.');
} else {
  const path = `src/migrations/${timestamp}-${name}.ts`;
  const className = name.replace(/(?:^|-)(.)/g, (_match, letter) => letter.toUpperCase()) + timestamp;
  const source = `import type { MigrationInterface, QueryRunner } from 'typeorm';

    export class ${className} implements MigrationInterface {
      async up(runner: QueryRunner): Promise<void> { ${statements(up)} }

      async down(runner: QueryRunner): Promise<void> { ${statements(down)} }
    }`;
  await writeFile(path, await format(source, { ...(await resolveConfig(path)), filepath: path }));
  console.log(`Wrote ${path}.`);
}
