import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const { engines, dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

function checkNodeVersion() {
  const least = engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(least, 'en', { numeric: true }) >= 0) return;
  console.error(`Kalvi needs Node.js ${least} or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

/** Installs the dependencies of a fresh checkout, or of one that has gained some, so that one command is enough. */
export function installIfMissing() {
  checkNodeVersion();
  const names = Object.keys({ ...dependencies, ...devDependencies });
  if (names.every((name) => existsSync(`node_modules/${name}/package.json`))) return;
  console.error('Installing the dependencies.');
  const { status } = spawnSync('npm ci --include=dev --no-audit --no-fund', { shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}
