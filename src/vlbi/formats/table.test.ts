import { describe, expect, it } from '@jest/globals';
import iconv from 'iconv-lite';
import { refusal } from '../../../test/support/input-errors.js';
import { toIso } from '../time/epoch.js';
import { isTable, readTable, writeCsv } from './table.js';

const SPEC = {
  station: { type: 'text', aliases: ['site'] },
  epoch: { type: 'epoch' },
  x_m: { type: 'number' },
  sigma_m: { type: 'number', optional: true },
} as const;

const plain = (text: string) => readTable(text, SPEC).map(({ station, epoch, x_m }) => [station, toIso(epoch), x_m]);
const column = (type: 'number' | 'epoch', cells: string[], separator = ',') =>
  readTable([`a${separator}b`, ...cells.map((cell) => `x${separator}"${cell}"`)].join('\n'), {
    a: { type: 'text' },
    b: { type },
  }).map(({ b }) => (typeof b === 'number' ? b : toIso(b)));

describe('readTable', () => {
  it.each([
    ['commas', 'station,epoch,x_m\nA,2019-04-09,1.5\n'],
    ['semicolons and decimal commas', 'station;epoch;x_m\r\nA;09.04.2019;1,5\r\n'],
    ['a row of units', 'station,epoch,x_m\n,UTC,[m]\nA,2019-04-09,1.5'],
    ['the unit after a number', 'station,epoch,x_m\nA,2019-04-09,1.5 m'],
    ['tabs', 'station\tepoch\tx_m\nA\t2019-04-09\t1.5'],
    ['aligned blanks under a commented header', '# station  epoch  x_m\n  A   2019-04-09   1.5'],
    ["Excel's separator line", 'sep=|\nstation|epoch|x_m\nA|2019-04-09|1.5'],
    ['title rows', 'Each station by epoch in x_m\n"Made, by hand",,\n,,\nstation,epoch,x_m\nA,2019-04-09,1.5'],
    ['other headings and order', 'X (m),note, Site ,EPOCH,\n1.5,"two\nlines",A,2019-04-09,'],
    ['blanks and quotes', '"station", "epoch", "x_m"\n"A", "2019-04-09", 1.5 '],
    [
      'empty rows, comments and a repeated header',
      'station,epoch,x_m\n\n,,\n# it"s fine\nstation,epoch,x_m\nA,2019-04-09,1.5\n\n',
    ],
  ])('takes %s', (_, text) => {
    expect(plain(text)).toEqual([['A', '2019-04-09T00:00:00Z', 1.5]]);
    expect(isTable(text, SPEC)).toBe(true);
  });

  it('reads names in the Western code page, and refuses to guess another', () => {
    const saved = (name: string, encoding: string) => iconv.encode(`station,epoch,x_m\n${name},2019-04-09,1`, encoding);
    expect(readTable(saved('Concepción', 'windows-1252'), SPEC)[0].station).toBe('Concepción');
    expect(refusal(() => readTable(saved('Бадары', 'windows-1251'), SPEC)).message).toContain('Save the file as UTF-8');
  });

  it('counts lines through titles, comments and quoted line ends', () => {
    const text = 'title\nstation,epoch,x_m,sigma_m\n"A\nB",2019-04-09,1,\n\n# note\nC,2019-04-09,2,N/A';
    expect(readTable(text, SPEC).map(({ line, sigma_m }) => [line, sigma_m])).toEqual([
      [3, undefined],
      [7, undefined],
    ]);
  });

  it.each([
    ['', 'missing-column', { line: 1 }],
    ['title\nstation,epoch\nA,2019-04-09', 'missing-column', { line: 2 }],
    ['station,epoch,x_m\nA,2019-04-09,15 mm', 'invalid-value', { line: 2, field: 'x_m' }],
    ['station,epoch,x_m\nname,UTC,mm', 'invalid-value', { line: 2 }],
    ['station,epoch,x_m,X_M', 'invalid-table', { line: 1 }],
    ['station,epoch,x_m\nA,2019-04-09,1,5', 'invalid-table', { line: 2 }],
    ['station,epoch,x_m\n"A,2019-04-09,1', 'invalid-table', { line: 2 }],
    ['station,epoch,x_m\nA,2019-04-09,', 'missing-value', { line: 2, field: 'x_m' }],
    ['station,epoch,x_m\nA,2019-04-09,0x10', 'invalid-value', { line: 2, field: 'x_m' }],
    ['station,epoch,x_m\nA,2019-02-30,1', 'invalid-value', { line: 2, field: 'epoch' }],
  ])('refuses %j', (text, code, position) => {
    expect(refusal(() => readTable(text, SPEC))).toMatchObject({ code, position });
  });
});

describe('numbers', () => {
  it.each([
    [
      ['4,075,539.75', '1.234'],
      [4_075_539.75, 1.234],
    ],
    [
      ['4.075.539,75', '1,234'],
      [4_075_539.75, 1.234],
    ],
    [
      ['4\u202f075\u202f539,75', "4'075.5"],
      [4_075_539.75, 4075.5],
    ],
    [
      ['−1.5E-03', '+2,5e2', '1.5D+01', '.5', '0,123'],
      [-0.0015, 250, 15, 0.5, 0.123],
    ],
    [['1.234'], [1.234]],
  ])('%j are %j', (cells, values) => {
    expect(column('number', cells)).toEqual(values);
  });

  it('take a comma as decimal between semicolons', () => {
    expect(column('number', ['1,234'], ';')).toEqual([1.234]);
  });

  it.each([[['1,234']], [['0,5', '1.234']], [['0.5', '1,234']]])('are refused as ambiguous in %j', (cells) => {
    expect(refusal(() => column('number', cells))).toMatchObject({
      code: 'ambiguous-value',
      position: { line: cells.length + 1 },
    });
  });
});

describe('epochs', () => {
  it.each([
    '2019-04-09T18:00:00Z',
    '2019-04-09 18:00:00 UTC',
    '2019-04-09T20:00:00+02:00',
    '2019/4/9 18:00',
    '09.04.2019 18:00:00,0',
    '9 April 2019 6:00 PM',
    '09-Apr-19 18:00',
    'Tue, Apr 9, 2019, 18:00',
    '20190409T180000Z',
    '58582.75',
    '2458583,25',
  ])('%s is 9 April 2019 at 18:00', (cell) => {
    expect(column('epoch', [cell])).toEqual(['2019-04-09T18:00:00Z']);
  });

  const joined = (text: string) =>
    readTable(text, { epoch: { type: 'epoch', aliases: ['date', 'time', 'mjd'] } }).map(({ epoch }) => toIso(epoch));

  it.each([
    'date,time\n2019-04-09,18:00',
    'Time (UTC);Date\n6:00:00 PM;09.04.2019',
    'date,time\n20190409,20:00+02:00',
    'date,time,utc\n2019-04-09,20:00,18:00',
    'date,utc\n2019-04-09,2019-04-09T18:00:00Z',
    'date,mjd\n2019-04-09,58582.75',
    'mjd,time\n58582,18:00',
    'epoch,time\n2019-04-09T18:00:00Z,20:00',
  ])('keep the time of day in %j', (text) => expect(joined(text)).toEqual(['2019-04-09T18:00:00Z']));

  it.each(['', '25:00', '18:00 local'])('are refused with the time of day %j', (time) => {
    expect(refusal(() => joined(`date,time\n2019-04-09,17:00\n2019-04-09,${time}`)).position.line).toBe(3);
  });

  it('can be decimal years', () => {
    expect(column('epoch', ['2020.5'])).toEqual(['2020-07-02T00:00:00Z']);
  });

  it('take the order of day and month from the rest of the column', () => {
    expect(column('epoch', ['01/02/2019', '13/02/2019'])[0]).toBe('2019-02-01T00:00:00Z');
    expect(column('epoch', ['1/2/2019 12:30 AM', '1/13/2019'])[0]).toBe('2019-01-02T00:30:00Z');
  });

  it.each([[['01/02/2019']], [['01/02/2019', '13/02/2019', '02/13/2019']], [['19/01/02']], [['43564']]])(
    'are refused as ambiguous in %j',
    (cells) => {
      expect(refusal(() => column('epoch', cells))).toMatchObject({
        code: 'ambiguous-value',
        message: expect.stringContaining('Write dates as'),
      });
    },
  );
});

describe('writeCsv', () => {
  it('defuses formulas in text but not negative numbers', () => {
    expect(
      writeCsv(
        ['a', 'b'],
        [
          ['=1+1', -1.5],
          ['@x', NaN],
          ['a,"b"', true],
        ],
      ),
    ).toBe('a,b\n\'=1+1,-1.5\n\'@x,\n"a,""b""",true\n');
  });

  it('gives its text back to readTable', () => {
    const texts = ['=A1', '-x', 'a;b', 'two\nlines', "'quoted"];
    const rows = readTable(
      writeCsv(
        ['a', 'b'],
        texts.map((text) => [text, 1]),
      ),
      { a: { type: 'text' }, b: { type: 'number' } },
    );
    expect(rows.map(({ a }) => a)).toEqual(texts);
  });
});
