// Installs if need be, builds, and runs `kalvi serve` in this process, so that it gets the signals.
import { installIfMissing } from './install.js';

installIfMissing();
await import('./build.js');
process.argv.splice(2, 0, 'serve');
await import('../dist/cli/main.js');
