// The rows of single blocks, as they are written.
import type { NormalSource } from '../../data/normal-equations.js';
import { canonicalName } from '../../data/session.js';
import { RAD_PER_DEG } from '../../numerics/units.js';
import type { Geodetic } from '../../data/geodesy.js';
import type { Vector3 } from '../../numerics/vector3.js';
import type { Epoch } from '../../time/epoch.js';
import { quoted } from '../text.js';
import { dataLines, type SinexBlock, sinexError } from './blocks.js';
import { parseSinexNumber } from './numbers.js';
import type { SinexStatistics } from './sinex-file.js';
import { isOpenEpoch, parseSinexEpoch } from './time.js';
import type { SiteCode } from './write-parts.js';

/** Undefined for the open epoch. */
export function readEpoch(text: string, line: number): Epoch | undefined {
  const epoch = parseSinexEpoch(text);
  if (!epoch && !isOpenEpoch(text)) throw sinexError(`Expected an epoch as YY:DDD:SSSSS, found ${quoted(text)}.`, line);
  return epoch;
}

export interface SiteRow extends SiteCode {
  domes?: string;
  description: string;
  /** To about 3 m. */
  place?: Geodetic;
  line: number;
}

/** The DOMES number can be blank, and ITRF files leave the technique blank. */
const SITE_ROW = /^\s*(\S{1,4})\s+(\S{1,2})(?:\s+([\d-]{5}\S{0,4}|[\dSM-]{2,9}))?(?:\s+[CDLMPR-])?(?:\s(.*))?$/;
const ANGLE = String.raw`(-?\d{1,3})\s+(-?\d{1,2})\s+(-?\d*\.\d+)`;
const PLACE = new RegExp(String.raw`${ANGLE}\s+${ANGLE}\s+(-?\d*\.\d+)$`);

const angleRad = (parts: string[]): number =>
  (parts.some((part) => part[0] === '-') ? -RAD_PER_DEG : RAD_PER_DEG) *
  parts.reduce((sum, part, i) => sum + Math.abs(Number(part)) / 60 ** i, 0);

export function readSiteRows(block: SinexBlock | undefined): SiteRow[] {
  return dataLines(block).map(({ text, line }) => {
    const match = SITE_ROW.exec(text);
    if (!match) throw sinexError('Expected a site code and a point code.', line);
    const [, code, point, domes = '', rest = ''] = match;
    const found = PLACE.exec(rest.slice(-40));
    return {
      code,
      point,
      domes: /^(?!99999|00000)\d{5}[SM]\d{3}$/.test(domes) ? domes : undefined,
      description: (found ? rest.slice(0, -found[0].length) : rest).trim(),
      place: found
        ? { longitudeRad: angleRad(found.slice(1, 4)), latitudeRad: angleRad(found.slice(4, 7)), heightM: +found[7] }
        : undefined,
      line,
    };
  });
}

export interface SpanRow extends SiteCode {
  solution: number;
  first?: Epoch;
  last?: Epoch;
  /** The fields after the two epochs. */
  rest: string[];
  line: number;
}

const solutionNumber = (text: string): number => (/^\d+$/.test(text) ? Number(text) : 1);

/** SOLUTION/EPOCHS, SITE/ECCENTRICITY and their like: a site, a solution number, a technique and two epochs. */
export function readSpanRows(block: SinexBlock | undefined): SpanRow[] {
  return dataLines(block).map(({ text, line }) => {
    const [code, point, solution, , first, last, ...rest] = text.trim().split(/\s+/);
    if (last === undefined) throw sinexError('Expected a site, a solution number, a technique and two epochs.', line);
    return {
      code,
      point,
      solution: solutionNumber(solution),
      first: readEpoch(first, line),
      last: readEpoch(last, line),
      rest,
      line,
    };
  });
}

/** The three offsets of a row of SITE/ECCENTRICITY, which can touch each other, and their axes. */
export function eccentricityOf({ rest, line }: SpanRow): { axes: 'XYZ' | 'UNE' | 'NEU'; offsetM: Vector3 } {
  const [axes, ...fields] = rest;
  const offsets = fields.flatMap((field) => field.split(/(?<=\d)(?=-)/)).map((text) => parseSinexNumber(text, line));
  if ((axes !== 'XYZ' && axes !== 'UNE' && axes !== 'NEU') || offsets.length !== 3) {
    throw sinexError('Expected XYZ or UNE and three offsets.', line);
  }
  return { axes, offsetM: [offsets[0], offsets[1], offsets[2]] };
}

export interface ParameterRow extends SiteCode {
  /** Counted from 1. */
  index: number;
  type: string;
  solution: number;
  epoch?: Epoch;
  unit: string;
  constraint: number;
  value: number;
  sigma?: number;
  line: number;
}

/** SOLUTION/APRIORI or SOLUTION/ESTIMATE. */
export function readParameterRows(block: SinexBlock | undefined): ParameterRow[] {
  let known: { text: string; epoch?: Epoch } = { text: '' };
  return dataLines(block).map(({ text, line }) => {
    const fields = text.trim().split(/\s+/);
    const at = fields.findIndex((field) => field.includes(':'));
    // The site columns of Earth orientation can be blank.
    const [index, type, code = '----', point = '--', solution = '1'] = fields.slice(0, Math.max(at, 0));
    const [epoch, unit, constraint, value, sigma, surplus] = fields.slice(at);
    if (at < 2 || at > 5 || !/^\d+$/.test(index) || !/^[0-2-]$/.test(constraint) || !value || surplus) {
      throw sinexError('Expected index, type, site, epoch, unit, constraint code, value and error.', line);
    }
    if (known.text !== epoch) known = { text: epoch, epoch: readEpoch(epoch, line) };
    return {
      index: Number(index),
      type: type.toUpperCase(),
      code,
      point,
      solution: solutionNumber(solution),
      epoch: known.epoch,
      unit,
      constraint: constraint === '-' ? 2 : Number(constraint),
      value: parseSinexNumber(value, line),
      sigma: sigma === undefined ? undefined : parseSinexNumber(sigma, line),
      line,
    };
  });
}

const ICRF_DESIGNATION = /^J?\d{6}\.\d[+-]\d{6}$/;
const IAU_NAME = /^J\d{4}[+-]\d{4}$/;

/** By the code that the parameters use. The comment holds the IVS name, the IAU name or a count, as the writer likes. */
export function readSources(block: SinexBlock | undefined): Map<string, NormalSource> {
  const sources = new Map<string, NormalSource>();
  const taken = new Set<string>();
  for (const { text, line } of dataLines(block)) {
    const [code, written, ...rest] = text.trim().split(/\s+/);
    if (!written) throw sinexError('Expected a source code and an IERS name.', line);
    if (sources.has(code)) throw sinexError(`The source code ${quoted(code)} is used twice.`, line);
    const icrfDesignation = rest.find((word) => ICRF_DESIGNATION.test(word));
    const comment = rest.filter((word) => word !== icrfDesignation && !IAU_NAME.test(word) && !/^-+$/.test(word));
    const ivsName = /^(?!\d+$)[A-Z0-9][A-Z0-9+._-]*$/.test(comment[0] ?? '') ? comment[0] : undefined;
    const count = comment.find((word) => /^\d+$/.test(word));
    // A name that is too long for its column stands in full in the comment.
    const name = written.length === 8 && ivsName?.startsWith(written) ? ivsName : canonicalName(written);
    const iersName = taken.has(name) ? `${name}_${code}` : name;
    taken.add(iersName);
    const observations = count === undefined ? undefined : Number(count);
    sources.set(code, { iersName, ivsName, icrfDesignation, defining: comment.includes('defining'), observations });
  }
  return sources;
}

const STATISTICS: [label: RegExp, field: keyof SinexStatistics][] = [
  [/^NUMBER OF OBSERVATIONS/, 'observations'],
  [/^NUMBER OF UNKNOWNS/, 'unknowns'],
  [/^NUMBER OF DEGREES OF FREEDOM/, 'degreesOfFreedom'],
  [/^WEIGHTED SQUARE SUM OF O-C/, 'weightedSquareSum'],
  [/^SQUARE SUM OF RESIDUALS/, 'residualSquareSum'],
  [/^VARIANCE FACTOR/, 'varianceFactor'],
];

export function readStatistics(block: SinexBlock | undefined): SinexStatistics {
  const statistics: SinexStatistics = {};
  for (const { text, line } of dataLines(block)) {
    const words = text.trim().toUpperCase().split(/\s+/);
    const field = STATISTICS.find(([label]) => label.test(words.join(' ')))?.[1];
    if (field) statistics[field] = parseSinexNumber(words.at(-1)!, line);
  }
  return statistics;
}
