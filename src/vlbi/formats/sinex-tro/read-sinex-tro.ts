import type { Warning } from '../../data/diagnostics.js';
import { canonicalName } from '../../data/session.js';
import { addSeconds, type Epoch, toMjd } from '../../time/epoch.js';
import { taiMinusUtcS } from '../../time/leap-seconds.js';
import { dataLines, findBlock, readBlocks, type SinexBlock, sinexError, type SinexLine } from '../sinex/blocks.js';
import { parseSinexNumber } from '../sinex/numbers.js';
import { parseSinexEpoch } from '../sinex/time.js';
import { decodeText, quoted } from '../text.js';
import { readSites } from './read-sites.js';
import {
  MISSING_VALUE,
  TROPOSPHERE_PARAMETERS,
  type TroposphereFile,
  type TroposphereQuantity,
  type TroposphereStation,
} from './troposphere-file.js';

const TAI_MINUS_GPS_S = 19;
const SIGMA_NAME = /^(STDDEV|STDEV|_*SIG(MA)?)$/;
const OTHER_SPELLINGS: Record<string, string> = { TRWET: 'TROWET' };

interface Column {
  quantity: TroposphereQuantity;
  index: number;
  sigmaIndex?: number;
  mmPerUnit: number;
}

interface Row {
  mjd: number;
  words: string[];
  line: number;
}

export const isSinexTro = (text: string): boolean => text.trimStart().startsWith('%=TRO');

/** The values of the keyword, which may run over several lines. */
function keywordValues(description: SinexLine[], keyword: RegExp): string[] {
  const pattern = new RegExp(`^\\s*(?:${keyword.source}):?\\s+(.+)`, 'i');
  return description.flatMap(({ text }) => pattern.exec(text)?.[1].toUpperCase().split(/\s+/) ?? []);
}

function columnNames(description: SinexLine[], solution: SinexBlock): string[] {
  const declared = keywordValues(description, /TROPO\s+PARAMETERS?\s+NAMES|SOLUTION_FIELDS_\d/);
  const heading = /^\*.*EPOCH\S*(.*)/m.exec(solution.body)?.[1].trim().split(/\s+/) ?? [];
  return (declared.length > 0 ? declared : heading).map((name) => OTHER_SPELLINGS[name] ?? name);
}

function findColumns(names: string[], description: SinexLine[], warnings: Warning[]): Column[] {
  const units = keywordValues(description, /TROPO\s+PARAMETERS?\s+UNITS/);
  // A unit is the factor by which metres were multiplied.
  const factorAt = (index: number): number => (units.length > 0 ? Number(units[index]) : 1e3);
  return Object.entries(TROPOSPHERE_PARAMETERS).flatMap(([quantity, name]) => {
    const index = names.indexOf(name);
    if (index < 0) return [];
    if (!(factorAt(index) > 0)) {
      throw sinexError(`${name} has no valid unit.`, description.find(({ text }) => /UNITS/i.test(text))?.line);
    }
    const sigmaIndex = SIGMA_NAME.test(names[index + 1] ?? '') ? index + 1 : undefined;
    if (sigmaIndex !== undefined && factorAt(sigmaIndex) !== factorAt(index)) {
      // EUREF's combination declares 1e-1 for errors that are in millimetres.
      const message = `The errors of ${name} declare another unit than its values. The unit of the values is used for both.`;
      warnings.push({ code: 'troposphere-sigma-unit', message });
    }
    return { quantity: quantity as TroposphereQuantity, index, sigmaIndex, mmPerUnit: 1e3 / factorAt(index) };
  });
}

function rowsByStation(solution: SinexBlock, columnCount: number, toUtc: (epoch: Epoch) => Epoch): Map<string, Row[]> {
  const stations = new Map<string, Row[]>();
  for (const { text, line } of dataLines(solution)) {
    const [name, epochText = '', ...words] = text.trim().split(/\s+/);
    const epoch = parseSinexEpoch(epochText);
    if (!epoch) throw sinexError(`Expected an epoch as YYYY:DDD:SSSSS, found ${quoted(epochText)}.`, line);
    if (words.length < columnCount) throw sinexError(`Expected ${columnCount} values, found ${words.length}.`, line);
    const rows = stations.get(canonicalName(name)) ?? [];
    rows.push({ mjd: toMjd(toUtc(epoch)), words, line });
    stations.set(canonicalName(name), rows);
  }
  return stations;
}

function readSeries(rows: Row[], columns: Column[]): Omit<TroposphereStation, 'name'> {
  const sorted = rows.toSorted((a, b) => a.mjd - b.mjd);
  const series: Omit<TroposphereStation, 'name'> = { mjd: Float64Array.from(sorted, ({ mjd }) => mjd) };
  for (const { quantity, index, sigmaIndex, mmPerUnit } of columns) {
    const read = (at: number): Float64Array =>
      Float64Array.from(sorted, ({ words, line }) => {
        const value = parseSinexNumber(words[at], line);
        return Math.trunc(value) === MISSING_VALUE ? NaN : value * mmPerUnit;
      });
    series[quantity] = { valueMm: read(index), sigmaMm: sigmaIndex === undefined ? undefined : read(sigmaIndex) };
  }
  return series;
}

/** Reads zenith delays, gradients and antenna positions from SINEX_TRO, version 2.00 or earlier. */
export function readSinexTro(content: Uint8Array | string): TroposphereFile {
  const { header, blocks } = readBlocks(typeof content === 'string' ? content : decodeText(content), 'TRO');
  const [solution, second] = blocks.filter(({ name }) => name === 'TROP/SOLUTION');
  if (dataLines(solution).length === 0) throw sinexError('The file has no rows in TROP/SOLUTION.', solution?.line);
  if (second) throw sinexError('The file has a second block TROP/SOLUTION.', second.line);

  const description = dataLines(findBlock(blocks, 'TROP/DESCRIPTION'));
  const warnings: Warning[] = [];
  const names = columnNames(description, solution);
  const columns = findColumns(names, description, warnings);
  if (!columns.some(({ quantity }) => quantity === 'total' || quantity === 'wet')) {
    throw sinexError('The file has neither of the columns TROTOT and TROWET.', solution.line);
  }
  const inGpsTime = /^G/.test(keywordValues(description, /TIME\s+SYSTEM/)[0] ?? '');
  const toUtc = (epoch: Epoch): Epoch => addSeconds(epoch, inGpsTime ? TAI_MINUS_GPS_S - taiMinusUtcS(epoch.mjd) : 0);

  const siteOf = readSites(blocks);
  const stations = [...rowsByStation(solution, names.length, toUtc)].map(([name, rows]) => ({
    name,
    ...siteOf(name),
    ...readSeries(rows, columns),
  }));
  return { agency: header.text.split(/\s+/)[2] ?? '', stations, warnings };
}
