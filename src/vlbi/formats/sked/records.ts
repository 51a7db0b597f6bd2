import { InputError } from '../../data/diagnostics.js';
import { quoted } from '../text.js';

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export const isNumber = (word: string | undefined): boolean => word !== undefined && NUMBER.test(word);

/** One entry of a catalogue, split at blanks, with its continuation lines. */
export class CatalogueRecord {
  constructor(
    readonly words: string[],
    readonly line: number,
  ) {}

  fail(reason: string): never {
    throw new InputError('invalid-catalogue', reason, { line: this.line });
  }

  word(index: number, meaning: string): string {
    return this.words[index] ?? this.fail(`The line ends before the ${meaning}.`);
  }

  number(index: number, meaning: string, min: number, max: number): number {
    const word = this.word(index, meaning);
    if (!isNumber(word)) this.fail(`The ${meaning} must be a number, not ${quoted(word)}.`);
    const value = Number(word);
    if (value < min || value > max) this.fail(`The ${meaning} must lie between ${min} and ${max}, not at ${value}.`);
    return value;
  }
}

/** A star starts a comment line, and a lone dash continues the entry before it. */
export function splitRecords(lines: readonly string[]): CatalogueRecord[] {
  const records: CatalogueRecord[] = [];
  lines.forEach((line, index) => {
    const text = line.trim();
    if (text === '' || text.startsWith('*')) return;
    const words = text.split(/\s+/);
    const continued = words[0] === '-' ? records.at(-1) : undefined;
    if (continued) for (const word of words.slice(1)) continued.words.push(word);
    else records.push(new CatalogueRecord(words, index + 1));
  });
  return records;
}
