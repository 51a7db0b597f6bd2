import { InputError } from '../../data/diagnostics.js';
import { allocateObservations, type Observations, type Session } from '../../data/session.js';
import { toIso } from '../../time/epoch.js';
import { bandOf, sBandTwin } from '../session/band.js';
import { checkObservationCount, indexObservations, MAX_OBSERVATIONS } from '../session/index-observations.js';
import { codeInName, databaseNameOfFile, safeSessionName } from '../session/names.js';
import { checkCable, checkDelays, checkIonosphere, hasIonosphere } from '../session/verdicts.js';
import { NgsCardReader, type NgsObservation } from './cards.js';
import { CARD_WIDTH, END_OF_SECTION, truncatedNgs } from './fields.js';
import { HEADER_MARKS, type NgsHeader, readHeader } from './header.js';

/** The number of lines, not counting blank ones and an end mark after the cards. */
function cardsEnd(lines: string[], start: number): number {
  let end = lines.length;
  while (end > start && ['', END_OF_SECTION].includes(lines[end - 1].trim())) end--;
  return end;
}

function readCards(lines: string[], start: number): NgsObservation[] {
  const end = cardsEnd(lines, start);
  const reader = new NgsCardReader();
  const records: NgsObservation[] = [];
  for (let i = start; i < end && records.length <= MAX_OBSERVATIONS; i++) {
    try {
      const finished = reader.push(lines[i], i + 1);
      if (finished) records.push(finished);
    } catch (error) {
      const cutShort = error instanceof InputError && i === end - 1 && lines[i].trimEnd().length < CARD_WIDTH;
      throw cutShort ? truncatedNgs('it ends in the middle of a card', end) : error;
    }
  }
  const last = reader.end();
  if (!last) throw truncatedNgs('no observations follow the header', end);
  checkObservationCount(records.length + 1, { line: end });
  if (last.lastCard === 1 || (records.length > 0 && records.every(({ lastCard }) => lastCard > last.lastCard))) {
    throw truncatedNgs(`its last observation stops after card ${last.lastCard}`, end);
  }
  records.push(last);
  return records;
}

/** All columns but `station` and `scan`. */
export function toColumns(records: NgsObservation[]): Observations {
  const columns = allocateObservations(records.length);
  records.forEach((record, i) => {
    columns.delayS[i] = record.delayS;
    columns.sigmaS[i] = record.sigmaS;
    columns.flag[i] = record.flag;
    columns.ionosphereS[i] = record.ionosphereS;
    columns.ionosphereSigmaS[i] = record.ionosphereSigmaS;
    for (let end = 0; end < 2; end++) {
      columns.cableS[2 * i + end] = record.cableS[end];
      columns.temperatureC[2 * i + end] = record.temperatureC[end];
      columns.pressureHpa[2 * i + end] = record.pressureHpa[end];
      columns.relativeHumidity[2 * i + end] = record.relativeHumidity[end];
    }
  });
  return columns;
}

function markedCode({ remarks }: NgsHeader): string | undefined {
  const word = remarks.find((remark) => remark.startsWith(HEADER_MARKS.code));
  return word && safeSessionName(word.slice(HEADER_MARKS.code.length));
}

/** The file's name serves only where the title names no database. */
export function readNgs(lines: string[], fileName = ''): Session {
  const header = readHeader(lines);
  const records = readCards(lines, header.end);
  const name =
    header.name ?? databaseNameOfFile(fileName) ?? `${toIso(records[0].epoch).slice(0, 10).replaceAll('-', '')}-ngs`;
  const simulated = header.remarks.includes(HEADER_MARKS.simulated);
  const band = simulated ? 'other' : bandOf(name, header.frequencyMhz);
  if (band === 'S') throw sBandTwin(name, { line: 1 });
  if (/^theoretical$/i.test(header.remarks[0])) {
    throw new InputError(
      'theoretical-delays',
      'The header says that the cards hold theoretical delays, not observed ones.',
      { line: 2 },
    );
  }
  const observations = toColumns(records);
  const session: Session = {
    name,
    code: markedCode(header) ?? (simulated ? undefined : codeInName(name)),
    format: 'ngs',
    simulated,
    ...(header.remarks.includes(HEADER_MARKS.withoutProducts) && { simulatedWithoutProducts: true }),
    vgos: header.remarks.includes(HEADER_MARKS.vgos) || (band === 'broadband' && !hasIonosphere({ observations })),
    ...indexObservations(records, header, observations, (i) => ({ line: records[i].line })),
    observations,
    warnings: header.warnings,
  };
  const rejected = Uint8Array.from(records, (record) => Number(record.ionosphereRejected));
  session.warnings.push(...checkDelays(session), ...checkIonosphere(session, rejected), ...checkCable(session));
  return session;
}
