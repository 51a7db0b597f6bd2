import { describe, expect, it } from '@jest/globals';
import { epochFromIso } from '../../time/epoch.js';
import { writeIvsEop } from './index.js';

const eop = {
  epoch: '2021-03-02T06:00:00Z',
  xPoleMas: 61.5,
  yPoleMas: 372.25,
  ut1MinusUtcMs: -170.125,
  lodMs: 0.5,
  dXMas: 0.21,
  dYMas: -0.12,
  xPoleRateMasPerDay: 1.1,
  yPoleRateMasPerDay: -2.2,
  sigmaXPoleMas: 0.04,
  sigmaYPoleMas: 0.05,
  sigmaUt1Ms: 0.002,
  sigmaLodMs: 0.006,
  sigmaDXMas: 0.03,
  sigmaDYMas: 0.035,
  sigmaXPoleRateMasPerDay: 0.11,
  sigmaYPoleRateMasPerDay: 0.12,
  correlationXY: 0.1,
  correlationXUt1: -0.2,
  correlationYUt1: 0.3,
  correlationDXDY: -0.4,
};
const span = { start: '2021-03-01T18:00:00Z', end: '2021-03-02T18:00:00Z' };
const session = { name: '21MAR01XA', code: 'R1000', type: 'standard', simulated: false, ...span };
const day = { session, eop, wrmsPs: 24.5, observationsUsed: 4321, stationCodes: ['Wz', 'Kk', 'Ny'] };

const fixed = Object.fromEntries(Object.keys(eop).map((key) => [key, key.startsWith('sigma') ? 0 : eop[key]]));
const intensive = {
  ...day,
  session: { name: '21FEB01XU', type: 'intensive', start: '2021-02-01T18:30:00Z', end: '2021-02-01T19:30:00Z' },
  eop: { ...fixed, epoch: '2021-02-01T19:00:00Z', sigmaUt1Ms: 0.012 },
};

const header = { agency: 'ABC', created: epochFromIso('2022-01-02T03:04:05.6Z'), description: 'Two\nlines' };
const rowsOf = (text) => text.match(/^ +\d.*/gm).map((line) => line.trim().split(/ +/));

describe('writeIvsEop', () => {
  it('writes the 31 columns in the units that it declares', () => {
    const text = writeIvsEop([day], header);
    expect(rowsOf(text)[0].map((cell) => (Number.isNaN(Number(cell)) ? cell : Number(cell)))).toEqual([
      ...[59275.25, 0.0615, 0.37225, -0.170125, 0.21, -0.12, 0.00004, 0.00005, 0.000002, 0.03, 0.035],
      ...[24.5, 0.1, -0.2, 0.3, -0.4, 4321, 'R1000', 24],
      ...[0.0011, -0.0022, 0.0005, 'NA', 'NA', 0.00011, 0.00012, 0.000006, 'NA', 'NA', 'Kk-Ny-Wz', '!'],
    ]);
    expect(text).toMatch(/^EOP_ESTIMATED +XPOL +NONE as$/m);
    expect(text).toMatch(/^DESCRIPTION +Two\?lines$/m);
  });

  it('sorts by epoch and spans all sessions', () => {
    const text = writeIvsEop([day, intensive], header);
    expect(text).toMatch(/^%=IVS-EOP 3.0 ABC 2022-01-02T03:04:05 ABC 2021-02-01T18:30:00 2021-03-02T18:00:00 UTC R\n/);
    expect(text).toMatch(/^TECHNIQUE +VINT\+VLBI$/m);
    expect(text).toMatch(/-DATA\n%IVS-EOP 3.0 END\n$/);
    expect(rowsOf(text).map((row) => row[17])).toEqual(['21FEB01XU', 'R1000']);
  });

  it('gives only UT1 for an Intensive', () => {
    const text = writeIvsEop([intensive], header);
    expect(rowsOf(text)[0].slice(1, 6)).toEqual(['NA', 'NA', '-0.170125000', 'NA', 'NA']);
    expect(text.match(/^EOP_ESTIMATED +\S+/gm)).toEqual(['EOP_ESTIMATED       DUT1']);
  });
});
