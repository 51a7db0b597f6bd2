import { SERIES_UNITS } from '../../vlbi/data/solution.js';

/** What a statistic can be taken of, with its unit. */
export const QUANTITY_UNITS = {
  ...SERIES_UNITS,
  ztd: 'mm',
  x: 'm',
  y: 'm',
  z: 'm',
  baselineLength: 'm',
  ut1MinusTai: 'ms',
  lod: 'ms',
} as const;

export type Quantity = keyof typeof QUANTITY_UNITS;

export const QUANTITIES = Object.keys(QUANTITY_UNITS) as [Quantity, ...Quantity[]];

/** The fields of a series' point that hold a quantity and its error. */
type Fields = Partial<Record<Quantity, [value: string, sigma: string]>>;

export const POSITION_FIELDS: Fields = {
  x: ['xM', 'sigmaXM'],
  y: ['yM', 'sigmaYM'],
  z: ['zM', 'sigmaZM'],
  up: ['upMm', 'sigmaUpMm'],
  east: ['eastMm', 'sigmaEastMm'],
  north: ['northMm', 'sigmaNorthMm'],
};

export const BASELINE_FIELDS: Fields = { baselineLength: ['lengthM', 'sigmaLengthM'] };

export const EOP_FIELDS: Fields = {
  xPole: ['xPoleMas', 'sigmaXPoleMas'],
  yPole: ['yPoleMas', 'sigmaYPoleMas'],
  ut1MinusUtc: ['ut1MinusUtcMs', 'sigmaUt1Ms'],
  lod: ['lodMs', 'sigmaLodMs'],
  dX: ['dXMas', 'sigmaDXMas'],
  dY: ['dYMas', 'sigmaDYMas'],
};

export const SOURCE_FIELDS: Fields = {
  raCosDec: ['raCosDecMas', 'sigmaRaCosDecMas'],
  dec: ['decMas', 'sigmaDecMas'],
};

export const SESSION_FIELDS: Fields = { ...POSITION_FIELDS, ...BASELINE_FIELDS, ...EOP_FIELDS, ...SOURCE_FIELDS };

/** Each unit in the smallest of its kind. */
const UNIT_SIZES: Record<string, number>[] = [
  { m: 1e3, cm: 10, mm: 1 },
  { as: 1e6, mas: 1e3, uas: 1 },
  { s: 1e12, ms: 1e9, us: 1e6, ns: 1e3, ps: 1 },
];

export const UNITS = UNIT_SIZES.flatMap(Object.keys) as [string, ...string[]];

/** Undefined for units of different kinds. */
export function conversionFactor(from: string, to: string): number | undefined {
  const sizes = UNIT_SIZES.find((kind) => from in kind && to in kind);
  return sizes && sizes[from] / sizes[to];
}
