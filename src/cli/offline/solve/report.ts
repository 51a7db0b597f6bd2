import { basename } from 'node:path';
import { jsonText, printFailure, printJson, printLine, printNotice, printWarnings, writeOutputs } from '../output.js';
import { progressBar } from '../progress.js';
import { SessionFolders } from '../session-folders.js';
import type { SolveListener } from './pool.js';
import { failedOn, type FileOutcome, type SolvedFile } from './solve-file.js';

type ReportEntry = { file: string } & (
  Exclude<FileOutcome, SolvedFile> | (Omit<SolvedFile, 'outputs'> & { folder: string })
);

/** Writes and prints outcomes in the order of the files, so that nothing depends on which thread was faster. */
export class SolveReport implements SolveListener {
  private readonly bar = progressBar();
  private readonly fractions: Float64Array;
  private readonly waiting = new Map<number, FileOutcome>();
  private readonly entries: ReportEntry[] = [];
  private readonly notices = new Set<string>();
  private readonly folders: SessionFolders;

  constructor(
    private readonly files: string[],
    private readonly flags: { out: string; json?: boolean },
  ) {
    this.fractions = new Float64Array(files.length);
    this.folders = new SessionFolders(flags.out);
  }

  /** Every thread sends the same notices, and each is printed once. */
  notice(message: string): void {
    if (this.notices.has(message)) return;
    this.notices.add(message);
    this.bar.clear();
    printNotice(message);
  }

  progress(index: number, fraction: number): void {
    this.fractions[index] = fraction;
    const label = `${this.entries.length} of ${this.files.length} done, solving ${basename(this.files[index])}`;
    this.bar.update(this.fractions.reduce((sum, each) => sum + each, 0) / this.files.length, label);
  }

  outcome(index: number, outcome: FileOutcome): void {
    this.fractions[index] = 1;
    this.waiting.set(index, outcome);
    this.bar.clear();
    for (let next; (next = this.waiting.get(this.entries.length));) {
      this.waiting.delete(this.entries.length);
      const entry = this.saved(this.files[this.entries.length], next);
      this.entries.push(entry);
      this.print(entry);
    }
  }

  finish(): void {
    this.bar.clear();
    const failures = this.entries.filter(({ status }) => status === 'failed').length;
    if (this.flags.json) printJson({ results: this.entries });
    else if (failures > 0 && this.files.length > 1) printNotice(`${failures} of ${this.files.length} files failed.`);
  }

  private saved(file: string, outcome: FileOutcome): ReportEntry {
    if (outcome.status !== 'solved') return { file, ...outcome };
    const { outputs, ...summary } = outcome;
    const folder = this.folders.next(file, outcome.session);
    try {
      writeOutputs(folder, outputs);
      return { file, folder, ...summary };
    } catch (error) {
      return this.saved(file, failedOn(file, error));
    }
  }

  private print(entry: ReportEntry): void {
    if (entry.status === 'failed') return printFailure(entry.error);
    const problem = entry.status === 'validated' && entry.plan.problem;
    if (problem) printFailure({ ...problem, message: `${entry.file}: ${problem.message}` });
    if (this.flags.json) return;
    if (entry.status === 'validated') return printLine(jsonText(entry.plan).trimEnd());
    const { wrmsPs, observationsUsed, observationsTotal } = entry.statistics;
    printLine(
      `${entry.session}: WRMS ${wrmsPs.toFixed(1)} ps on ${observationsUsed} of ${observationsTotal} observations, in ${entry.folder}`,
    );
    printWarnings(entry.warnings.map((warning) => ({ ...warning, message: `${entry.session}: ${warning.message}` })));
  }
}
