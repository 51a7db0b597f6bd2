// The post-seismic models of ITRF2014 and later, in the layout of the ITRF Centre's Fortran routine.
import {
  append,
  hasLine,
  plusOrMinus,
  type ProductFile,
  type ProductFormat,
  type Reading,
  type Row,
} from './product-file.js';
import { itrfName, mjdOfYear, sinexMjd } from './terrestrial-frame.js';

export interface PostSeismicTerm {
  eventMjd: number;
  axis: 'up' | 'east' | 'north';
  shape: 'logarithmic' | 'exponential';
  amplitudeMm: number;
  timeConstantYears: number;
}

export interface PostSeismicModel {
  /** The frame whose segments were fitted together with it. */
  frameName: string;
  /** By monument code. */
  terms: Map<string, PostSeismicTerm[]>;
}

export const COMPONENTS: Record<string, PostSeismicTerm['axis']> = { E: 'east', N: 'north', U: 'up', H: 'up' };
const RELAXATION_YEARS = [1e-6, 10_000] as const;

/** The data of ITRF2014 end early in 2015. */
const END_OF_ITRF2014_MJD = mjdOfYear(2015.2);

/** The files do not name their frame. The file's name does, and failing that an earthquake too late for ITRF2014. */
export function postSeismicReading(file: ProductFile, terms: PostSeismicModel['terms']): Reading<PostSeismicModel> {
  if (terms.size === 0) file.fail('The file holds no post-seismic term.');
  const recent = [...terms.values()].flat().some(({ eventMjd }) => eventMjd > END_OF_ITRF2014_MJD);
  const stated = file.find(/^\s*#\s*frame:?\s+(\S+)/i) ?? file.name.split('/').at(-1)!;
  const frameName = itrfName(stated) ?? (recent ? 'ITRF2020' : 'ITRF2014');
  return {
    edition: `${frameName} post-seismic`,
    entries: terms.size,
    preference: frameName.match(/\d{4}/g)!.concat('0').slice(0, 2).map(Number),
    data: { frameName, terms },
  };
}

const SHAPES_BY_MODEL: PostSeismicTerm['shape'][][] = [
  [],
  ['logarithmic'],
  ['exponential'],
  ['logarithmic', 'exponential'],
  ['exponential', 'exponential'],
  ['logarithmic', 'logarithmic'],
];

const EVENT_ROW = /^\s*(\w{4})\s+\w\w?\s+\S{9}\s+(\d\d:\d{3}:\d{5})\s+(E\s+\d.*)/i;

function readComponent(row: Row, text: string, letter: string, eventMjd: number): PostSeismicTerm[] {
  const [found, model, ...values] = row.fields(2, 7, text);
  if (found.toUpperCase() !== letter) row.fail(`Expected the component ${letter}.`);
  const shapes = SHAPES_BY_MODEL[row.number(model, 'the model')] ?? row.fail('The model must be 0 to 5.');
  // The first of the three lines ends with the name of the technique.
  const numbers = values.filter((value) => !/^[A-Z]+$/i.test(value));
  if (numbers.length !== 2 * shapes.length) row.fail(`Model ${model} needs ${2 * shapes.length} numbers.`);
  return shapes.map((shape, index) => ({
    eventMjd,
    axis: COMPONENTS[letter],
    shape,
    amplitudeMm: row.number(numbers[2 * index], 'an amplitude in mm', plusOrMinus(100_000)),
    timeConstantYears: row.number(numbers[2 * index + 1], 'a relaxation time in years', RELAXATION_YEARS),
  }));
}

export const postSeismicTable: ProductFormat<PostSeismicModel> = {
  name: 'itrf-psd',
  recognise: (head) => hasLine(head, EVENT_ROW),
  read(file) {
    const rows = file.rowsFrom(/\d\d:\d{3}:\d{5}/, /^\s*[#*]/);
    const terms: PostSeismicModel['terms'] = new Map();
    for (let next = 0; next < rows.length; next += 3) {
      const [east, north, up] = rows.slice(next, next + 3);
      const [, code, date, eastText] = east.match(EVENT_ROW, 'monument, DOMES number, date and the east component');
      if (!up) file.fail('An earthquake takes three lines: the file is cut off.');
      const eventMjd = sinexMjd(east, date) ?? east.fail('The earthquake has no date.');
      const ofEvent = [
        ...readComponent(east, eastText, 'E', eventMjd),
        ...readComponent(north, north.text, 'N', eventMjd),
        ...readComponent(up, up.text, 'U', eventMjd),
      ];
      for (const term of ofEvent) append(terms, code, term);
    }
    return postSeismicReading(file, terms);
  },
};
