import type { Warning } from '../../data/diagnostics.js';
import { canonicalName, type Mount, type SessionSource, type SessionStation } from '../../data/session.js';
import { RAD_PER_DEG } from '../../numerics/units.js';
import type { Catalogue } from '../session/index-observations.js';
import { databaseName } from '../session/names.js';
import { quoted } from '../text.js';
import { repairDeclinations } from './declinations.js';
import { END_OF_SECTION, fortranNumber, invalidNgs, truncatedNgs } from './fields.js';

/** Words in the free line of the header, by which `writeNgs` keeps what the format has no field for. */
export const HEADER_MARKS = {
  simulated: 'SIMULATED',
  withoutProducts: 'NO-PRODUCTS',
  vgos: 'VGOS',
  code: 'CODE=',
} as const;

export interface NgsHeader extends Catalogue {
  name?: string;
  /** The words of the free lines after the title. */
  remarks: string[];
  frequencyMhz?: number;
  /** Index of the first line after the header. */
  end: number;
  warnings: Warning[];
}

interface NumberedLine {
  text: string;
  line: number;
}

const NAME_WIDTH = 8;
const MAX_HEADER_LINE_LENGTH = 200;
const MAX_TITLE_LINES = 4;
const DECIMAL = String.raw`\d*\.\d+(?:[de][+-]?\d+)?|\d+\.?`;
const COORDINATE = String.raw`([+-]?(?:${DECIMAL}))`;
const STATION_FIELDS = new RegExp(
  String.raw`^${COORDINATE} +${COORDINATE} +${COORDINATE}(?: +([a-z][a-z-]{3}))?(?: *${COORDINATE})?(?: |$)`,
  'i',
);
const SOURCE_FIELDS = new RegExp(
  String.raw`^(\d+) +(\d+) +(${DECIMAL}) *([ +-]) *(\d+) +(-?\d+) +${COORDINATE}(?: |$)`,
  'i',
);
const MOUNTS: Record<string, Mount | undefined> = {
  AZEL: 'AZEL',
  EQUA: 'EQUA',
  'X-YN': 'X-YN',
  'X-YE': 'X-YE',
  RICH: 'RICH',
  RCHM: 'RICH',
};

/** Names can hold blanks, so they are cut by column. */
function splitEntry(text: string, fields: RegExp): { name: string; values: string[] } | undefined {
  const match = text.length <= MAX_HEADER_LINE_LENGTH && fields.exec(text.slice(NAME_WIDTH).trimStart());
  return match ? { name: canonicalName(text.slice(0, NAME_WIDTH)), values: match.slice(1) } : undefined;
}

const isStationLine = (text: string): boolean => splitEntry(text, STATION_FIELDS) !== undefined;

function readStation({ text, line }: NumberedLine): SessionStation {
  const entry = splitEntry(text, STATION_FIELDS);
  const [x, y, z] = entry?.values.slice(0, 3).map(fortranNumber) ?? [];
  if (!entry || !Number.isFinite(x + y + z))
    throw invalidNgs(`Expected a station with X, Y and Z, or $END, but found ${quoted(text)}.`, line);
  const [mount, axisOffset] = entry.values.slice(3);
  return {
    name: entry.name,
    positionM: [x, y, z],
    mount: MOUNTS[mount?.toUpperCase()],
    axisOffsetM: axisOffset === undefined ? undefined : fortranNumber(axisOffset),
  };
}

function sexagesimal(parts: string[]): number {
  const [whole, minutes, seconds] = parts.map((part) => Math.abs(fortranNumber(part)));
  return whole + minutes / 60 + seconds / 3600;
}

function readSource({ text, line }: NumberedLine): SessionSource {
  const entry = splitEntry(text, SOURCE_FIELDS);
  const [raHours, decDeg] = entry
    ? [sexagesimal(entry.values.slice(0, 3)), sexagesimal(entry.values.slice(4))]
    : [NaN, NaN];
  if (!entry || !(raHours <= 24 && decDeg <= 90)) {
    throw invalidNgs(
      `Expected a source with right ascension and declination, or $END, but found ${quoted(text)}.`,
      line,
    );
  }
  // Between 0° and −1° some writers move the sign to the minutes or seconds.
  const sign = entry.values.slice(3).some((part) => part.startsWith('-')) ? -1 : 1;
  return { name: entry.name, raRad: raHours * 15 * RAD_PER_DEG, decRad: sign * decDeg * RAD_PER_DEG };
}

/** One converter from vgosDB writes RICH for the X-Y mount with its fixed axis east. Only Richmond had the former. */
function repairMounts(stations: SessionStation[]): Warning[] {
  const mislabelled = stations.filter(({ name, mount }) => mount === 'RICH' && !name.startsWith('RICHM'));
  return mislabelled.map((station) => {
    station.mount = 'X-YE';
    return {
      code: 'mount-repaired',
      message: `The header gives ${station.name} the mount of Richmond; X-YE is taken instead.`,
    };
  });
}

function readSection(lines: string[], start: number, content: string): { entries: NumberedLine[]; end: number } {
  const entries: NumberedLine[] = [];
  for (let i = start; i < lines.length; i++) {
    const text = lines[i].trim();
    if (text.slice(0, 4).toUpperCase() === END_OF_SECTION) return { entries, end: i + 1 };
    if (text) entries.push({ text, line: i + 1 });
  }
  throw truncatedNgs(`no $END follows the ${content}`, lines.length);
}

/** By the title, or failing that by a list of stations near the top and an end mark. */
export function isNgs(lines: string[]): boolean {
  const top = lines
    .slice(0, 1000)
    .map((text) => text.trim())
    .filter(Boolean);
  if (/^DATA IN NGS FORMAT/i.test(top[0] ?? '')) return true;
  return top.slice(0, MAX_TITLE_LINES + 1).some(isStationLine) && top.includes(END_OF_SECTION);
}

export function readHeader(lines: string[]): NgsHeader {
  const first = readSection(lines, 0, 'stations');
  const titleCount = Math.min(
    Math.max(
      first.entries.findIndex(({ text }) => isStationLine(text)),
      0,
    ),
    MAX_TITLE_LINES,
  );
  const [title = '', ...remarks] = first.entries
    .slice(0, titleCount)
    .map(({ text }) => text.slice(0, MAX_HEADER_LINE_LENGTH));
  const stations = first.entries.slice(titleCount).map(readStation);
  const second = readSection(lines, first.end, 'sources');
  const sources = second.entries.map(readSource);
  const warnings = [...repairMounts(stations), ...repairDeclinations(sources)];
  const third = readSection(lines, second.end, 'reference frequency');
  return {
    name: databaseName(/(?:DATA ?BASE|FILE) +([^\s\p{Cc}]+)/iu.exec(title)?.[1] ?? ''),
    remarks: remarks.join(' ').split(/\s+/),
    stations,
    sources,
    frequencyMhz: fortranNumber(third.entries[0]?.text.split(' ', 1)[0] ?? '') || undefined,
    end: third.end,
    warnings,
  };
}
