import type { Command } from 'commander';

export function register(program: Command): void {
  program
    .command('restore')
    .description('Fill a new data folder or an empty database from a backup of this or an earlier version')
    .argument('<file>', 'a file written by "kalvi backup"')
    .option('--json', 'print the manifest as JSON')
    .addHelpText(
      'after',
      '\nIt fills the database of KALVI_DATABASE_URL, or else makes an embedded one in KALVI_DATA_DIR.',
    )
    .action(async (file: string, { json }: { json?: boolean }) => {
      const { openDatabase } = await import('../../platform/database/open-database.js');
      const { restoreBackup } = await import('../../platform/backup/restore-backup.js');
      const { describeBackup } = await import('../../platform/backup/manifest.js');
      const manifest = await restoreBackup(file, () => openDatabase('start'));
      console.log(json ? JSON.stringify(manifest) : `Restored ${describeBackup(manifest)}.`);
    });
}
