import { fromGeodetic, localAxesAt } from '../../data/geodesy.js';
import type { NormalStation } from '../../data/normal-equations.js';
import { canonicalName } from '../../data/session.js';
import { add, rotateBack, type Vector3, ZERO_VECTOR } from '../../numerics/vector3.js';
import { type Epoch, secondsBetween } from '../../time/epoch.js';
import { quoted } from '../text.js';
import { findBlock, type SinexBlock, sinexError } from './blocks.js';
import type { ListedParameter } from './read-parameters.js';
import { eccentricityOf, readSiteRows, readSpanRows, type SiteRow, type SpanRow } from './read-rows.js';
import { isStationType, POSITION_TYPES } from './vocabulary.js';
import { isCdpCode, type SiteCode } from './write-parts.js';

const keyOf = ({ code, point }: SiteCode): string => `${code} ${point}`;

/** Calc/Solve and others begin the description with the IVS name in eight columns; VieVS has only prose there. */
function ivsNameIn(description: string): string | undefined {
  const name = /^[A-Z0-9][A-Z0-9_+.-]*$/.test(description) ? description : description.slice(0, 9).padEnd(9);
  return /^[A-Z0-9][A-Z0-9_+. -]*$/.test(name) && (name === description || name[8] === ' ')
    ? canonicalName(name.split('  ')[0])
    : undefined;
}

function uniqueNames(rows: SiteRow[], descriptionsAreNames: boolean): string[] {
  const taken = new Set<string>();
  return rows.map(({ code, description }) => {
    const wanted = (descriptionsAreNames ? canonicalName(description) : ivsNameIn(description)) || code;
    // Without a name or a number, only the description tells one station from another in the next file.
    const stem = wanted === code && /^(9999|0000|-+)$/.test(code) && description ? canonicalName(description) : wanted;
    let name = stem;
    for (let n = 2; taken.has(name); n++) name = `${stem}_${n}`;
    taken.add(name);
    return name;
  });
}

/** Finds the site of a row. Where sites share their codes, the nth row of a kind belongs to the nth of them. */
class SiteIndex {
  private readonly sites = new Map<string, number[]>();
  private readonly seen = new Map<string, number>();

  constructor(rows: SiteRow[]) {
    rows.forEach((row, index) => {
      for (const key of [keyOf(row), row.code]) this.sites.set(key, [...(this.sites.get(key) ?? []), index]);
    });
  }

  find(row: SiteCode, kind: string): number | undefined {
    const candidates = this.sites.get(keyOf(row)) ?? this.sites.get(row.code);
    if (!candidates || candidates.length === 1) return candidates?.[0];
    const turn = this.seen.get(`${kind} ${keyOf(row)}`) ?? 0;
    this.seen.set(`${kind} ${keyOf(row)}`, turn + 1);
    return candidates[turn % candidates.length];
  }

  group<Row extends SiteCode>(rows: Row[], kindOf: (row: Row) => string): Map<number | undefined, Row[]> {
    const groups = new Map<number | undefined, Row[]>();
    for (const row of rows) {
      const site = this.find(row, kindOf(row));
      if (!groups.has(site)) groups.set(site, []);
      groups.get(site)!.push(row);
    }
    return groups;
  }
}

function eccentricityAt(rows: SpanRow[], epoch: Epoch, positionM: Vector3): Vector3 {
  const row = rows.findLast(({ first }) => !first || secondsBetween(first, epoch) >= 0) ?? rows.at(0);
  if (!row) return ZERO_VECTOR;
  const { axes, offsetM } = eccentricityOf(row);
  const along = (axis: string): number => offsetM[axes.indexOf(axis)];
  return axes === 'XYZ' ? offsetM : rotateBack(localAxesAt(positionM), [along('U'), along('E'), along('N')]);
}

function monumentOf(site: SiteRow, own: ListedParameter[]): Vector3 | undefined {
  const [x, y, z] = POSITION_TYPES.map((type) => own.find((parameter) => parameter.type === type)).map(
    (parameter, axis) => parameter?.apriori ?? parameter?.estimate ?? (site.place && fromGeodetic(site.place)[axis]),
  );
  return x === undefined || y === undefined || z === undefined ? undefined : [x, y, z];
}

export interface StationListing {
  /** Without a position, for a station that has neither parameters nor approximate coordinates. */
  stations: (Omit<NormalStation, 'positionM' | 'inDatum'> & { positionM?: Vector3 })[];
  /** The station of each parameter that has one. */
  owners: Map<ListedParameter, number>;
}

export function readStations(
  blocks: SinexBlock[],
  parameters: ListedParameter[],
  { start, end }: { start: Epoch; end: Epoch },
  descriptionsAreNames: boolean,
): StationListing {
  const sites = readSiteRows(findBlock(blocks, 'SITE/ID'));
  const index = new SiteIndex(sites);
  const spans = index.group(readSpanRows(findBlock(blocks, 'SOLUTION/EPOCHS')), (row) => `span ${row.solution}`);
  const offsets = index.group(readSpanRows(findBlock(blocks, 'SITE/ECCENTRICITY')), (row) => `offset ${row.solution}`);
  const owned = index.group(
    parameters
      .filter(({ type }) => isStationType(type))
      .map((parameter) => ({ code: parameter.row.code, point: parameter.row.point, parameter })),
    ({ parameter }) => `${parameter.type} ${parameter.solution}`,
  );
  const orphan = owned.get(undefined)?.[0];
  if (orphan) throw sinexError(`The site ${quoted(orphan.code)} is not in SITE/ID.`, orphan.parameter.row.line);

  const owners = new Map<ListedParameter, number>();
  const stations = uniqueNames(sites, descriptionsAreNames).map((name, site) => {
    const own = (owned.get(site) ?? []).map(({ parameter }) => parameter);
    for (const parameter of own) owners.set(parameter, site);
    const monumentM = monumentOf(sites[site], own);
    const last = spans.get(site)?.at(-1)?.last ?? end;
    const eccentricityM = monumentM ? eccentricityAt(offsets.get(site) ?? [], last, monumentM) : ZERO_VECTOR;
    const { code, domes } = sites[site];
    return {
      name,
      cdpCode: isCdpCode(code) ? code : undefined,
      domes,
      positionM: monumentM && (own.length > 0 ? add(monumentM, eccentricityM) : monumentM),
      eccentricityM,
      first: spans.get(site)?.[0].first ?? start,
      last,
    };
  });
  return { stations, owners };
}
