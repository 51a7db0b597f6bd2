// Lines and blocks of SINEX 2.02 that session files and frames have in common.
import { toGeodetic } from '../../data/geodesy.js';
import { type NormalSource, PARAMETER_UNITS, type ParameterType } from '../../data/normal-equations.js';
import { VERSION } from '../../data/version.js';
import { RAD_PER_ARCSEC } from '../../numerics/units.js';
import type { Vector3 } from '../../numerics/vector3.js';
import { addSeconds, type Epoch, secondsBetween } from '../../time/epoch.js';
import { formatBlock, sinexText, textField, wrapText } from './blocks.js';
import { exponential } from './numbers.js';
import { formatSinexEpoch } from './time.js';

/** Who made a file. All of it may be users' text. */
export interface SinexHeader {
  /** The centre's three-character code; by default KAL. */
  agency?: string;
  /** By default the end of the data, so that the same input gives the same bytes. */
  created?: Epoch;
  description?: string;
  contact?: string;
  /** Paragraphs for FILE/COMMENT. */
  comments?: string[];
}

export const SOFTWARE_NAME = 'Kalvi';
export const DEFAULT_AGENCY = 'KAL';

/** 0 is tight, 1 significant, 2 none. */
export type ConstraintCode = 0 | 1 | 2;

export interface FileSummary {
  start: Epoch;
  end: Epoch;
  parameterCount: number;
  constraint: ConstraintCode;
  /** S for stations, E for Earth orientation, C for sources. */
  contents: string[];
}

export function headerLine(header: SinexHeader, { start, end, ...summary }: FileSummary): string {
  const agency = sinexText(header.agency || DEFAULT_AGENCY)
    .toUpperCase()
    .replaceAll(' ', '-')
    .slice(0, 3)
    .padEnd(3, '-');
  const [created, first, last] = [header.created ?? end, start, end].map((epoch) => formatSinexEpoch(epoch));
  const count = String(summary.parameterCount).padStart(5, '0');
  return ['%=SNX 2.02', agency, created, agency, first, last, 'R', count, summary.constraint, ...summary.contents].join(
    ' ',
  );
}

export function referenceBlock(header: SinexHeader, output: string, input: string): string {
  const entries = {
    DESCRIPTION: header.description ?? header.agency ?? DEFAULT_AGENCY,
    OUTPUT: output,
    CONTACT: header.contact ?? '',
    SOFTWARE: `${SOFTWARE_NAME} ${VERSION}`,
    INPUT: input,
  };
  const lines = Object.entries(entries).flatMap(([key, text]) =>
    wrapText(text, 60).map((piece) => ` ${key.padEnd(18)} ${piece}`),
  );
  return formatBlock('FILE/REFERENCE', lines, `INFO_TYPE_________ INFO${'_'.repeat(56)}`);
}

/** Free text is indented further than the facts of `factLines`, so it cannot pose as one. */
export const commentLines = (paragraphs: string[] = []): string[] =>
  paragraphs.flatMap((paragraph) => wrapText(paragraph, 77).map((piece) => `   ${piece}`));

/** "Label: words" for FILE/COMMENT, the label repeated on each line. */
export const factLines = (label: string, text: string): string[] =>
  wrapText(text, 77 - label.length).map((piece) => ` ${label}: ${piece}`);

export const modelBlocks = (): string[] => [
  formatBlock('NUTATION/DATA', [' IAU2000a NUT_X and NUT_Y are offsets; no free core nutation model is applied']),
  formatBlock('PRECESSION/DATA', [' IAU2006']),
];

/** The columns that say whose parameter it is. */
export interface SiteCode {
  code: string;
  point: string;
}

export const NO_SITE: SiteCode = { code: '----', point: '--' };

export const sourceCode = (index: number): SiteCode => ({
  code: (index + 1).toString(index < 9999 ? 10 : 36).padStart(4, index < 9999 ? '0' : 'S'),
  point: '--',
});

/** Centres write 9999 or 0000 for a station that has no number. */
export const isCdpCode = (code: string | undefined): code is string => /^(?!9999|0000)\d{4}$/.test(code ?? '');

const pointCode = (index: number): string =>
  (index < 26 ? '' : pointCode(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

/** The CDP number with point A, and B for a second antenna of that number; without one, the start of the name. */
export function assignSiteCodes(stations: { name: string; cdpCode?: string }[]): Map<string, SiteCode> {
  const uses = new Map<string, number>();
  const codes = new Map<string, SiteCode>();
  for (const { name, cdpCode } of stations) {
    const stem = name.toUpperCase().replace(/[^A-Z0-9]/g, '');
    const letters = (/^[A-Z]/.test(stem) ? stem : `X${stem}`).slice(0, 4).padEnd(4, '_');
    let code = isCdpCode(cdpCode) ? cdpCode : letters;
    // Many readers go by the code alone, so a made-up one is varied rather than shared.
    for (let n = 1; !isCdpCode(code) && uses.has(code); n++) code = letters.slice(0, 4 - String(n).length) + n;
    codes.set(name, { code, point: pointCode(uses.get(code) ?? 0) });
    uses.set(code, (uses.get(code) ?? 0) + 1);
  }
  return codes;
}

const siteColumns = ({ code, point }: SiteCode, solution: number): string =>
  `${code} ${point.padStart(2)} ${String(solution).padStart(4)}`;

function degreesMinutesSeconds(angleRad: number): string {
  const tenths = Math.round((10 * Math.abs(angleRad)) / RAD_PER_ARCSEC);
  const degrees = `${angleRad < 0 ? '-' : ''}${Math.floor(tenths / 36_000) % 360}`;
  const minutes = String(Math.floor(tenths / 600) % 60);
  return `${degrees.padStart(3)} ${minutes.padStart(2)} ${((tenths % 600) / 10).toFixed(1).padStart(4)}`;
}

export interface SiteEntry extends SiteCode {
  name: string;
  domes?: string;
  positionM: Vector3;
}

/** The description is the IVS name, as Calc/Solve has it. */
export function siteIdBlock(sites: SiteEntry[]): string {
  const lines = sites.map(({ code, point, name, domes, positionM }) => {
    const { longitudeRad, latitudeRad, heightM } = toGeodetic(positionM);
    const place = [longitudeRad < 0 ? longitudeRad + 2 * Math.PI : longitudeRad, latitudeRad];
    const height = (Math.abs(heightM) < 9999 ? heightM : 0).toFixed(1).padStart(7);
    const identity = `${code} ${point.padStart(2)} ${textField(domes ?? '---------', 9)} R ${textField(name, 22)}`;
    return ` ${identity} ${place.map(degreesMinutesSeconds).join(' ')} ${height}`;
  });
  return formatBlock('SITE/ID', lines, 'CODE PT __DOMES__ T _STATION DESCRIPTION__ APPROX_LON_ APPROX_LAT_ _APP_H_');
}

export interface SiteSpan extends SiteCode {
  solution?: number;
  first?: Epoch;
  last?: Epoch;
}

const spanColumns = (span: SiteSpan): string =>
  ` ${siteColumns(span, span.solution ?? 1)} R ${formatSinexEpoch(span.first)} ${formatSinexEpoch(span.last)}`;

const eccentricityField = (valueM: number): string => valueM.toFixed(4).slice(0, 8).padStart(8);

/** As the file holds it. Subtract this, not the exact one, from a reference point to get the monument. */
export const writtenEccentricityM = ([x, y, z]: Vector3): Vector3 => [
  Number(eccentricityField(x)),
  Number(eccentricityField(y)),
  Number(eccentricityField(z)),
];

export const eccentricityBlock = (sites: (SiteSpan & { eccentricityM: Vector3 })[]): string =>
  formatBlock(
    'SITE/ECCENTRICITY',
    sites.map((site) => `${spanColumns(site)} XYZ ${site.eccentricityM.map(eccentricityField).join(' ')}`),
    'CODE PT SOLN T _DATA_START_ __DATA_END__ REF ___DX___ ___DY___ ___DZ___',
  );

export const epochsBlock = (sites: (SiteSpan & { first: Epoch; last: Epoch })[]): string =>
  formatBlock(
    'SOLUTION/EPOCHS',
    sites.map((site) => {
      const middle = addSeconds(site.first, secondsBetween(site.first, site.last) / 2);
      return `${spanColumns(site)} ${formatSinexEpoch(middle)}`;
    }),
    'CODE PT SOLN T _DATA_START_ __DATA_END__ _MEAN_EPOCH_',
  );

/** Source i has the code `sourceCode(i)`. */
export function sourceIdBlock(sources: NormalSource[]): string {
  const lines = sources.map(({ iersName, ivsName, icrfDesignation, observations, defining }, index) => {
    const names = `${textField(iersName, 8)} ${textField(icrfDesignation ?? '-'.repeat(16), 16)}`;
    const count = observations === undefined ? '' : `${String(observations).padStart(6)} obs`;
    const comment = `${sinexText(ivsName ?? iersName)
      .slice(0, 24)
      .padEnd(8)} ${count}${defining ? ' defining' : ''}`;
    return ` ${sourceCode(index).code} ${names} ${comment}`.trimEnd();
  });
  return formatBlock('SOURCE/ID', lines, 'CODE IERS_DES ICRF_DESIGNATION IVS_NAME COMMENTS');
}

export function statisticsBlock(entries: Record<string, number | undefined>): string {
  const lines = Object.entries(entries).flatMap(([label, value]) => {
    if (value === undefined) return [];
    return ` ${label.padEnd(30)} ${Number.isSafeInteger(value) ? String(value).padStart(22) : exponential(value, 22)}`;
  });
  return formatBlock('SOLUTION/STATISTICS', lines, '_STATISTICAL PARAMETER________ __VALUE(S)____________');
}

export interface ParameterEntry extends SiteCode {
  type: ParameterType;
  solution?: number;
  epoch: Epoch;
  constraint: ConstraintCode;
  value: number;
  /** Absent in a right-hand side. */
  sigma?: number;
}

/** SOLUTION/APRIORI, SOLUTION/ESTIMATE or SOLUTION/NORMAL_EQUATION_VECTOR. */
export function parameterBlock(title: string, entries: ParameterEntry[]): string {
  const lines = entries.map((entry, index) => {
    const what = `${String(index + 1).padStart(5)} ${entry.type.padEnd(6)} ${siteColumns(entry, entry.solution ?? 1)}`;
    const how = `${formatSinexEpoch(entry.epoch)} ${PARAMETER_UNITS[entry.type].padEnd(4)} ${entry.constraint}`;
    const sigma = entry.sigma === undefined ? '' : ` ${exponential(entry.sigma, 11, 5)}`;
    return ` ${what} ${how} ${exponential(entry.value)}${sigma}`;
  });
  const sigmaHeading = entries[0]?.sigma === undefined ? '' : ' __STD_DEV__';
  return formatBlock(
    title,
    lines,
    `INDEX _TYPE_ CODE PT SOLN _REF_EPOCH__ UNIT S ________VALUE________${sigmaHeading}`,
  );
}

/** The lower triangle of a symmetric matrix; `title` ends in L or L COVA. Lines of zeros are left out. */
export function matrixBlock(title: string, matrix: Float64Array, size: number): string {
  const labels = Array.from({ length: size }, (_, index) => String(index + 1).padStart(6));
  const lines: string[] = [];
  for (let row = 0; row < size; row++) {
    for (let first = 0; first <= row; first += 3) {
      let line = labels[row] + labels[first];
      let needed = row < first + 3;
      for (let column = first; column <= row && column < first + 3; column++) {
        line += ` ${exponential(matrix[row * size + column])}`;
        needed ||= matrix[row * size + column] !== 0;
      }
      if (needed) lines.push(line);
    }
  }
  return formatBlock(title, lines, 'PARA1 PARA2 _______PARA2+0_______ _______PARA2+1_______ _______PARA2+2_______');
}
