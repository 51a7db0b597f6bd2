import { InputError } from '../data/diagnostics.js';
import { quoted, toText } from './text.js';

const MAX_DEPTH = 64;
const BLANKS = /[ \t\n]*/y;
const LITERAL = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

const HINTS: [start: RegExp, hint: string][] = [
  [/^['“”‘„]/, ' JSON takes straight double quotes.'],
  [/^(\/[/*]|#)/, ' JSON has no comments.'],
  [/^(True|False|None|NaN)/, ' JSON writes true, false and null.'],
];

/** Walks the text to say where it goes wrong, which JSON.parse does not, and to catch a key that is given twice. */
class JsonChecker {
  private at = 0;

  constructor(private readonly text: string) {}

  check(): void {
    this.value(0);
    if (this.next() !== undefined) throw this.unexpected('the end');
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  private next(): string | undefined {
    this.skip(BLANKS);
    return this.text[this.at];
  }

  private take(character: string): boolean {
    if (this.next() !== character) return false;
    this.at++;
    return true;
  }

  private value(depth: number): void {
    if (depth > MAX_DEPTH) throw this.error(`it is nested deeper than the limit of ${MAX_DEPTH} levels.`);
    const keys = new Set<string>();
    if (this.take('{')) this.list('}', () => this.member(keys, depth + 1));
    else if (this.take('[')) this.list(']', () => this.value(depth + 1));
    else if (this.next() === '"') this.string();
    else if (!this.skip(LITERAL)) throw this.unexpected('a value');
  }

  private list(close: string, item: () => void): void {
    if (this.take(close)) return;
    do {
      if (this.next() === close) throw this.error(`a comma stands before ${close}; remove it.`);
      item();
    } while (this.take(','));
    if (!this.take(close)) throw this.unexpected(`a comma or ${close}`);
  }

  private member(keys: Set<string>, depth: number): void {
    if (this.next() !== '"') throw this.unexpected('a name in double quotes');
    const key = JSON.parse(this.string()) as string;
    if (keys.has(key)) throw this.error(`${quoted(key)} is given twice.`);
    keys.add(key);
    if (!this.take(':')) throw this.unexpected('a colon');
    this.value(depth);
  }

  private string(): string {
    const start = this.at++;
    while (this.text[this.at] !== '"') {
      if (!(this.text.charCodeAt(this.at) >= 0x20)) throw this.unexpected('a closing quote');
      if (this.text[this.at] !== '\\') this.at++;
      else if (!this.skip(ESCAPE)) throw this.error('a backslash in a string must be doubled.');
    }
    return this.text.slice(start, ++this.at);
  }

  private unexpected(expected: string): InputError {
    const rest = this.text.slice(this.at, this.at + 20).split('\n')[0];
    const found = this.at >= this.text.length ? 'the end of the text' : rest ? quoted(rest) : 'the end of the line';
    return this.error(
      `expected ${expected}, but found ${found}.${HINTS.find(([start]) => start.test(rest))?.[1] ?? ''}`,
    );
  }

  private error(problem: string): InputError {
    const lines = this.text.slice(0, this.at).split('\n');
    const column = lines[lines.length - 1].length + 1;
    return new InputError('invalid-json', `The JSON is invalid at column ${column}: ${problem}`, {
      line: lines.length,
    });
  }
}

/** Users' JSON, in any encoding. An error names line and column. */
export function readJson(input: Uint8Array | string): unknown {
  const text = toText(input);
  new JsonChecker(text).check();
  return JSON.parse(text);
}
