import type { Command } from 'commander';
import { addOfflineFlags, type OfflineFlags } from '../offline/flags.js';

const EXAMPLES = `
Writes frame.json, series.csv, residuals.csv, and the segments as frame.snx, frame.ssc and frame.csv.

Examples:
  kalvi frame solutions/*/solution.snx --apriori products --out frame
  kalvi frame j550.csv --out frame \\
    --options '{"breaks": [{"station": "J550", "epoch": "2011-03-11T05:46:24Z", "kind": "earthquake"}]}'`;

export function register(program: Command): void {
  const command = program
    .command('frame')
    .description('Build a terrestrial reference frame by Kalman filter')
    .argument(
      '<file...>',
      "sessions' SINEX or folders of them, or CSV of station,epoch,x_m,y_m,z_m,sigma_x_m,sigma_y_m,sigma_z_m",
    );
  addOfflineFlags(command, 'folder for the frame')
    .addHelpText('after', EXAMPLES)
    .action(async (files: string[], flags: OfflineFlags) => {
      const { runFrame } = await import('../frame/run-frame.js');
      runFrame(files, flags);
    });
}
