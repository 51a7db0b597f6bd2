import { InputError, type Warning } from '../data/diagnostics.js';
import { canonicalName } from '../data/session.js';
import { epochFromMjd, toIso } from '../time/epoch.js';
import { timeTag } from './session/time-tag.js';
import { quoted, splitLines, toText } from './text.js';

/** ISO 8601. Both are absent where the whole session is meant. */
export interface OptSpan {
  start?: string;
  end?: string;
}

export interface OptBaseline {
  station1: string;
  station2: string;
}

/** An analyst's decisions in a VieVS OPT file. Names are canonical. */
export interface OptFile {
  referenceClock?: string;
  clockBreaks: { station: string; epoch: string }[];
  excludedStations: ({ station: string } & OptSpan)[];
  excludedBaselines: OptBaseline[];
  excludedSources: ({ source: string } & OptSpan)[];
  stationsWithoutCable: string[];
  downWeightedStations: { station: string; noiseM: number }[];
  baselineClocks: OptBaseline[];
  /** One for each line that has no effect. */
  warnings: Warning[];
}

interface Entry {
  text: string;
  line: number;
}

interface SectionKind {
  heading: RegExp;
  add: (file: OptFile, entry: Entry) => unknown;
  /** The number of entries, where the heading does not give it. */
  count?: number;
}

const NAME_WIDTH = 8;
const MAX_LINE_LENGTH = 300;
const MAX_WARNINGS = 20;
const END_OF_BASELINE_CLOCKS = /^-BASELINE.DEPENDENT CLOCK OFFSET/i;
const SPAN = /^(\S.*?) +(\d{5}[\d.,]*)(?: *[-–] *| +)(\d{5}[\d.,]*)$/;

const invalid = ({ text, line }: Entry, expected: string): InputError =>
  new InputError('invalid-opt', `Expected ${expected}, but found ${quoted(text)}.`, { line });

const isName = (text: string): boolean => text.length <= NAME_WIDTH && /^[\w+.-]+( [\w+.-]+)?$/.test(text);

function name(text: string, entry: Entry, expected: string): string {
  if (!isName(text)) throw invalid(entry, expected);
  return canonicalName(text);
}

const decimal = (text: string): number => Number(text.replace(',', '.'));

/** YYMMDDhhmm, YYMMDDhhmmss or an MJD. */
function epoch(text: string, entry: Entry): string {
  const pairs = /^(\d{10}|\d{12})$/.test(text) ? text.match(/\d\d/g)!.map(Number) : undefined;
  const mjd = decimal(text);
  const result = pairs ? timeTag([...pairs, 0]) : mjd > 40_000 && mjd < 100_000 && epochFromMjd(mjd);
  if (!result) throw invalid({ ...entry, text }, 'an epoch as MJD, YYMMDDhhmm or YYMMDDhhmmss');
  return toIso(result);
}

function nameAndValue(entry: Entry, expected: string): [station: string, value: string] {
  const cut = entry.text.lastIndexOf(' ');
  return [name(entry.text.slice(0, Math.max(cut, 0)).trim(), entry, expected), entry.text.slice(cut + 1)];
}

function nameAndSpan(entry: Entry): [name: string, span: OptSpan] {
  const expected = 'a name, alone or with a span such as 1901021800-1901022000';
  const match = SPAN.exec(entry.text);
  if (!match) return [name(entry.text, entry, expected), {}];
  const [start, end] = [epoch(match[2], entry), epoch(match[3], entry)];
  if (Date.parse(end) < Date.parse(start)) throw invalid(entry, 'a span that ends after its start');
  return [name(match[1], entry, expected), { start, end }];
}

/** A name can hold a blank, as in NRAO85 3, so the line is cut where that gives two names. */
function baseline(entry: Entry): OptBaseline {
  const cuts = [...entry.text.matchAll(/ +/g)]
    .map(({ index }) => [entry.text.slice(0, index), entry.text.slice(index).trim()])
    .filter((names) => names.every(isName));
  const likely = cuts.length > 1 ? cuts.filter((names) => names.every((text) => /^[a-z]/i.test(text))) : cuts;
  if (likely.length !== 1) throw invalid(entry, 'two station names, with "_" for a blank inside a name');
  const [station1, station2] = likely[0].map(canonicalName);
  if (station1 === station2) throw invalid(entry, 'two different stations');
  return { station1, station2 };
}

function addClockBreak(file: OptFile, entry: Entry): void {
  const [station, value] = nameAndValue(entry, 'a station and an epoch');
  file.clockBreaks.push({ station, epoch: epoch(value, entry) });
}

function addExcludedStation(file: OptFile, entry: Entry): void {
  const [station, span] = nameAndSpan(entry);
  file.excludedStations.push({ station, ...span });
}

function addExcludedSource(file: OptFile, entry: Entry): void {
  const [source, span] = nameAndSpan(entry);
  file.excludedSources.push({ source, ...span });
}

function addDownWeighted(file: OptFile, entry: Entry): void {
  const expected = 'a station and its noise in metres';
  const [station, value] = nameAndValue(entry, expected);
  const noiseM = decimal(value);
  if (!Number.isFinite(noiseM) || noiseM < 0) throw invalid(entry, expected);
  file.downWeightedStations.push({ station, noiseM });
}

const SECTIONS: SectionKind[] = [
  {
    heading: /^CLOCK REFERENCE\b/i,
    count: 1,
    add: (file, entry) => (file.referenceClock = name(entry.text, entry, 'a station')),
  },
  { heading: /^CLOCK BREAKS\b/i, add: addClockBreak },
  { heading: /^STATIONS TO BE EXCLUDED\b/i, add: addExcludedStation },
  { heading: /^SOURCES TO BE EXCLUDED\b/i, add: addExcludedSource },
  { heading: /^BASELINES TO BE EXCLUDED\b/i, add: (file, entry) => file.excludedBaselines.push(baseline(entry)) },
  { heading: /^STATIONS TO BE DOWN.?WEIGHTED\b/i, add: addDownWeighted },
  {
    heading: /^NO CABLE CAL/i,
    add: (file, entry) => file.stationsWithoutCable.push(name(entry.text, entry, 'a station')),
  },
  { heading: /^\+BASELINE.DEPENDENT CLOCK OFFSET/i, add: (file, entry) => file.baselineClocks.push(baseline(entry)) },
];

interface Section {
  kind?: SectionKind;
  heading?: Entry;
  entries: Entry[];
}

function splitSections(lines: string[]): Section[] {
  const sections: Section[] = [{ entries: [] }];
  lines.forEach((raw, i) => {
    const entry = {
      text: raw
        .slice(0, MAX_LINE_LENGTH)
        .split('#', 1)[0]
        .replace(/\p{Cc}/gu, '  ')
        .trim(),
      line: i + 1,
    };
    const words = entry.text.replace(/ +/g, ' ');
    const kind = SECTIONS.find(({ heading }) => heading.test(words));
    if (kind) sections.push({ kind, heading: entry, entries: [] });
    else if (END_OF_BASELINE_CLOCKS.test(words)) sections.push({ entries: [] });
    // A heading that is not known must not lend its entries to the section before it.
    else if (/^[a-z][a-z -]+: *\d*$/i.test(words)) sections.push({ entries: [entry] });
    else if (entry.text) sections[sections.length - 1].entries.push(entry);
  });
  return sections;
}

/** As in VieVS the count in the heading decides, since analysts switch entries off by lowering it. Returns the rest. */
function applySection(file: OptFile, { kind, heading, entries: below }: Section): Entry[] {
  if (!kind || !heading) return below;
  const [, argument = ''] = /: *([^:]*)$/.exec(heading.text) ?? [];
  const stated = /^\d+( |$)/.test(argument) ? parseInt(argument, 10) : undefined;
  const entries = argument && stated === undefined ? [{ text: argument, line: heading.line }, ...below] : below;
  if (stated !== undefined && stated > entries.length) {
    const reason = `${quoted(heading.text)} is followed by ${entries.length} of its entries. Add the rest or correct the count.`;
    throw new InputError('invalid-opt', reason, { line: heading.line });
  }
  const count = kind.count ?? stated ?? entries.length;
  for (const entry of entries.slice(0, count)) kind.add(file, entry);
  return entries.slice(count);
}

export function readOpt(input: Uint8Array | string): OptFile {
  const file: OptFile = {
    clockBreaks: [],
    excludedStations: [],
    excludedBaselines: [],
    excludedSources: [],
    stationsWithoutCable: [],
    downWeightedStations: [],
    baselineClocks: [],
    warnings: [],
  };
  const sections = splitSections(splitLines(toText(input)));
  const ignored = sections.flatMap((section) => applySection(file, section));
  if (ignored.length > 0 && !sections.some(({ kind }) => kind))
    throw invalid(ignored[0], 'a heading of an OPT file, such as "CLOCK BREAKS: 1"');
  file.warnings = ignored.slice(0, MAX_WARNINGS).map(({ text, line }) => ({
    code: 'opt-line-ignored',
    message: `Line ${line} of the OPT file, ${quoted(text)}, has no effect: it is under no known heading, or past its heading's count.`,
  }));
  if (!sections.some(({ kind }) => kind))
    file.warnings.push({ code: 'opt-empty', message: 'The OPT file holds no decisions.' });
  return file;
}
