// Installs if need be, builds, and runs jest with the arguments given.
import { spawnSync } from 'node:child_process';
import { installIfMissing } from './install.js';

installIfMissing();
await import('./build.js');
const jest = ['--experimental-vm-modules', '--disable-warning=ExperimentalWarning', 'node_modules/jest/bin/jest.js'];
process.exit(spawnSync(process.execPath, [...jest, ...process.argv.slice(2)], { stdio: 'inherit' }).status ?? 1);
