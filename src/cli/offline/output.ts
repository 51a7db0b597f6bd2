import { randomUUID } from 'node:crypto';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, type InputPosition, type Warning } from '../../vlbi/data/diagnostics.js';
import { onPath } from './file-errors.js';

/** An error as --json prints it. */
export interface Failure extends InputPosition {
  code: string;
  message: string;
}

/** A failure that is not the input's fault, with a stable code for scripts. */
export class CommandError extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly position: InputPosition = {},
  ) {
    super(message);
  }
}

export const jsonText = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

export const makeFolder = (dir: string): void => void onPath(dir, () => mkdirSync(dir, { recursive: true }));

/** Creates the folder. Each file appears whole or not at all, and none before all are written. */
export function writeOutputs(dir: string, files: Record<string, string | Uint8Array>): void {
  makeFolder(dir);
  const suffix = randomUUID();
  const draft = (name: string): string => join(dir, `.${name}.${suffix}`);
  onPath(dir, () => {
    try {
      for (const [name, content] of Object.entries(files)) writeFileSync(draft(name), content);
      for (const name of Object.keys(files)) renameSync(draft(name), join(dir, name));
    } finally {
      for (const name of Object.keys(files)) rmSync(draft(name), { force: true });
    }
  });
}

/** The message names the file, whether or not the error did. */
export function toFailure(error: unknown, file?: string): Failure {
  const { code, position } =
    error instanceof InputError || error instanceof CommandError ? error : { code: 'internal-error', position: {} };
  const message = error instanceof Error ? error.message : String(error);
  return {
    code,
    message: file && !message.includes(file) ? `${file}: ${message}` : message,
    ...position,
  };
}

/** Names from users' files must not steer the terminal. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, '?');

export const printLine = (text: string): void => void process.stdout.write(`${printable(text)}\n`);

export const printJson = (value: unknown): void => void process.stdout.write(jsonText(value));

export const printNotice = (message: string): void => void process.stderr.write(`kalvi: ${printable(message)}\n`);

export function printWarnings(warnings: readonly Warning[]): void {
  for (const { message } of warnings) printNotice(`warning: ${message}`);
}

/** Reports on standard error and sets the exit status, so that the command can go on with the other files. */
export function printFailure({ message }: Failure): void {
  printNotice(message);
  process.exitCode = 1;
}

export function printJsonError(error: Failure): void {
  if (process.argv.includes('--json')) printJson({ error });
}

/** For an error that ends the command before it has printed its outcome. */
export function reportFatal(error: unknown): void {
  printFailure(toFailure(error));
  printJsonError(toFailure(error));
}
