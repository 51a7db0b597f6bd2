import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, it } from '@jest/globals';
import { loadProductFolder } from '../../src/vlbi/apriori/product-folder.js';
import { stackEquations } from '../../src/vlbi/combination/stack/stack.js';
import { positionOf } from '../../src/vlbi/data/frame-motion.js';
import { writeSinex } from '../../src/vlbi/formats/sinex/index.js';
import { KALVI } from '../support/processes.js';
import { largestDifference, syntheticEquations } from '../support/synthetic-equations.js';

const cwd = mkdtempSync(join(tmpdir(), 'kalvi-stack-'));
afterAll(() => rmSync(cwd, { recursive: true }));

it('kalvi stack goes on past bad files, and writes a frame that loads as a product', () => {
  const sessions = [0, 1, 2].map((k) => syntheticEquations({ mjd: 59000.5 + 300 * k, seed: k }));
  const texts = sessions.map((session) => writeSinex(session));
  mkdirSync(join(cwd, 'in'));
  writeFileSync(join(cwd, 'in', 'a.snx'), texts[0]);
  writeFileSync(join(cwd, 'in', 'b.snx'), texts[1].replace('\n     2     1 ', '\n     2     1 x'));
  writeFileSync(join(cwd, 'in', 'c.snx.gz'), gzipSync(texts[2]));
  writeFileSync(join(cwd, 'notes.txt'), 'Not SINEX');

  const options = { epoch: '2021-01-01T00:00:00Z' };
  const args = [
    'stack',
    'in',
    'notes.txt',
    'absent.snx',
    '--out',
    'out',
    '--json',
    '--options',
    JSON.stringify(options),
  ];
  const { status, stdout } = spawnSync(process.execPath, [KALVI, ...args], { cwd, encoding: 'utf8' });
  const { failures } = JSON.parse(stdout);
  expect([status, failures.map(({ code }: { code: string }) => code)]).toEqual([
    1,
    ['file-access', 'not-sinex', 'invalid-sinex'],
  ]);

  const frame = JSON.parse(readFileSync(join(cwd, 'out', 'frame.json'), 'utf8'));
  const expected = stackEquations([sessions[0], sessions[2]], undefined, options);
  expect(frame.stations[0]).toMatchObject({ name: 'SITE00', epoch: options.epoch });
  expect(largestDifference(frame.stations.flatMap(positionOf), expected.stations.flatMap(positionOf))).toBeLessThan(
    1e-7,
  );
  const products = loadProductFolder(join(cwd, 'out')).all('terrestrial-frame');
  expect(products.map(({ fileName }) => fileName)).toEqual(expect.arrayContaining(['frame.snx', 'frame.ssc']));
});
