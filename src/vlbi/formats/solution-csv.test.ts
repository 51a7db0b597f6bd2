import { expect, it } from '@jest/globals';
import type { ResidualTable } from '../data/solution.js';
import { observationsCsv, residualsCsv, seriesCsv } from './solution-csv.js';

const RESIDUALS: ResidualTable = {
  stationNames: ['NORTH', '=SUM(1)'],
  sourceNames: ['0102-030'],
  mjd: Float64Array.of(59_277.75, 59_277.75 + 10 / 86_400),
  station: Int32Array.of(0, 1, 1, 0),
  source: Int32Array.of(0, 0),
  status: Uint8Array.of(0, 5),
  residualPs: Float64Array.of(-12.3456, NaN),
  sigmaPs: Float64Array.of(20, 30),
  elevationDeg: Float64Array.of(10, 20, 30, 40),
  azimuthDeg: Float64Array.of(100, 200, 300, 350),
  termsPs: { solidTide: Float64Array.of(1, -2) },
};

it('writes observations in the fixed layout, with names as text', () => {
  expect(observationsCsv(RESIDUALS).split('\n')).toEqual([
    'epoch,station1,station2,source,used,residual_ps,sigma_ps',
    "2021-03-04T18:00:00Z,NORTH,'=SUM(1),0102-030,true,-12.346,20.000",
    "2021-03-04T18:00:10Z,'=SUM(1),NORTH,0102-030,false,,30.000",
    '',
  ]);
});

it('adds status, angles and terms to the residuals', () => {
  const [header, , second] = residualsCsv(RESIDUALS)
    .split('\n')
    .map((line) => line.split(',').slice(7).join());
  expect(header).toBe('status,elevation1_deg,elevation2_deg,azimuth1_deg,azimuth2_deg,solid_tide_ps');
  expect(second).toBe('invalid,30.000,40.000,300.000,350.000,-2.000');
});

it('writes each series with its unit', () => {
  const point = { mjd: Float64Array.of(59_277), value: Float64Array.of(-1.25), sigma: Float64Array.of(0.5) };
  expect(
    seriesCsv([
      { quantity: 'zwd', owner: 'NORTH', ...point },
      { quantity: 'xPole', owner: '', ...point },
    ]).split('\n'),
  ).toEqual([
    'quantity,owner,epoch,value,sigma,unit',
    'zwd,NORTH,2021-03-04T00:00:00Z,-1.250,0.500,mm',
    'xPole,,2021-03-04T00:00:00Z,-1.250000,0.500000,mas',
    '',
  ]);
});
