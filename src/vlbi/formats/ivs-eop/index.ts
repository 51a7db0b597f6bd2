import type { SessionType } from '../../data/session-span.js';
import type { Solution } from '../../data/solution.js';
import { VERSION } from '../../data/version.js';
import { type Epoch, epochFromIso, secondsBetween, toIso, toMjd } from '../../time/epoch.js';

type Eop = Solution['eop'];

export interface IvsEopEntry {
  session: Pick<Solution['session'], 'name' | 'code' | 'type' | 'start' | 'end' | 'simulated'>;
  eop: Eop;
  wrmsPs: number;
  observationsUsed: number;
  /** Two-letter codes. */
  stationCodes: string[];
}

export interface IvsEopHeader {
  /** Three characters. */
  agency: string;
  created: Epoch;
  description: string;
  contact?: string;
  /** Names of the a priori products. */
  apriori?: { terrestrialFrame?: string; celestialFrame?: string; subdailyEop?: string; eop?: string };
}

type CorrelationField = Extract<keyof Eop, `correlation${string}`>;
type EstimateField = Exclude<keyof Eop, 'epoch' | CorrelationField>;

interface Parameter {
  name: string;
  unit: string;
  /** From our unit to that of the file. */
  factor: number;
  decimals: number;
  /** Absent for what Kalvi never estimates. */
  fields?: { value: EstimateField; sigma: EstimateField };
}

const MILLI = 1e-3;

const OFFSETS: Parameter[] = [
  { name: 'XPOL', unit: 'as', factor: MILLI, decimals: 8, fields: { value: 'xPoleMas', sigma: 'sigmaXPoleMas' } },
  { name: 'YPOL', unit: 'as', factor: MILLI, decimals: 8, fields: { value: 'yPoleMas', sigma: 'sigmaYPoleMas' } },
  { name: 'DUT1', unit: 's', factor: MILLI, decimals: 9, fields: { value: 'ut1MinusUtcMs', sigma: 'sigmaUt1Ms' } },
  { name: 'DX', unit: 'mas', factor: 1, decimals: 5, fields: { value: 'dXMas', sigma: 'sigmaDXMas' } },
  { name: 'DY', unit: 'mas', factor: 1, decimals: 5, fields: { value: 'dYMas', sigma: 'sigmaDYMas' } },
];

const POLE_RATE = { unit: 'as/day', factor: MILLI, decimals: 8 };
const RATES: Parameter[] = [
  { name: 'XPOL_DER_1', ...POLE_RATE, fields: { value: 'xPoleRateMasPerDay', sigma: 'sigmaXPoleRateMasPerDay' } },
  { name: 'YPOL_DER_1', ...POLE_RATE, fields: { value: 'yPoleRateMasPerDay', sigma: 'sigmaYPoleRateMasPerDay' } },
  { name: 'LOD', unit: 's', factor: MILLI, decimals: 9, fields: { value: 'lodMs', sigma: 'sigmaLodMs' } },
  { name: 'DX_DER_1', unit: 'mas/day', factor: 1, decimals: 5 },
  { name: 'DY_DER_1', unit: 'mas/day', factor: 1, decimals: 5 },
];

const MISSING = 'NA';
const TECHNIQUES: Record<SessionType, string> = { standard: 'VLBI', vgos: 'VLBI', intensive: 'VINT' };

interface Column {
  name: string;
  unit: string;
  text: (entry: IvsEopEntry) => string | undefined;
}

const isEstimated = ({ fields }: Parameter, eop: Eop): boolean => fields !== undefined && eop[fields.sigma] > 0;

function parameterColumns(parameters: Parameter[]): Column[] {
  return (['value', 'sigma'] as const).flatMap((part) =>
    parameters.map((parameter): Column => {
      const { name, unit, factor, decimals, fields } = parameter;
      const text: Column['text'] = ({ eop }) =>
        fields && isEstimated(parameter, eop) ? (eop[fields[part]] * factor).toFixed(decimals) : undefined;
      return { name: part === 'sigma' ? `sig_${name}` : name, unit, text };
    }),
  );
}

const correlation = (name: string, field: CorrelationField): Column => ({
  name,
  unit: '-',
  text: ({ eop }) => eop[field]?.toFixed(4),
});

const spanHours = ({ session }: IvsEopEntry): number =>
  secondsBetween(epochFromIso(session.start), epochFromIso(session.end)) / 3600;

const COLUMNS: Column[] = [
  { name: 'epoch', unit: 'MJD', text: ({ eop }) => toMjd(epochFromIso(eop.epoch)).toFixed(6) },
  ...parameterColumns(OFFSETS),
  { name: 'wrms', unit: 'ps', text: ({ wrmsPs }) => wrmsPs.toFixed(2) },
  correlation('cor_XPOL_YPOL', 'correlationXY'),
  correlation('cor_XPOL_DUT1', 'correlationXUt1'),
  correlation('cor_YPOL_DUT1', 'correlationYUt1'),
  correlation('cor_DX_DY', 'correlationDXDY'),
  { name: 'observations', unit: '-', text: ({ observationsUsed }) => String(observationsUsed) },
  { name: 'session', unit: '-', text: ({ session }) => (session.code ?? session.name).replace(/[^!-~]/g, '_') },
  { name: 'span', unit: 'h', text: (entry) => spanHours(entry).toFixed(2) },
  ...parameterColumns(RATES),
  { name: 'network', unit: '-', text: ({ stationCodes }) => stationCodes.toSorted().join('-') || undefined },
  { name: 'comment', unit: '-', text: ({ session }) => (session.simulated ? '!simulated' : '!') },
];

function dataLines(entries: IvsEopEntry[]): string[] {
  const rows = [
    COLUMNS.map(({ name }) => name),
    COLUMNS.map(({ unit }) => `[${unit}]`),
    ...entries.map((entry) => COLUMNS.map(({ text }) => text(entry) ?? MISSING)),
  ];
  const widths = COLUMNS.map((_, column) => rows.reduce((width, row) => Math.max(width, row[column].length), 0));
  return rows.map((row, line) => (line < 2 ? '#' : ' ') + row.map((cell, i) => cell.padStart(widths[i])).join(' '));
}

const timeTag = (epoch: Epoch): string => toIso(epoch).slice(0, 19);

function headerLines(entries: IvsEopEntry[], header: IvsEopHeader, start: string, end: string): string[] {
  const estimated = [...OFFSETS, ...RATES].filter((one) => entries.some(({ eop }) => isEstimated(one, eop)));
  const fields: [string, string | undefined][] = [
    ['GENERATION_TIME', timeTag(header.created)],
    ['DATA_START', start],
    ['DATA_END', end],
    ['DESCRIPTION', header.description],
    ['ANALYSIS_CENTER', header.agency],
    ['CONTACT', header.contact],
    ['SOFTWARE', `Kalvi ${VERSION}`],
    ['TECHNIQUE', [...new Set(entries.map(({ session }) => TECHNIQUES[session.type]))].sort().join('+')],
    ['NUTATION_TYPE', 'CIO-BASED'],
    ['ROTATION_TYPE', 'UT1-UTC_LOD'],
    ['TRF_APRIORI', header.apriori?.terrestrialFrame],
    ['CRF_APRIORI', header.apriori?.celestialFrame],
    ['EOP_SUBDAILY', header.apriori?.subdailyEop],
    ['EOP_APRIORI', header.apriori?.eop],
    ...estimated.map(({ name, unit }): [string, string] => ['EOP_ESTIMATED', `${name.padEnd(12)}NONE ${unit}`]),
    ['NUMBER_OF_ENTRIES', String(entries.length)],
  ];
  return fields.map(([key, value]) => key.padEnd(20) + (value || MISSING).replace(/[^ -~]/g, '?'));
}

/** Writes one or more entries in the IVS-EOP format, version 3.0. A value that was held fixed is NA. */
export function writeIvsEop(entries: readonly IvsEopEntry[], header: IvsEopHeader): string {
  const sorted = entries.toSorted((a, b) => Date.parse(a.eop.epoch) - Date.parse(b.eop.epoch));
  const times = sorted.flatMap(({ session }) => [session.start, session.end].map(epochFromIso).map(timeTag)).sort();
  const [start, end] = [times[0], times[times.length - 1]];
  return [
    `%=IVS-EOP 3.0 ${header.agency} ${timeTag(header.created)} ${header.agency} ${start} ${end} UTC R`,
    '+HEADER',
    ...headerLines(sorted, header, start, end),
    '-HEADER',
    '+DATA',
    ...dataLines(sorted),
    '-DATA',
    '%IVS-EOP 3.0 END\n',
  ].join('\n');
}
