// The catalogues of NASA's scheduling program sked.
import { InputError, type Warning } from '../../data/diagnostics.js';
import { quoted } from '../text.js';
import type { SkedCatalogue, SkedKind } from './catalogue-types.js';
import { LAYOUTS } from './layouts.js';
import { type CatalogueRecord, splitRecords } from './records.js';

export type * from './catalogue-types.js';

export const SKED_KINDS = Object.keys(LAYOUTS) as SkedKind[];

/** The change log at the head of a catalogue runs to a few hundred lines. */
const SNIFFED_LINES = 2000;

/** Which catalogue the lines are, judged by the entries, so that the comments may be missing. */
export function recogniseSkedCatalogue(lines: readonly string[]): SkedKind | undefined {
  const records = splitRecords(lines.slice(0, SNIFFED_LINES)).slice(0, 50);
  return SKED_KINDS.find(
    (kind) => 2 * records.filter(({ words }) => LAYOUTS[kind].fits(words)).length > records.length,
  );
}

/** The published catalogues have lines of their change log that lost the star. They start with a date. */
const isStrayComment = ({ words }: CatalogueRecord): boolean => /^\d+-\d\d-\d\d$/.test(words[0]);

export function readSkedCatalogue<Kind extends SkedKind>(kind: Kind, lines: readonly string[]): SkedCatalogue<Kind> {
  const records = splitRecords(lines);
  records.find(({ words }) => /\p{Cc}/u.test(words.join('')))?.fail('The line holds a control character.');
  const warnings = records.filter(isStrayComment).map(({ line, words }): Warning => ({
    code: 'catalogue-line-skipped',
    message: `Line ${line} is taken for a comment: ${quoted(words.join(' '))}`,
  }));
  const entries = records.filter((record) => !isStrayComment(record)).map(LAYOUTS[kind].read);
  if (entries.length === 0) throw new InputError('invalid-catalogue', 'The catalogue has no entries.');
  const version = lines.slice(0, 10).flatMap((line) => /^\s*\*\s*VERSION\s+(\S+)/i.exec(line)?.[1] ?? []);
  return { version: version.at(0), entries, warnings };
}
