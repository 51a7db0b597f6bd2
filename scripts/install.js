import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

/** Installs the dependencies of a fresh checkout, so that one command is enough. */
export function installIfMissing() {
  if (!existsSync('node_modules/@swc/core')) execSync('npm ci --include=dev', { stdio: 'inherit' });
}
