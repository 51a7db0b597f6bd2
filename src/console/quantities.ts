import type { EopPoint, StateSeries } from './api/types.js';

export const QUANTITY_NAMES: Record<StateSeries['quantity'], string> = {
  clock: 'Clock',
  zwd: 'Zenith wet delay',
  zhd: 'Zenith hydrostatic delay',
  gradientNorth: 'North gradient',
  gradientEast: 'East gradient',
  up: 'Up',
  east: 'East',
  north: 'North',
  xPole: 'x pole',
  yPole: 'y pole',
  ut1MinusUtc: 'UT1 − UTC',
  dX: 'dX',
  dY: 'dY',
  raCosDec: 'α cos δ',
  dec: 'δ',
};

export const EOP_QUANTITIES = [
  { label: 'x pole', unit: 'mas', decimals: 3, value: 'xPoleMas', sigma: 'sigmaXPoleMas' },
  { label: 'y pole', unit: 'mas', decimals: 3, value: 'yPoleMas', sigma: 'sigmaYPoleMas' },
  { label: 'UT1 − UTC', unit: 'ms', decimals: 4, value: 'ut1MinusUtcMs', sigma: 'sigmaUt1Ms' },
  { label: 'Length of day', unit: 'ms', decimals: 4, value: 'lodMs', sigma: 'sigmaLodMs' },
  { label: 'dX', unit: 'mas', decimals: 3, value: 'dXMas', sigma: 'sigmaDXMas' },
  { label: 'dY', unit: 'mas', decimals: 3, value: 'dYMas', sigma: 'sigmaDYMas' },
] as const satisfies ({ value: keyof EopPoint; sigma: keyof EopPoint } & Record<string, unknown>)[];

export const LOCAL_COMPONENTS = [
  { label: 'Up', value: 'upMm', sigma: 'sigmaUpMm', residual: 'residualUpMm' },
  { label: 'East', value: 'eastMm', sigma: 'sigmaEastMm', residual: 'residualEastMm' },
  { label: 'North', value: 'northMm', sigma: 'sigmaNorthMm', residual: 'residualNorthMm' },
] as const;
