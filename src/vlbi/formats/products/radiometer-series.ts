// Zenith wet delays as a table with one row a sample, as water-vapour radiometers give them.
import { InputError } from '../../data/diagnostics.js';
import { toIso, toMjd } from '../../time/epoch.js';
import { inFile } from '../in-file.js';
import type { TroposphereFile, TroposphereStation } from '../sinex-tro/troposphere-file.js';
import { isTable, readTable, type TableRow } from '../table.js';
import { append, hasLine, lackedColumns, type ProductFormat, spanOf, stationName } from './product-file.js';

const COLUMNS = {
  station: { type: 'text', aliases: ['site'] },
  epoch: { type: 'epoch', aliases: ['datetime', 'timestamp', 'utc', 'time', 'mjd', 'date'] },
  zwd_mm: { type: 'number', aliases: ['wet_delay_mm'], gaps: true },
  sigma_mm: { type: 'number', aliases: ['sigma_zwd_mm', 'zwd_sigma_mm'], optional: true },
  height_m: { type: 'number', optional: true },
} as const;

type Sample = TableRow<typeof COLUMNS>;

/** Instruments write these where rain has spoilt a sample. */
const FILL_VALUES = [-99, -99.9, -999, -999.9, -9999, 9999];
const [LEAST_ZWD_MM, MOST_ZWD_MM] = [-50, 1000];

function zwdMmOf({ zwd_mm: zwdMm, sigma_mm: sigmaMm, line }: Sample): number {
  if (zwdMm === undefined || FILL_VALUES.includes(zwdMm)) return NaN;
  if (zwdMm < LEAST_ZWD_MM || zwdMm > MOST_ZWD_MM) {
    const reason = `A wet delay lies between ${LEAST_ZWD_MM} and ${MOST_ZWD_MM} mm, but this is ${zwdMm}.`;
    throw new InputError('invalid-product', reason, { line, field: 'zwd_mm' });
  }
  if (sigmaMm !== undefined && sigmaMm < 0) {
    throw new InputError('invalid-product', 'An error cannot be negative.', { line, field: 'sigma_mm' });
  }
  return zwdMm;
}

function toStation(name: string, samples: Sample[]): TroposphereStation {
  samples.sort((a, b) => toMjd(a.epoch) - toMjd(b.epoch));
  const repeat = samples.findIndex(({ epoch }, k) => k > 0 && toMjd(epoch) === toMjd(samples[k - 1].epoch));
  if (repeat > 0) {
    const { epoch, line } = samples[repeat];
    const reason = `${name} has a sample at ${toIso(epoch)} already, in line ${samples[repeat - 1].line}. Each needs its own date and time of day.`;
    throw new InputError('invalid-product', reason, { line, field: 'epoch' });
  }
  const column = (value: (sample: Sample) => number): Float64Array => Float64Array.from(samples, value);
  return {
    name,
    heightM: samples.find((sample) => sample.height_m !== undefined)?.height_m,
    mjd: column(({ epoch }) => toMjd(epoch)),
    wet: { valueMm: column(zwdMmOf), sigmaMm: column((sample) => sample.sigma_mm ?? NaN) },
  };
}

export const radiometerSeries: ProductFormat<TroposphereFile> = {
  name: 'radiometer-csv',
  recognise: (head) => hasLine(head.slice(0, 200), /zwd|wet/i) && isTable(head.join('\n'), COLUMNS),
  lacks: (head) => lackedColumns(head, COLUMNS),
  read(file) {
    const stations = inFile(file.name, () => {
      const samples = new Map<string, Sample[]>();
      for (const row of readTable(file.content, COLUMNS)) append(samples, stationName(row.station), row);
      return [...samples].map(([name, own]) => toStation(name, own));
    });
    if (stations.length === 0) file.fail('The table holds no sample.');
    const span = spanOf(stations.flatMap(({ mjd }) => [mjd[0], mjd[mjd.length - 1]]));
    return { edition: 'radiometer', span, entries: stations.length, data: { agency: '', stations, warnings: [] } };
  },
};
