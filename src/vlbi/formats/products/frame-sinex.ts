// Frames, post-seismic models and lists of discontinuities in SINEX.
import type { Vector3 } from '../../numerics/vector3.js';
import { epochFromMjd, toDate } from '../../time/epoch.js';
import { dataLines, findBlock, readBlocks } from '../sinex/blocks.js';
import { COMPONENTS, type PostSeismicModel, postSeismicReading, RELAXATION_YEARS } from './post-seismic.js';
import {
  append,
  hasLine,
  type Head,
  type MjdSpan,
  plusOrMinus,
  type ProductFile,
  type ProductFormat,
  Row,
  spanOf,
  stationName,
} from './product-file.js';
import { knownCdpCode, knownDomes } from './stations.js';
import {
  frameReading,
  type FrameSegment,
  type FrameSite,
  isOnEarth,
  NOT_ON_EARTH,
  sinexMjd,
  type TerrestrialFrame,
  validity,
  VELOCITY_M_PER_YEAR,
} from './terrestrial-frame.js';

export const isSinex = (head: Head): boolean => /^\s*%=SNX/.test(head.find((line) => line.trim()) ?? '');

interface Sinex {
  header: Row;
  rows(block: string): Row[];
}

function openSinex(file: ProductFile): Sinex {
  // The IVS list of discontinuities indents the line that closes its comment.
  const text = `${file.lines.join('\n')}\n`.replace(/^ (?=-FILE\/COMMENT)/m, '');
  const { header, blocks } = readBlocks(text);
  return {
    header: new Row(header.text, header.line, file.name),
    rows: (name) => dataLines(findBlock(blocks, name)).map(({ text, line }) => new Row(text, line, file.name)),
  };
}

interface Estimate {
  row: Row;
  type: string;
  code: string;
  /** Code and point. */
  site: string;
  solution: string;
  epochMjd: number;
  value: string;
  sigma: string;
}

function readEstimates(sinex: Sinex, types: RegExp): Estimate[] {
  const rows = sinex.rows('SOLUTION/ESTIMATE').filter((row) => types.test(row.fields(10, 11)[1]));
  return rows.map((row) => {
    const [, type, code, point, solution, epoch, , , value, sigma] = row.fields(10);
    const epochMjd = sinexMjd(row, epoch) ?? row.fail('The parameter has no epoch.');
    return { row, type: type.toUpperCase(), code, site: `${code} ${point}`, solution, epochMjd, value, sigma };
  });
}

function readSegment(estimates: Estimate[], span: MjdSpan): FrameSegment {
  const triple = (prefix: string): Estimate[] =>
    [...'XYZ'].map(
      (axis) =>
        estimates.find(({ type }) => type === prefix + axis) ??
        estimates[0].row.fail(`The site lacks ${prefix}${axis}.`),
    );
  const vector = (parts: Estimate[], read: (part: Estimate) => number): Vector3 => [
    read(parts[0]),
    read(parts[1]),
    read(parts[2]),
  ];
  const sigmaOf = ({ row, sigma }: Estimate): number => row.number(sigma, 'the sigma');
  const [position, velocity] = [triple('STA'), triple('VEL')];
  const positionM = vector(position, ({ row, value }) => row.number(value, 'the coordinate'));
  if (!isOnEarth(positionM)) position[0].row.fail(NOT_ON_EARTH);
  return {
    ...span,
    epochMjd: position[0].epochMjd,
    positionM,
    velocityMPerYear: vector(velocity, ({ row, value }) => row.number(value, 'the velocity', VELOCITY_M_PER_YEAR)),
    sigmaM: vector(position, sigmaOf),
    sigmaMPerYear: vector(velocity, sigmaOf),
  };
}

const SITE_ROW = /^\s*(\S{4})\s+(\S\S?)\s+(\S{9}) . (.{1,22})/;

/** By code and point. A description starts with the IVS name in eight columns; in Kalvi's files it is the name. */
function readSiteIds(sinex: Sinex, nameWidth: number): Map<string, Omit<FrameSite, 'segments'>> {
  return new Map(
    sinex.rows('SITE/ID').flatMap(({ text }) => {
      const [, code, point, domes, description] = SITE_ROW.exec(text) ?? [];
      if (!code) return [];
      const name = stationName(description.slice(0, nameWidth));
      return [[`${code} ${point}`, { name, cdpCode: knownCdpCode(code), domes: knownDomes(domes) }] as const];
    }),
  );
}

/** By code, point and solution number. */
function readDataSpans(sinex: Sinex): Map<string, MjdSpan> {
  return new Map(
    sinex.rows('SOLUTION/EPOCHS').map((row) => {
      const [code, point, solution, , start, end] = row.fields(6, 7);
      return [`${code} ${point} ${solution}`, validity(row, start, end)];
    }),
  );
}

/** The first segment also serves before its observations, and the last after them. */
function withOpenEnds(site: FrameSite): FrameSite {
  const segments = site.segments.toSorted((a, b) => a.startMjd - b.startMjd || 0);
  const dataEndMjd = segments[segments.length - 1].endMjd;
  segments[0].startMjd = -Infinity;
  segments[segments.length - 1].endMjd = Infinity;
  return { ...site, segments, dataEndMjd };
}

function readSites(sinex: Sinex, nameWidth: number): FrameSite[] {
  const [ids, spans] = [readSiteIds(sinex, nameWidth), readDataSpans(sinex)];
  const solutions = new Map<string, Estimate[]>();
  for (const estimate of readEstimates(sinex, /^(STA|VEL)[XYZ]$/i)) {
    append(solutions, `${estimate.site} ${estimate.solution}`, estimate);
  }
  const sites = new Map<string, FrameSite>();
  for (const [key, estimates] of solutions) {
    const [{ site, code, row }] = estimates;
    const span = spans.get(key);
    if (sites.has(site) && !span)
      row.fail('The site has several solutions, but SOLUTION/EPOCHS does not date this one.');
    if (!sites.has(site)) sites.set(site, { name: code, cdpCode: knownCdpCode(code), ...ids.get(site), segments: [] });
    sites.get(site)!.segments.push(readSegment(estimates, span ?? { startMjd: -Infinity, endMjd: Infinity }));
  }
  return [...sites.values()].map(withOpenEnds);
}

const yearOf = (mjd: number): number => toDate(epochFromMjd(mjd)).getUTCFullYear();

/** The ITRF Centre's files do not name their frame, but each has a reference epoch of its own. */
const ITRF_BY_EPOCH: Record<number, number> = { 1997: 2000, 2000: 2005, 2005: 2008, 2010: 2014, 2015: 2020 };

function frameName(agency: string, sites: FrameSite[], dataEndMjd: number): string {
  const itrf = agency === 'IGN' ? ITRF_BY_EPOCH[yearOf(sites[0].segments[0].epochMjd)] : undefined;
  if (!itrf) return `${agency} ${yearOf(dataEndMjd)}`;
  const lastWholeYear = yearOf(dataEndMjd + 30) - 1;
  return itrf === 2020 && lastWholeYear > itrf ? `ITRF${itrf}-u${lastWholeYear}` : `ITRF${itrf}`;
}

const VELOCITY_ROW = /^\s*\d+\s+VELX\s/;

export const sinexFrame: ProductFormat<TerrestrialFrame> = {
  name: 'sinex-frame',
  recognise: (head) => isSinex(head) && hasLine(head, VELOCITY_ROW),
  read(file) {
    const sinex = openSinex(file);
    const byKalvi = sinex.rows('FILE/REFERENCE').some(({ text }) => /^\s*SOFTWARE\s+Kalvi/i.test(text));
    const sites = readSites(sinex, byKalvi ? 22 : 8);
    if (sites.length === 0) file.fail('SOLUTION/ESTIMATE holds no station.');
    if (readEstimates(sinex, POST_SEISMIC_TYPE).length > 0) {
      file.fail(
        'A frame with post-seismic terms in the same file is not supported; they belong in a file of their own.',
      );
    }
    const [, , agency, , , , end] = sinex.header.fields(7, 20);
    const dataEndMjd = sinexMjd(sinex.header, end) ?? spanOf(sites.map(({ segments }) => segments[0].epochMjd)).endMjd;
    return frameReading(frameName(byKalvi ? 'Kalvi' : agency, sites, dataEndMjd), sites, 'data', dataEndMjd);
  },
};

const POST_SEISMIC_TYPE = /^([AT])(LOG|EXP)_([ENHU])$/i;

export const sinexPostSeismic: ProductFormat<PostSeismicModel> = {
  name: 'sinex-psd',
  recognise: (head) => isSinex(head) && hasLine(head, /^\s*\d+\s+A(LOG|EXP)_[ENHU]\s/),
  read(file) {
    // The nth amplitude of an event, shape and component goes with its nth relaxation time.
    const groups = new Map<string, Estimate[]>();
    for (const estimate of readEstimates(openSinex(file), POST_SEISMIC_TYPE)) {
      append(groups, [estimate.site, estimate.epochMjd, estimate.type.slice(1)].join(), estimate);
    }
    const terms: PostSeismicModel['terms'] = new Map();
    for (const group of groups.values()) {
      const [amplitudes, times] = ['A', 'T'].map((letter) => group.filter(({ type }) => type[0] === letter));
      if (amplitudes.length !== times.length) group[0].row.fail('Each amplitude needs one relaxation time.');
      amplitudes.forEach(({ row, type, code, epochMjd, value }, index) =>
        append(terms, code, {
          eventMjd: epochMjd,
          component: COMPONENTS[type[5]],
          shape: type.includes('LOG') ? 'log' : 'exp',
          amplitudeM: row.number(value, 'an amplitude in metres', plusOrMinus(100)),
          relaxationYears: times[index].row.number(times[index].value, 'a relaxation time in years', RELAXATION_YEARS),
        }),
      );
    }
    return postSeismicReading(file, terms);
  },
};

export interface Discontinuity {
  eventMjd: number;
  /** A repair stands for every cause but an earthquake. */
  kind: 'earthquake' | 'repair';
  description: string;
}

/** A row is a span without jumps, and its comment says what ended it. */
function readDiscontinuity(row: Row): [string, Discontinuity][] {
  const [code, , , , start, end, ...words] = row.fields(6, Infinity);
  const { endMjd } = validity(row, start, end);
  // The ITRF's lists mark a row P for a jump in position, and V where only the velocity changes.
  if (words[0] === 'V' || endMjd === Infinity) return [];
  const description = words.join(' ').replace(/^P( - ?| |$)/, '');
  const kind = /earthquake|seismic|\bEQ\b/i.test(description) ? 'earthquake' : 'repair';
  return [[code, { eventMjd: endMjd, kind, description }]];
}

/** By monument code, in order of time. */
export const sinexDiscontinuities: ProductFormat<Map<string, Discontinuity[]>> = {
  name: 'sinex-discontinuities',
  recognise: (head) => isSinex(head) && hasLine(head, /^\+SOLUTION\/DISCONTINUITY/),
  read(file) {
    const events = openSinex(file).rows('SOLUTION/DISCONTINUITY').flatMap(readDiscontinuity);
    const table = new Map<string, Discontinuity[]>();
    for (const [code, event] of events.sort(([, a], [, b]) => a.eventMjd - b.eventMjd)) append(table, code, event);
    const latestMjd = events.at(-1)?.[1].eventMjd;
    const edition = latestMjd ? `Discontinuities to ${yearOf(latestMjd)}` : 'Discontinuities';
    return { edition, entries: events.length, preference: [latestMjd ?? 0], data: table };
  },
};
