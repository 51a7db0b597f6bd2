// The ICRF2 and ICRF3 catalogues, and the IVS table that translates source names.
import { canonicalName } from '../../data/session.js';
import { RAD_PER_ARCSEC } from '../../numerics/units.js';
import { epochFromCalendar, toIso } from '../../time/epoch.js';
import { monthNumber } from '../month-names.js';
import { datedEdition, hasLine, type Lazy, type ProductFormat, type Row, splitFields } from './product-file.js';

export interface CatalogueSource {
  icrfDesignation: string;
  iersName: string;
  raRad: number;
  decRad: number;
  /** Along the sky, the larger of the two axes. */
  sigmaMas: number;
  defining: boolean;
}

export interface CelestialFrame {
  /** Such as ICRF3. */
  name: string;
  /** The epoch at which the positions hold, if the frame models galactic aberration. */
  aberrationEpochMjd?: number;
  sources: Lazy<CatalogueSource>[];
  /** By ICRF designation and by IERS name. */
  byName: Map<string, Lazy<CatalogueSource>>;
}

const ICRF3_EPOCH_MJD = 57_023;
const CATALOGUE_ROW = /^\s*ICRF\s+(J\d{6}\.\d[+-]\d{6})\s+(\S+)\s+(D\s)?/i;

function sexagesimal(row: Row, [whole, minutes, seconds]: string[], what: string, limit: number): number {
  const magnitude =
    Math.abs(row.number(whole, what, [-limit, limit])) * 3600 +
    row.number(minutes, `the minutes of ${what}`, [0, 59]) * 60 +
    row.number(seconds, `the seconds of ${what}`, [0, 60]);
  // The sign of -00 is only in the text.
  return whole.startsWith('-') ? -magnitude : magnitude;
}

function readSource(row: Row, [names, designation, iersName, defining]: RegExpExecArray): CatalogueSource {
  const fields = row.fields(14, 15, row.text.slice(names.length));
  const decRad = sexagesimal(row, fields.slice(3, 6), 'the declination', 89) * RAD_PER_ARCSEC;
  const [sigmaRaS, sigmaDecArcsec] = row.numbers(fields.slice(6, 8), 'an uncertainty', [0, 1000]);
  return {
    icrfDesignation: designation.toUpperCase(),
    iersName: canonicalName(iersName),
    raRad: sexagesimal(row, fields.slice(0, 3), 'the right ascension', 23) * 15 * RAD_PER_ARCSEC,
    decRad,
    sigmaMas: 1000 * Math.max(15 * sigmaRaS * Math.cos(decRad), sigmaDecArcsec),
    defining: defining !== undefined,
  };
}

/** Without a title, the count of delay rates in the last column tells ICRF3 from ICRF2. */
function generation(title: string, firstRow: Row): number {
  const named = /ICRF[ -]?(\d)/i.exec(title)?.[1];
  return Number(named ?? (splitFields(firstRow.text.replace(CATALOGUE_ROW, '')).length === 15 ? 3 : 2));
}

export const icrfCatalogue: ProductFormat<CelestialFrame> = {
  name: 'icrf',
  recognise: (head) => hasLine(head, CATALOGUE_ROW),
  read(file) {
    const rows = file.rowsFrom(/^\s*ICRF\s+J\d/i, /^\s*(#|-----)/);
    const title = file.lines.slice(0, rows[0].line - 1).join(' ');
    const number = generation(title, rows[0]);
    const byName = new Map<string, Lazy<CatalogueSource>>();
    const sources = rows.map((row) => {
      const names = row.match(CATALOGUE_ROW, 'an ICRF designation and an IERS name');
      const source = file.defer(() => readSource(row, names));
      byName.set(names[1].toUpperCase(), source).set(canonicalName(names[2]), source);
      return source;
    });
    sources[sources.length - 1]();
    const name = `ICRF${number}`;
    const otherBand = /\b(K|X\/Ka)-band/i.exec(title)?.[1];
    return {
      edition: otherBand ? `${name} ${otherBand}` : name,
      entries: sources.length,
      preference: [Number(!otherBand), number],
      data: { name, aberrationEpochMjd: number >= 3 ? ICRF3_EPOCH_MJD : undefined, sources, byName },
    };
  },
};

export interface SourceNames {
  icrfDesignation: string;
  iersName?: string;
}

const NAMES_ROW = /^\S.{7} {2}J\d{6}\.\d[+-]\d{6}/i;

function readNames(row: Row, ivsName: string): SourceNames {
  row.match(NAMES_ROW, 'an IVS name in columns 1 to 8 and a J2000 name from column 11');
  if (row.text.length < 96) row.fail('The line is cut off.');
  const iersName = canonicalName(row.text.slice(40, 48));
  return {
    icrfDesignation: row.text.slice(10, 26).toUpperCase(),
    iersName: iersName === '-' ? ivsName : iersName || undefined,
  };
}

function revisionDate(text: string | undefined): string | undefined {
  if (!text) return undefined;
  const [day, month, year] = text.split('-');
  return toIso(epochFromCalendar(Number(year), monthNumber(month), Number(day))).slice(0, 10);
}

/** By IVS name. */
export const sourceNameTable: ProductFormat<Map<string, Lazy<SourceNames>>> = {
  name: 'ivs-source-names',
  recognise: (head) => hasLine(head, NAMES_ROW),
  read(file) {
    const table = new Map<string, Lazy<SourceNames>>();
    for (const row of file.rowsFrom(NAMES_ROW, /^\s*#/)) {
      const ivsName = canonicalName(row.text.slice(0, 8));
      table.set(
        ivsName,
        file.defer(() => readNames(row, ivsName)),
      );
    }
    const revised = revisionDate(file.find(/last revised: *(\d\d?-[a-z]{3}-[12]\d{3})/i));
    return { ...datedEdition('IVS source names', revised), entries: table.size, data: table };
  },
};
