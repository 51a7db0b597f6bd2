import { gzipSync } from 'node:zlib';
import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import type { Session } from '../../src/vlbi/data/session.js';
import { readJson } from '../../src/vlbi/formats/json.js';
import { writeNgs } from '../../src/vlbi/formats/ngs/write-ngs.js';
import { readOpt } from '../../src/vlbi/formats/opt.js';
import { readSession } from '../../src/vlbi/formats/read-session.js';
import { readTable, writeCsv } from '../../src/vlbi/formats/table.js';
import { openVgosDb } from '../../src/vlbi/formats/vgosdb/database.js';
import { readVgosDb } from '../../src/vlbi/formats/vgosdb/read-vgosdb.js';
import { tar, unixCompress } from '../support/archive-writers.js';
import { INVENTED_OPT } from '../support/invented-opt.js';
import { inventedSession } from '../support/invented-session.js';
import { mutated, resultOrRefusal } from '../support/mutations.js';
import { vgosDbFiles } from '../support/vgosdb-writer.js';

const NGS = Buffer.from(writeNgs(inventedSession(2)));
const VGOSDB = vgosDbFiles(inventedSession(2));
const CSV = writeCsv(
  ['station', 'epoch', 'x_m'],
  [
    ['A,1', '2019-04-09T12:00:00Z', -1.5],
    ['B', '13/04/2019', 4_075_539.125],
  ],
);
const CSV_SPEC = { station: { type: 'text' }, epoch: { type: 'epoch' }, x_m: { type: 'number' } } as const;
const JSON_TEXT = JSON.stringify({ mode: 'a\\b"', seed: -1.5e30, breaks: [{ on: true }, null] }, null, 2);

/** What the analysis relies on. */
function isSound({ name, stations, sources, scans, observations: o }: Session): boolean {
  const usable = (i: number) => Number.isFinite(o.delayS[i] + o.sigmaS[i] + o.ionosphereS[i] + o.ionosphereSigmaS[i]);
  return (
    /^[\w-]+$/.test(name) &&
    o.flag.every((flag, i) => flag !== 0 || usable(i)) &&
    o.station.every((station) => stations[station].positionM.every(Number.isFinite)) &&
    o.scan.every(
      (scan) => Number.isInteger(scans[scan].epoch.mjd) && Number.isFinite(sources[scans[scan].source].decRad),
    )
  );
}

/** Fails, too, if the mutations never get a file refused. */
function check<Input, Result>(
  inputs: fc.Arbitrary<Input>,
  read: (input: Input) => Result,
  holds: (result: Result) => boolean,
) {
  let refused = 0;
  const property = fc.property(inputs, (input) => {
    const result = resultOrRefusal(() => read(input));
    if (result === undefined) refused++;
    return result === undefined || holds(result);
  });
  fc.assert(property, { seed: 20_190_102, numRuns: 300, endOnFailure: true });
  expect(refused).toBeGreaterThan(0);
}

describe('a mutated file gives a sound result or an error with a position', () => {
  it.each([
    ['NGS', NGS],
    ['NGS as .gz', gzipSync(NGS)],
    ['NGS as .Z', unixCompress(NGS)],
    ['NGS as .zip', zipSync({ a: NGS }, { mtime: '2021-03-04' })],
    ['vgosDB as .tar', tar(VGOSDB)],
  ])('%s', (_, bytes) => check(mutated(bytes), readSession, isSound));

  it('one file of a vgosDB', () => {
    const changed = fc.oneof(
      ...Object.entries(VGOSDB).map(([path, bytes]) => mutated(bytes).map((each) => ({ ...VGOSDB, [path]: each }))),
    );
    check(
      changed,
      (files) => readVgosDb(openVgosDb(new Map(Object.entries(files).map(([path, bytes]) => [path, () => bytes])))),
      isSound,
    );
  });

  it('CSV', () => {
    check(
      mutated(CSV),
      (bytes) => readTable(bytes, CSV_SPEC),
      (rows) => rows.every(({ epoch, x_m }) => Number.isFinite(epoch.mjd + x_m)),
    );
  });

  it('OPT', () => {
    check(mutated(INVENTED_OPT), readOpt, ({ clockBreaks }) =>
      clockBreaks.every(({ epoch }) => Number.isFinite(Date.parse(epoch))),
    );
  });

  it('JSON', () => check(mutated(JSON_TEXT), readJson, (value) => JSON.stringify(value).length > 0));
});

// A reader that took quadratic time on these would run into the test's time limit.
it.each([' ', '\n', '9', '"', '1 ', ',', '$END\n', 'Begin Session\n'])('a flood of %j is dealt with', (filler) => {
  const flood = filler.repeat(2 ** 18 / filler.length);
  const readers = [
    () => readSession(Buffer.concat([NGS.subarray(0, 120), Buffer.from(flood)])),
    () => readSession(Buffer.concat([NGS, Buffer.from(`${flood}x`)])),
    () => readSession(tar({ 'a.wrp': flood, b: '' })),
    () => readTable(`${CSV}${flood}x`, CSV_SPEC),
    () => readOpt(`CLOCK BREAKS:\n${flood}\nx`),
    () => readJson(`${flood}x`),
  ];
  expect(readers.map((read) => resultOrRefusal<unknown>(read))).toEqual(readers.map(() => undefined));
});
