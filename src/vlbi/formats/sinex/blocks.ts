// The syntax that SINEX 2.02 shares with SINEX_TRO: a first line, +NAME … -NAME blocks, and a last line.
import { InputError } from '../../data/diagnostics.js';
import { quoted } from '../text.js';

export interface SinexBlock {
  /** Such as SOLUTION/MATRIX_ESTIMATE. */
  name: string;
  /** The words after the name, such as L and COVA. */
  qualifiers: string[];
  /** Of the title, counted from 1. */
  line: number;
  /** Everything between the title and the closing line, comments included. */
  body: string;
}

export interface SinexLine {
  text: string;
  line: number;
}

export interface SinexBlocks {
  header: SinexLine;
  blocks: SinexBlock[];
}

export const LINE_WIDTH = 80;
const FRAMING_LINE = /^(?:[+-][A-Za-z]|%)/;
const FRAMING_CODES = new Set([...'+-%'].map((sign) => sign.charCodeAt(0)));

export const sinexError = (reason: string, line?: number): InputError =>
  new InputError('invalid-sinex', reason, { line });

/** The few lines that open or close something. The others are left uncut, as a matrix has many thousands. */
function* framingLines(text: string): Generator<SinexLine & { start: number; end: number }> {
  for (let start = 0, line = 1; start < text.length; line++) {
    const lineFeed = text.indexOf('\n', start);
    const end = lineFeed < 0 ? text.length : lineFeed;
    // The IVS list of discontinuities indents the end of its comment.
    if (FRAMING_CODES.has(text.charCodeAt(start)) || text.startsWith(' -FILE/COMMENT', start)) {
      const content = text.slice(start, end).trim();
      if (FRAMING_LINE.test(content)) yield { text: content, line, start, end };
    }
    start = end + 1;
  }
}

/** Splits decoded text into blocks. `format` is the word of the first and last lines: %=SNX … %ENDSNX. */
export function readBlocks(text: string, format = 'SNX'): SinexBlocks {
  if (!text.trimStart().startsWith(`%=${format}`)) {
    throw new InputError('not-sinex', `This is not a SINEX file: it does not begin with %=${format}.`, { line: 1 });
  }
  const leading = text.slice(0, text.indexOf('%'));
  const header = { text: text.slice(leading.length).split('\n', 1)[0].trimEnd(), line: leading.split('\n').length };
  const blocks: SinexBlock[] = [];
  let open: (SinexBlock & { bodyStart: number }) | undefined;
  for (const { text: content, line, start, end } of framingLines(text)) {
    const [name, ...qualifiers] = content.slice(1).toUpperCase().split(/\s+/);
    const closes = content[0] === '-';
    // Calc/Solve copies free text into its comment without indenting it.
    if (open?.name === 'FILE/COMMENT' && !(closes && name === open.name)) continue;
    if (open && !closes) throw sinexError(`The block ${open.name} of line ${open.line} is not closed.`, line);
    if (open) {
      const { bodyStart, ...block } = open;
      blocks.push({ ...block, body: text.slice(bodyStart, start) });
      open = undefined;
    } else if (closes) {
      throw sinexError(`${quoted(content)} closes a block that was not opened.`, line);
    } else if (content[0] === '+') {
      open = { name, qualifiers, line, body: '', bodyStart: end + 1 };
    } else if (/^=?END/.test(name)) {
      if (text.includes(`%=${format}`, end)) throw sinexError('A second file follows; give each on its own.', line);
      return { header, blocks };
    }
  }
  const where = open ? `inside the block ${open.name} of line ${open.line}` : `without its last line, %END${format}`;
  throw new InputError('truncated-file', `The file ends ${where}.`, { line: text.trimEnd().split('\n').length });
}

/** The first block that has one of the names. */
export const findBlock = (blocks: SinexBlock[], ...names: string[]): SinexBlock | undefined =>
  blocks.find((block) => names.includes(block.name));

/** The lines that are neither comment nor blank, with their leading blank. An absent block has none. */
export function dataLines(block: SinexBlock | undefined): SinexLine[] {
  if (!block) return [];
  return block.body
    .split('\n')
    .map((text, index) => ({ text: text.trimEnd(), line: block.line + 1 + index }))
    .filter(({ text }) => text !== '' && text[0] !== '*');
}

/** Users' text as printable ASCII on one line, so that it can neither end a block nor shift a column. */
export const sinexText = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .replace(/[^ -~]/gu, '?')
    .trim();

/** Users' text, cut or padded to a column. */
export const textField = (text: string, width: number): string => sinexText(text).slice(0, width).padEnd(width);

/** Users' text in pieces of at most `width` characters, broken at blanks where there are any. */
export const wrapText = (text: string, width: number): string[] =>
  sinexText(text).match(new RegExp(`\\S(?:.{0,${width - 2}}\\S)?(?= |$)|\\S{${width}}`, 'g')) ?? [];

/** `lines` carry their leading blank; `heading` names the columns and becomes a comment. */
export function formatBlock(title: string, lines: string[], heading?: string): string {
  const comment = heading === undefined ? '' : `*${heading}\n`;
  return `+${title}\n${comment}${lines.join('\n')}${lines.length > 0 ? '\n' : ''}-${title}\n`;
}

export const formatFile = (firstLine: string, blocks: string[], lastLine = '%ENDSNX'): string =>
  `${[`${firstLine}\n`, ...blocks].join(`*${'-'.repeat(LINE_WIDTH - 1)}\n`)}${lastLine}\n`;
