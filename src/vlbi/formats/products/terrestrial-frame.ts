// Terrestrial frames, and the SSC layout in which the ITRF Centre prints them.
import { DAYS_PER_YEAR } from '../../numerics/units.js';
import { norm, type Vector3 } from '../../numerics/vector3.js';
import { epochFromCalendar, toMjd } from '../../time/epoch.js';
import { isOpenEpoch, parseSinexEpoch } from '../sinex/time.js';
import {
  hasLine,
  type MjdSpan,
  plusOrMinus,
  type ProductFormat,
  type Reading,
  type Row,
  spanOf,
  stationName,
} from './product-file.js';
import { knownCdpCode, knownDomes } from './stations.js';

/** The linear motion of a monument between two jumps. An open limit is infinite. */
export interface FrameSegment extends MjdSpan {
  epochMjd: number;
  positionM: Vector3;
  velocityMPerYear: Vector3;
  sigmaM: Vector3;
  sigmaMPerYear: Vector3;
}

export interface FrameSite {
  /** Canonical. The IVS name in most SINEX files, but a place in the SSC files of the ITRF. */
  name: string;
  cdpCode?: string;
  domes?: string;
  /** In order of time. */
  segments: FrameSegment[];
  /** The last observation, if the file tells. */
  dataEndMjd?: number;
}

export interface TerrestrialFrame {
  /** Such as ITRF2020. */
  name: string;
  sites: FrameSite[];
  dataEndMjd: number;
  /** Whether the segments meet at the jumps, or span only their observations and so leave gaps. */
  limits: 'validity' | 'data';
  /** The segments are what remains after a post-seismic model was taken out. */
  needsPostSeismic: boolean;
}

const ITRF_NAME = /ITRF(\d{4})(?:[-_]u(\d{4}))?/i;

/** Such as ITRF2020 or ITRF2020-u2023, whatever the spelling in the text. */
export function itrfName(text: string): string | undefined {
  const match = ITRF_NAME.exec(text);
  return match ? `ITRF${match[1]}${match[2] ? `-u${match[2]}` : ''}` : undefined;
}

const FIRST_POST_SEISMIC_ITRF = 2014;

export const mjdOfYear = (year: number): number =>
  epochFromCalendar(Math.floor(year), 1, 1).mjd + (year % 1) * DAYS_PER_YEAR;

/** Reads YY:DDD:SSSSS. Gives undefined for the open epoch. */
export function sinexMjd(row: Row, text: string): number | undefined {
  if (isOpenEpoch(text)) return undefined;
  return toMjd(
    parseSinexEpoch(text) ?? row.fail(`Expected an epoch as YY:DDD:SSSSS but found "${text.slice(0, 30)}".`),
  );
}

const validity = (row: Row, start: string, end: string): MjdSpan => ({
  startMjd: sinexMjd(row, start) ?? -Infinity,
  endMjd: sinexMjd(row, end) ?? Infinity,
});

const VELOCITY_M_PER_YEAR = plusOrMinus(1000);

export const isOnEarth = (positionM: Vector3): boolean => Math.abs(norm(positionM) - 6.37e6) < 30_000;

export const NOT_ON_EARTH = 'The position is not on the surface of the Earth; it must be in metres.';

/** Adds a segment to its site. Codes tell sites apart, and the name does where there are none. */
export function addSegment(
  sites: Map<string, FrameSite>,
  site: Omit<FrameSite, 'segments'>,
  segment: FrameSegment,
): void {
  const key = [site.cdpCode, site.domes, site.name].join();
  if (!sites.has(key)) sites.set(key, { ...site, segments: [] });
  sites.get(key)!.segments.push(segment);
}

/** An ITRF holds data to the end of the year in its name; of another frame only the dates within it are known. */
function assumedDataEndMjd(itrf: RegExpExecArray | null, sites: FrameSite[]): number {
  if (itrf) return mjdOfYear(Number(itrf[2] ?? itrf[1]) + 1);
  return spanOf(sites.flatMap(({ segments }) => segments.flatMap(({ epochMjd, startMjd }) => [epochMjd, startMjd])))
    .endMjd;
}

export function frameReading(
  name: string,
  sites: FrameSite[],
  limits: TerrestrialFrame['limits'],
  statedDataEndMjd?: number,
): Reading<TerrestrialFrame> {
  for (const { segments } of sites) segments.sort((a, b) => a.startMjd - b.startMjd || 0);
  const itrf = name === itrfName(name) ? ITRF_NAME.exec(name) : null;
  const assumedEndMjd = assumedDataEndMjd(itrf, sites);
  const dataEndMjd = statedDataEndMjd ?? assumedEndMjd;
  const needsPostSeismic = itrf !== null && Number(itrf[1]) >= FIRST_POST_SEISMIC_ITRF;
  return {
    edition: name,
    entries: sites.length,
    preference: [Number(itrf !== null), itrf ? assumedEndMjd : dataEndMjd, Number(limits === 'validity')],
    data: { name, sites, dataEndMjd, limits, needsPostSeismic },
  };
}

const SSC_TITLE = /^\s*(\S.{0,99}?)\s+STATION POSITIONS AT EPOCH\s+(\d{4}(?:\.\d*)?)/i;
const SSC_POSITION = /^\s*(\S{9})\s+(?:(\S.{0,31}?)\s+)??(VLBI|SLR|DORIS|GNSS|GPS)\s+(\S{4})\s(.*)/i;

function readSscSegment(first: Row, numbers: string, second: Row, epochMjd: number): FrameSegment {
  const fields = first.fields(6, 9, numbers);
  if (fields.length === 8) first.fail('Expected a solution number, a start and an end after the sigmas.');
  const rates = second.fields(7).slice(1);
  const positionM = first.vector(fields.slice(0, 3), 'a coordinate');
  if (!isOnEarth(positionM)) first.fail(NOT_ON_EARTH);
  return {
    ...(fields.length === 9 ? validity(first, fields[7], fields[8]) : { startMjd: -Infinity, endMjd: Infinity }),
    epochMjd,
    positionM,
    velocityMPerYear: second.vector(rates.slice(0, 3), 'a velocity in metres a year', VELOCITY_M_PER_YEAR),
    sigmaM: first.vector(fields.slice(3, 6), 'a sigma'),
    sigmaMPerYear: second.vector(rates.slice(3), 'a sigma'),
  };
}

export const sscFrame: ProductFormat<TerrestrialFrame> = {
  name: 'ssc',
  recognise: (head) => hasLine(head, SSC_TITLE) && !hasLine(head, /^%=SNX/),
  read(file) {
    const [title] = file.rowsFrom(SSC_TITLE);
    const [, name, year] = SSC_TITLE.exec(title.text)!;
    const epochMjd = mjdOfYear(title.number(year, 'the reference epoch', [1950, 2100]));
    const rows = file.rowsFrom(/\s-?\d{4,7}\.\d+\s+-?\d+\.\d+\s/, /^\s*(#|\*|-{20})/);
    const sites = new Map<string, FrameSite>();
    for (let next = 0; next < rows.length; next += 2) {
      const first = rows[next];
      const [, domes, place, technique, code, numbers] = first.match(
        SSC_POSITION,
        'DOMES number, site, technique, code and position',
      );
      const second = rows[next + 1] ?? file.fail('The last position has no line of velocities: the file is cut off.');
      if (technique.toUpperCase() !== 'VLBI') continue;
      const site = { name: stationName(place ?? ''), cdpCode: knownCdpCode(code), domes: knownDomes(domes) };
      addSegment(sites, site, readSscSegment(first, numbers, second, epochMjd));
    }
    if (sites.size === 0) file.fail('The frame has no VLBI station.');
    const isItrf = /^ITRF\S+$/i.test(name);
    return frameReading((isItrf && itrfName(name)) || name, [...sites.values()], 'validity');
  },
};
