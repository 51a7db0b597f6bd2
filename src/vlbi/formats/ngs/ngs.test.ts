import { gzipSync } from 'node:zlib';
import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { expectColumnsClose, refusal, warningCodes } from '../../../../test/support/input-errors.js';
import { inventedSession } from '../../../../test/support/invented-session.js';
import type { Session } from '../../data/session.js';
import { RAD_PER_DEG } from '../../numerics/units.js';
import { toIso } from '../../time/epoch.js';
import { readSession } from '../read-session.js';
import { NgsCardReader } from './cards.js';
import { numberField } from './fields.js';
import { observationCards, writeNgs } from './write-ngs.js';

const TEXT = writeNgs(inventedSession());
const LINES = TEXT.trimEnd().split('\n');
/** Line numbers of the first observation's cards. */
const CARD = { 1: 12, 2: 13, 5: 14, 6: 15, 8: 16 };

const read = (text: string, fileName?: string) => readSession(Buffer.from(text, 'latin1'), { fileName });
const readLines = (lines: string[]) => read(lines.join('\n'));

function overwritten(line: number, column: number, text: string, lines = LINES) {
  const old = lines[line - 1];
  return lines.with(line - 1, old.slice(0, column - 1) + text + old.slice(column - 1 + text.length));
}

function rewritten(change: (session: Session) => unknown) {
  const session = inventedSession();
  change(session);
  return read(writeNgs(session));
}

describe('writeNgs and readSession', () => {
  it('keep every value to the digits that the cards hold', () => {
    const { observations: written, sources, ...rest } = inventedSession();
    const session = read(TEXT);
    expect(session).toMatchObject(rest);
    const tolerances = {
      scan: 0,
      station: 0,
      flag: 0,
      delayS: 1e-17,
      sigmaS: 1e-16,
      ionosphereS: 1e-24,
      ionosphereSigmaS: 1e-16,
      cableS: 1e-15,
      temperatureC: 0,
      pressureHpa: 0,
      relativeHumidity: 1e-8,
    };
    for (const [column, tolerance] of Object.entries(tolerances))
      expectColumnsClose(session.observations[column], written[column], tolerance);
    const angles = (list: typeof sources) => list.flatMap(({ raRad, decRad }) => [raRad, decRad]);
    expectColumnsClose(angles(session.sources), angles(sources), 1e-13);
    expect(new Set(LINES.slice(CARD[1] - 1).map((card) => card.length))).toEqual(new Set([80]));
  });

  it('keep the marks of a simulation, and its zero ionosphere', () => {
    const marks = { name: '20300101-sim7', simulated: true, simulatedWithoutProducts: true, vgos: true };
    const session = rewritten((each) => Object.assign(each, marks).observations.ionosphereS.fill(0));
    expect(session).toMatchObject({ ...marks, warnings: [] });
    expect(session.observations.flag).toEqual(inventedSession().observations.flag);
  });

  it('keep missing values missing', () => {
    const { observations, stations } = rewritten((session) => {
      session.observations.cableS[0] = session.observations.pressureHpa[1] = NaN;
      session.stations[0] = { name: 'NORTH', positionM: session.stations[0].positionM };
    });
    expect([observations.cableS[0], observations.pressureHpa[1]]).toEqual([NaN, NaN]);
    expect([stations[0].mount, stations[0].axisOffsetM]).toEqual([undefined, undefined]);
  });

  it('name the stations without a cable calibration in one warning', () => {
    const { warnings } = rewritten(({ observations: { station, cableS } }) =>
      station.forEach((k, end) => (cableS[end] = [0, cableS[end], NaN][k])),
    );
    expect(warnings).toEqual([{ code: 'cable-missing', message: expect.stringMatching(/^NORTH, SOUTH-1: /) }]);
  });

  it('refuse to cut a name', () => {
    expect(refusal(() => rewritten((session) => (session.stations[0].name = 'NINE_LONG'))).code).toBe('name-too-long');
  });
});

describe('NGS variants', () => {
  it.each([
    ['CRLF and an end-of-file mark', Buffer.from(`${TEXT.replaceAll('\n', '\r\n')}\x1a`)],
    ['UTF-16, gzipped', gzipSync(Buffer.from(`\ufeff${TEXT}`, 'utf16le'))],
    ['blank lines', Buffer.from(`\n${TEXT.replaceAll('\n', '\n\n')}`)],
    ['blanks around every line', Buffer.from(LINES.map((line) => `  ${line}   `).join('\n'))],
    ['stripped blanks', Buffer.from(LINES.map((line) => line.trim()).join('\n'))],
    ['blanks inside names', Buffer.from(TEXT.replaceAll('WEST85_3', 'WEST85 3'))],
    ['no leading zeros', Buffer.from(TEXT.replace(/ 0\.(?=\d{7})/g, '  .'))],
    [
      'comments on card 9',
      Buffer.from(LINES.toSpliced(CARD[8], 0, ...['some', 'words'].map((text) => `${text.padEnd(77)}109`)).join('\n')),
    ],
  ])('%s change nothing', (_, bytes) => {
    expect(readSession(bytes)).toEqual(read(TEXT));
  });

  it.each([
    ['DATA IN NGS FORMAT FROM DATA BASE $93MAR04XB VERSION   10', '93MAR04XB'],
    ['DATA IN NGS FORMAT FROM MARK-3 FILE 98mar04xu_V004', '98MAR04XU'],
    ['DATA IN NGS FORMAT FROM DATABASE 81MAR04X__V034', '81MAR04X'],
    ['DATA IN NGS FORMAT FROM DATABASE 20250304-r19999_V002', '20250304-r19999'],
    ['DATA IN NGS FORMAT FROM DATABASE ../../a"b', 'a_b'],
    ['A title without a name', '21MAR04XE'],
  ])('the one-line title %s gives the name %s', (title, name) => {
    expect(read([title, ...LINES.slice(2)].join('\n'), 'in/21MAR04XE_N004.gz').name).toBe(name);
  });

  it.each([
    ['19 0', '2000-03-04'],
    ['  99', '1999-03-04'],
  ])('the year "%s" is read as %s', (year, date) => {
    expect(toIso(read(TEXT.replaceAll(' 2021 ', ` ${year} `)).scans[0].epoch)).toBe(`${date}T18:00:00.500Z`);
  });

  it.each(['**********', '    1.#INF', '       NaN'])('a sigma of "%s" costs only its observation', (text) => {
    const session = readLines(overwritten(CARD[2], 21, text));
    expect([...session.observations.flag.subarray(0, 2)]).toEqual([2, 0]);
    expect(warningCodes(session)).toEqual(['unreadable-delays']);
  });

  it('a whole second is taken off a delay', () => {
    const session = rewritten(({ observations }) => (observations.delayS[0] = -0.99));
    expect(session.observations.delayS[0]).toBeCloseTo(0.01, 15);
    expect(warningCodes(session)).toEqual(['whole-second-delays']);
  });

  it('optional cards do not carry over to the next observation', () => {
    const { observations } = readLines(LINES.toSpliced(CARD[5] + 4, 2));
    expect([observations.cableS[2], observations.pressureHpa[2]]).toEqual([NaN, NaN]);
  });

  it('weather of all zeros is missing', () => {
    const { observations: o } = readLines(overwritten(CARD[6], 1, '      .000'.repeat(6)));
    expect([o.temperatureC[0], o.pressureHpa[0], o.relativeHumidity[0]]).toEqual([NaN, NaN, NaN]);
  });

  it('dew point and wet bulb become relative humidity, as in psychrometric tables', () => {
    const fields = [20, 20, 1013, 1013, 10, 15].map((value) => value.toFixed(3).padStart(10)).join('');
    const { observations } = readLines(overwritten(CARD[6], 1, `${fields} 1 2`));
    expectColumnsClose(observations.relativeHumidity.subarray(0, 2), [0.525, 0.59], 0.01);
  });

  it('stations that never observe are dropped', () => {
    expect(readLines(LINES.toSpliced(2, 0, LINES[2].replace('NORTH', 'IDLE '))).stations).toHaveLength(3);
  });

  it('the mount of Richmond is believed for Richmond only', () => {
    const text = TEXT.replace('X-YE', 'RICH').replace('EQUA', 'RCHM').replaceAll('WEST85_3', 'RICHMOND');
    expect(read(text).stations.map(({ mount }) => mount)).toEqual(['AZEL', 'RICH', 'X-YE']);
  });
});

describe('declinations', () => {
  function declinationsDeg(sources: string[]) {
    const [first, second] = sources.map((line) => line.slice(0, 8));
    const session = read(
      LINES.toSpliced(6, 2, ...sources)
        .join('\n')
        .replaceAll('QUASAR1 ', first)
        .replaceAll('QUASAR2 ', second),
    );
    return session.sources.map(({ decRad }) => Number((decRad / RAD_PER_DEG).toFixed(6)));
  }

  it.each([
    ['as defined', ['0600-402   6  1  0.0 -40 15  0.0', '1800-007  18  2  0.0 - 0 45  0.0']],
    ['with floored degrees', ['0600-402   6  1  0.0 -41 45  0.0', '1800-007  18  2  0.0 - 1 15  0.0']],
    ['with a lost minus', ['0600-402   6  1  0.0 -40 15  0.0', '1800-007  18  2  0.0  00 45  0.0']],
    ['with the minus on the minutes', ['0600-402   6  1  0.0 -40 15  0.0', '1800-007  18  2  0.0   0 -45 0.0']],
  ])('are read %s', (_, sources) => {
    expect(declinationsDeg(sources)).toEqual([-40.25, -0.75]);
  });

  it('stay north where precession has carried a source over the equator', () => {
    expect(declinationsDeg(['0000-000   0  2  0.0   0 13 48.0', 'NONAME    18  2  0.0 - 3 15  0.0'])).toEqual([
      0.23, -3.25,
    ]);
  });
});

describe('the ionosphere', () => {
  it.each([
    ['a zero correction', overwritten(CARD[8], 1, '.0000000000'.padStart(20))],
    ['the flag −1', overwritten(CARD[8], 62, '-1')],
    ['no card 8', LINES.toSpliced(CARD[8] - 1, 1)],
  ])('%s flags the observation', (_, lines) => {
    const session = readLines(lines);
    expect([...session.observations.flag.subarray(0, 2)]).toEqual([8, 0]);
    expect(warningCodes(session)).toEqual(['ionosphere-missing']);
  });

  it('is not needed between antennas of one site', () => {
    const { observations } = rewritten((session) => {
      session.stations[1].positionM = [3_100_100, 900_000, 5_480_000];
      session.observations.ionosphereS[0] = NaN;
    });
    expect([observations.flag[0], observations.ionosphereS[0]]).toEqual([0, 0]);
  });

  it.each([
    ['8212.99', false, ['no-ionosphere']],
    ['6000.00', true, []],
  ])('may be absent throughout, at %s MHz', (frequency, vgos, codes) => {
    const session = readLines(
      LINES.filter((line) => !line.endsWith('08')).map((line) => line.replace('8212.99', frequency)),
    );
    expect([session.vgos, warningCodes(session)]).toEqual([vgos, codes]);
    expect(session.observations.flag).toEqual(inventedSession().observations.flag);
    expect(new Set(session.observations.ionosphereS)).toEqual(new Set([0]));
  });
});

describe('faulty NGS files', () => {
  it.each([
    ['cut in the header', LINES.slice(0, 7), 'truncated-file', 7],
    ['cut after the header', LINES.slice(0, 11), 'truncated-file', 11],
    ['cut inside a card', [...LINES.slice(0, 22), LINES[22].slice(0, 19)], 'truncated-file', 23],
    ['cut between cards', LINES.slice(0, 24), 'truncated-file', 24],
    ['a letter in a delay', overwritten(CARD[2], 9, 'x'), 'invalid-ngs', CARD[2]],
    ['31 April', overwritten(CARD[1], 35, '04 31'), 'invalid-ngs', CARD[1]],
    ['a stray year', overwritten(CARD[1] + 5, 30, '2012'), 'invalid-epoch', CARD[1] + 5],
    ['a lost card 1', LINES.toSpliced(CARD[8], 1), 'invalid-ngs', CARD[8] + 1],
    ['a station that the header lacks', overwritten(CARD[1], 1, 'OTHER'), 'unknown-station', CARD[1]],
    ['a source that the header lacks', overwritten(CARD[1], 21, 'OTHER'), 'unknown-source', CARD[1]],
    ['a declination of 95°', overwritten(7, 31, '95'), 'invalid-ngs', 7],
    ['S band by frequency', overwritten(10, 1, '   .2212990000D+04  '), 's-band-twin', 1],
    ['S band by name', overwritten(1, 41, 'S', overwritten(10, 1, ' '.repeat(20))), 's-band-twin', 1],
    ['theoretical delays', LINES.with(1, 'Theoretical delays and rates in card #2'), 'theoretical-delays', 2],
    [
      'satellite cards',
      LINES.with(CARD[1] - 1, LINES[CARD[1] - 1].replace('   101', `${' '.repeat(13)}101`)),
      'satellite-observations',
      CARD[1],
    ],
  ])('%s: the error names the line', (_, lines, code, line) => {
    expect(refusal(() => read(lines.join('\n'), 'a.ngs'))).toMatchObject({ code, position: { file: 'a.ngs', line } });
  });

  it.each([
    ['', 'is empty'],
    ['%=SNX 2.02', 'is SINEX'],
    ['<!DOCTYPE html>', 'web page'],
    ['station,epoch', 'begins with "station,epoch"'],
  ])('the file %j is said to be no session', (text, words) => {
    expect(refusal(() => read(text))).toMatchObject({ code: 'not-a-session', message: expect.stringContaining(words) });
  });
});

it('reads cards that come without a header', () => {
  const session = inventedSession();
  const reader = new NgsCardReader();
  const cards = [0, 1].flatMap((i) => observationCards(session, i));
  const observations = [...cards.map((card, i) => reader.push(card, i + 1)), reader.end()].filter(Boolean);
  expect(observations).toMatchObject([
    { line: 1, station2: 'WEST85_3', source: 'QUASAR1', epoch: session.scans[0].epoch, pressureHpa: [900, 950] },
    { line: 6, station2: 'SOUTH-1', flag: 0 },
  ]);
});

it('reads a decimal to the same bits as Number does', () => {
  const property = fc.property(fc.stringMatching(/^-?\d{0,9}\.\d{1,9}$/), (text) =>
    Object.is(numberField(text.padStart(20), [1, 20], 1), Number(text)),
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
