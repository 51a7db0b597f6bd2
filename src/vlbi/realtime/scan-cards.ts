import { InputError } from '../data/diagnostics.js';
import { NgsCardReader, type NgsObservation } from '../formats/ngs/cards.js';
import { END_OF_SECTION, truncatedNgs } from '../formats/ngs/fields.js';
import { HEADER_MARKS, isNgs, readHeader } from '../formats/ngs/header.js';
import { decodeLines } from '../formats/text.js';
import type { Marks } from './opening.js';
import { announcementOf, type Posting } from './scan-json.js';

const marksIn = (remarks: string[]): Marks => ({
  simulated: remarks.includes(HEADER_MARKS.simulated),
  simulatedWithoutProducts: remarks.includes(HEADER_MARKS.withoutProducts),
  // Other programs write broadband delays without this mark.
  vgos: remarks.includes(HEADER_MARKS.vgos) || undefined,
});

/** The cards of one or more scans. A header may come first, to announce stations and sources. */
export function readCardPosting(bytes: Uint8Array): Posting {
  const lines = decodeLines(bytes);
  const header = isNgs(lines) ? readHeader(lines) : { stations: [], sources: [], remarks: undefined, end: 0 };
  const reader = new NgsCardReader();
  const read = lines.map((text, i) =>
    i < header.end || text.trim() === END_OF_SECTION ? undefined : reader.push(text, i + 1),
  );
  const cards = [...read, reader.end()].filter((one): one is NgsObservation => one !== undefined);
  if (cards.length === 0 && header.end === 0) throw new InputError('no-observations', 'The body holds no NGS cards.');
  const last = cards.at(-1);
  // Half an observation would be acknowledged, and the whole one then taken for its duplicate.
  if (
    last &&
    (last.lastCard === 1 || (cards.length > 1 && cards.slice(0, -1).every(({ lastCard }) => lastCard > last.lastCard)))
  ) {
    throw truncatedNgs(`its last observation stops after card ${last.lastCard}`, last.line);
  }
  return { ...announcementOf(header), observations: cards, marks: header.remarks && marksIn(header.remarks) };
}
