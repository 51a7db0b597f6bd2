// Frames, post-seismic models and lists of discontinuities in SINEX.
import type { Vector3 } from '../../numerics/vector3.js';
import { epochFromMjd, toDate, toMjd } from '../../time/epoch.js';
import { inFile } from '../in-file.js';
import {
  dataLines,
  findBlock,
  type ParameterRow,
  parseSinexEpoch,
  readBlocks,
  readParameterRows,
  readSiteRows,
  readSpanRows,
  type SinexBlocks,
  sinexError,
  type SpanRow,
} from '../sinex/index.js';
import { COMPONENTS, type PostSeismicModel, postSeismicReading } from './post-seismic.js';
import {
  append,
  hasLine,
  type Head,
  type MjdSpan,
  type ProductFile,
  type ProductFormat,
  stationName,
} from './product-file.js';
import { knownCdpCode } from './stations.js';
import {
  frameReading,
  type FrameSegment,
  type FrameSite,
  isOnEarth,
  NOT_ON_EARTH,
  type TerrestrialFrame,
} from './terrestrial-frame.js';

export const isSinex = (head: Head): boolean => /^\s*%=SNX/.test(head.find((line) => line.trim()) ?? '');

function withBlocks<T>(file: ProductFile, read: (sinex: SinexBlocks) => T): T {
  // The IVS list of discontinuities indents the line that closes its comment.
  const text = `${file.lines.join('\n')}\n`.replace(/^ (?=-FILE\/COMMENT)/m, '');
  return inFile(file.name, () => read(readBlocks(text)));
}

function refuse(reason: string, line: number): never {
  throw sinexError(reason, line);
}

const estimatesOf = ({ blocks }: SinexBlocks, types: RegExp): ParameterRow[] =>
  readParameterRows(findBlock(blocks, 'SOLUTION/ESTIMATE')).filter(({ type }) => types.test(type));

const epochMjdOf = ({ epoch, line }: ParameterRow): number =>
  toMjd(epoch ?? refuse('The parameter has no epoch.', line));

const siteKey = ({ code, point }: { code: string; point: string }): string => `${code} ${point}`;
const solutionKey = (row: ParameterRow | SpanRow): string => `${siteKey(row)} ${row.solution}`;

const ALWAYS: MjdSpan = { startMjd: -Infinity, endMjd: Infinity };

const spanOfRow = ({ first, last }: SpanRow): MjdSpan => ({
  startMjd: first ? toMjd(first) : -Infinity,
  endMjd: last ? toMjd(last) : Infinity,
});

/** The ITRF's lists mark a row P for a jump in position, and V where only the velocity changes. */
const positionSpans = ({ blocks }: SinexBlocks, block: string): SpanRow[] =>
  readSpanRows(findBlock(blocks, block)).filter(({ rest }) => rest[0] !== 'V');

const spansBySolution = (sinex: SinexBlocks, block: string): Map<string, MjdSpan> =>
  new Map(positionSpans(sinex, block).map((row) => [solutionKey(row), spanOfRow(row)]));

function readSegment(estimates: ParameterRow[], span: MjdSpan): FrameSegment {
  const part = (type: string): ParameterRow =>
    estimates.find((estimate) => estimate.type === type) ?? refuse(`The solution lacks ${type}.`, estimates[0].line);
  const vector = (prefix: string, field: 'value' | 'sigma'): Vector3 => [
    part(`${prefix}X`)[field] ?? 0,
    part(`${prefix}Y`)[field] ?? 0,
    part(`${prefix}Z`)[field] ?? 0,
  ];
  const positionM = vector('STA', 'value');
  if (!isOnEarth(positionM)) refuse(NOT_ON_EARTH, estimates[0].line);
  if (!/^m\/y/i.test(part('VELX').unit)) refuse('Velocities must be in m/y.', part('VELX').line);
  return {
    ...span,
    epochMjd: epochMjdOf(part('STAX')),
    positionM,
    velocityMPerYear: vector('VEL', 'value'),
    sigmaM: vector('STA', 'sigma'),
    sigmaMPerYear: vector('VEL', 'sigma'),
  };
}

/** The first segment also serves before its observations, and the last after them. */
function openEnds({ segments }: FrameSite): void {
  segments.sort((a, b) => a.startMjd - b.startMjd || 0);
  segments[0].startMjd = -Infinity;
  segments[segments.length - 1].endMjd = Infinity;
}

/** A description starts with the IVS name in `nameWidth` columns. */
function readSites(sinex: SinexBlocks, nameWidth: number): Pick<TerrestrialFrame, 'sites' | 'limits'> {
  const ids = new Map(readSiteRows(findBlock(sinex.blocks, 'SITE/ID')).map((row) => [siteKey(row), row]));
  const observed = spansBySolution(sinex, 'SOLUTION/EPOCHS');
  const valid = spansBySolution(sinex, 'SOLUTION/DISCONTINUITY');
  const solutions = new Map<string, ParameterRow[]>();
  for (const estimate of estimatesOf(sinex, /^(STA|VEL)[XYZ]$/)) append(solutions, solutionKey(estimate), estimate);
  const limits = [...solutions.keys()].every((key) => valid.has(key)) ? 'validity' : 'data';

  const sites = new Map<string, FrameSite>();
  for (const [key, estimates] of solutions) {
    const [first] = estimates;
    const id = ids.get(siteKey(first));
    const name = stationName(id?.description.slice(0, nameWidth) || first.code);
    const site = sites.get(siteKey(first)) ?? {
      name,
      cdpCode: knownCdpCode(first.code),
      domes: id?.domes,
      segments: [],
    };
    const span = (limits === 'validity' ? valid : observed).get(key);
    if (!span && site.segments.length > 0)
      refuse('SOLUTION/EPOCHS does not date this solution of the site.', first.line);
    site.segments.push(readSegment(estimates, span ?? ALWAYS));
    site.dataEndMjd = Math.max(site.dataEndMjd ?? -Infinity, (observed.get(key) ?? ALWAYS).endMjd);
    sites.set(siteKey(first), site);
  }
  if (sites.size === 0) refuse('SOLUTION/ESTIMATE holds no station.', sinex.header.line);
  if (limits === 'data') sites.forEach(openEnds);
  return { sites: [...sites.values()], limits };
}

const yearOf = (mjd: number): number => toDate(epochFromMjd(mjd)).getUTCFullYear();

/** The ITRF Centre's files do not name their frame, but each has a reference epoch of its own. */
const ITRF_BY_EPOCH: Record<number, number> = { 1997: 2000, 2000: 2005, 2005: 2008, 2010: 2014, 2015: 2020 };

function frameName(agency: string, epochMjd: number, dataEndMjd: number): string {
  const itrf = agency === 'IGN' ? ITRF_BY_EPOCH[yearOf(epochMjd)] : undefined;
  if (!itrf) return `${agency} ${yearOf(dataEndMjd)}`;
  const lastWholeYear = yearOf(dataEndMjd + 30) - 1;
  return itrf === 2020 && lastWholeYear > itrf ? `ITRF${itrf}-u${lastWholeYear}` : `ITRF${itrf}`;
}

const POST_SEISMIC_TYPE = /^[AT](LOG|EXP)_[ENHU]$/;
const POST_SEISMIC_ROW = /^\s*\d+\s+A(LOG|EXP)_[ENHU]\s/i;

export const sinexFrame: ProductFormat<TerrestrialFrame> = {
  name: 'sinex-frame',
  recognise: (head) => isSinex(head) && hasLine(head, /^\s*\d+\s+VELX\s/i),
  read(file) {
    if (hasLine(file.lines, POST_SEISMIC_ROW)) file.fail('Post-seismic terms must be in a file of their own.');
    return withBlocks(file, (sinex) => {
      const reference = dataLines(findBlock(sinex.blocks, 'FILE/REFERENCE'));
      const byKalvi = reference.some(({ text }) => /^\s*SOFTWARE\s+Kalvi/i.test(text));
      const { sites, limits } = readSites(sinex, byKalvi ? Infinity : 8);
      const [, , agency = 'SINEX', , , , end = ''] = sinex.header.text.split(/\s+/);
      const { epochMjd } = sites[0].segments[0];
      const dataEndMjd = toMjd(parseSinexEpoch(end) ?? epochFromMjd(epochMjd));
      return frameReading(frameName(byKalvi ? 'Kalvi' : agency, epochMjd, dataEndMjd), sites, limits, dataEndMjd);
    });
  },
};

/** The nth amplitude of an event, shape and component goes with its nth relaxation time. */
function readPostSeismicTerms(sinex: SinexBlocks): PostSeismicModel['terms'] {
  const groups = new Map<string, ParameterRow[]>();
  for (const estimate of estimatesOf(sinex, POST_SEISMIC_TYPE)) {
    append(groups, [siteKey(estimate), epochMjdOf(estimate), estimate.type.slice(1)].join(), estimate);
  }
  const terms: PostSeismicModel['terms'] = new Map();
  for (const group of groups.values()) {
    const [amplitudes, times] = ['A', 'T'].map((letter) => group.filter(({ type }) => type[0] === letter));
    if (amplitudes.length !== times.length || times.some(({ value }) => value <= 0)) {
      refuse('Each amplitude needs one positive relaxation time.', group[0].line);
    }
    amplitudes.forEach((amplitude, index) =>
      append(terms, amplitude.code, {
        eventMjd: epochMjdOf(amplitude),
        axis: COMPONENTS[amplitude.type[5]],
        shape: amplitude.type.includes('LOG') ? 'logarithmic' : 'exponential',
        amplitudeMm: 1000 * amplitude.value,
        timeConstantYears: times[index].value,
      }),
    );
  }
  return terms;
}

export const sinexPostSeismic: ProductFormat<PostSeismicModel> = {
  name: 'sinex-psd',
  recognise: (head) => isSinex(head) && hasLine(head, POST_SEISMIC_ROW),
  read: (file) => postSeismicReading(file, withBlocks(file, readPostSeismicTerms)),
};

export interface Discontinuity {
  eventMjd: number;
  /** A repair stands for every cause but an earthquake. */
  kind: 'earthquake' | 'repair';
  description: string;
}

/** A row is a span without jumps, and its comment says what ended it. */
function toDiscontinuity(row: SpanRow): Discontinuity {
  const description = row.rest.join(' ').replace(/^P( - ?| |$)/, '');
  const kind = /earthquake|seismic|\bEQ\b/i.test(description) ? 'earthquake' : 'repair';
  return { eventMjd: spanOfRow(row).endMjd, kind, description };
}

/** By monument code, in order of time. */
export const sinexDiscontinuities: ProductFormat<Map<string, Discontinuity[]>> = {
  name: 'sinex-discontinuities',
  recognise: (head) => isSinex(head) && hasLine(head, /^\+SOLUTION\/DISCONTINUITY/i),
  read(file) {
    const rows = withBlocks(file, (sinex) => positionSpans(sinex, 'SOLUTION/DISCONTINUITY')).filter(({ last }) => last);
    const events = rows.map((row) => ({ code: row.code, event: toDiscontinuity(row) }));
    const table = new Map<string, Discontinuity[]>();
    for (const { code, event } of events.sort((a, b) => a.event.eventMjd - b.event.eventMjd))
      append(table, code, event);
    const latestMjd = events.at(-1)?.event.eventMjd;
    const edition = latestMjd ? `Discontinuities to ${yearOf(latestMjd)}` : 'Discontinuities';
    return { edition, entries: events.length, preference: [latestMjd ?? 0], data: table };
  },
};
