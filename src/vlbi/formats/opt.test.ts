import { expect, it } from '@jest/globals';
import { refusal } from '../../../test/support/input-errors.js';
import { INVENTED_OPT } from '../../../test/support/invented-opt.js';
import { readOpt } from './opt.js';

it('reads every section', () => {
  expect(readOpt(INVENTED_OPT)).toEqual({
    referenceClock: 'NORTH',
    clockBreaks: [
      { station: 'WEST85_3', epoch: '2021-03-04T21:00:00Z' },
      { station: 'SOUTH-1', epoch: '2021-03-04T19:30:15Z' },
    ],
    excludedStations: [
      { station: 'EAST' },
      { station: 'SOUTH-1', start: '2021-03-04T18:00:00Z', end: '2021-03-04T19:30:00Z' },
      { station: 'WEST85_3', start: '2021-03-04T18:00:00Z', end: '2021-03-05T00:00:00Z' },
    ],
    excludedBaselines: [
      { station1: 'NORTH', station2: 'WEST85_3' },
      { station1: 'WEST85_3', station2: 'EAST' },
    ],
    excludedSources: [
      { source: '0102-030' },
      { source: '0405-060', start: '2021-03-04T20:00:00Z', end: '2021-03-04T21:00:00Z' },
    ],
    downWeightedStations: [{ station: 'NORTH', noiseM: 0.025 }],
    stationsWithoutCable: ['WEST85_3'],
    baselineClocks: [{ station1: 'NORTH', station2: 'SOUTH-1' }],
    warnings: [],
  });
});

it('does not mind letter case, line ends, tabs or decimal commas', () => {
  const retyped = INVENTED_OPT.toLowerCase().replace(/ {2,}/g, '\t').replaceAll('.', ',').replaceAll('\n', ' \r\n\r\n');
  expect(readOpt(`\ufeff${retyped}`)).toEqual(readOpt(INVENTED_OPT));
});

it('says when a file decides nothing', () => {
  expect(readOpt('# only a note').warnings).toMatchObject([{ code: 'opt-empty' }]);
});

it('leaves out entries past the count, and says so', () => {
  const { excludedStations, warnings } = readOpt('STATIONS TO BE EXCLUDED: 0\nNORTH\n');
  expect(excludedStations).toEqual([]);
  expect(warnings).toMatchObject([{ code: 'opt-line-ignored', message: expect.stringContaining('Line 2') }]);
});

it('keeps the entries of an unknown heading out of the section before it', () => {
  const { stationsWithoutCable, warnings } = readOpt('NO CABLE CAL:\nNORTH\nSCANS TO BE DROPPED: 1\nEAST');
  expect([stationsWithoutCable, warnings.length]).toEqual([['NORTH'], 2]);
});

it.each([
  ['a shopping list', 1],
  ['# note\nCLOCK BREAKS: 2\nNORTH 59277.5', 2],
  ['CLOCK BREAKS: 1\nNORTH', 2],
  ['CLOCK BREAKS: 1\nNORTH 211304193015', 2],
  ['STATIONS TO BE EXCLUDED: 1\nNORTH 59278-59277', 2],
  ['STATIONS TO BE EXCLUDED: 1\nNORTH 2103041800', 2],
  ['BASELINES TO BE EXCLUDED: 1\nAB CD EF', 2],
  ['STATIONS TO BE DOWN-WEIGHTED: 1\nNORTH much', 2],
])('refuses %j at line %i', (text, line) => {
  expect(refusal(() => readOpt(text))).toMatchObject({ code: 'invalid-opt', position: { line } });
});
