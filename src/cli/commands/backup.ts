import type { Command } from 'commander';

export function register(program: Command): void {
  program
    .command('backup')
    .description('Write the whole archive to one file, also while the service runs')
    .argument('<file>', 'the tar file to write')
    .option('--json', 'print the manifest as JSON')
    .addHelpText('after', '\nIt reads the database of KALVI_DATABASE_URL, or else the embedded one in KALVI_DATA_DIR.')
    .action(async (file: string, { json }: { json?: boolean }) => {
      const { openDatabase } = await import('../../platform/database/open-database.js');
      const { writeBackup } = await import('../../platform/backup/write-backup.js');
      const { describeBackup } = await import('../../platform/backup/manifest.js');
      const { database, close } = await openDatabase('join-or-start');
      const manifest = await writeBackup(database, file).finally(close);
      console.log(json ? JSON.stringify(manifest) : `Wrote ${file}: ${describeBackup(manifest)}.`);
    });
}
