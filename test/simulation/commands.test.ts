import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, it } from '@jest/globals';
import { NO_NOISE, QUICK_SIMULATION } from '../../src/vlbi/simulation/simulation-options.js';
import { dataPath, describeWithData } from '../support/real-data.js';

const folder = mkdtempSync(join(tmpdir(), 'kalvi-simulate-'));
afterAll(() => rmSync(folder, { recursive: true }));

const run = (...words: string[]) =>
  spawnSync(process.execPath, [resolve('dist/cli/main.js'), ...words], { cwd: folder, encoding: 'utf8' });

function kalvi(...words: string[]): string {
  const { status, stdout, stderr } = run(...words);
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

const readJson = (...parts: string[]) => JSON.parse(readFileSync(join(folder, ...parts), 'utf8'));

/** Simulates Earth orientation that is off, with clocks but no noise, solves the file, and compares. */
function expectTruthRecovered(out: string, simulateWith: string[], solveWith: string[]) {
  const eopOffsets = { xPoleMas: 0.7, ut1MinusUtcMs: -0.05 };
  const options = JSON.stringify({ ...QUICK_SIMULATION, ...NO_NOISE, clocks: { allanDeviation: 0 }, eopOffsets });
  kalvi('simulate', '--out', out, '--options', options, ...simulateWith);
  kalvi('solve', join(out, 'session.ngs'), '--out', out, ...solveWith);
  const truth = readJson(out, 'truth.json');
  const solution = readJson(out, truth.session.name, 'solution.json');
  expect(solution.session.simulated).toBe(true);
  for (const { name, epoch, xM, yM, zM } of truth.stations) {
    const near = { name, epoch, xM: expect.closeTo(xM, 4), yM: expect.closeTo(yM, 4), zM: expect.closeTo(zM, 4) };
    expect(solution.stations).toContainEqual(expect.objectContaining(near));
  }
  expect(solution.eop.xPoleMas).toBeCloseTo(truth.eop.xPoleMas, 2);
  expect(solution.eop.ut1MinusUtcMs).toBeCloseTo(truth.eop.ut1MinusUtcMs, 4);
}

it('recovers the truth without products', () => expectTruthRecovered('cold', [], []));

describeWithData('kalvi simulate and kalvi solve with real products', () => {
  const products = ['--apriori', dataPath('apriori')];
  it('recovers the truth when both have them', () => expectTruthRecovered('both', products, products));
  it('recovers the truth when only the solver has them', () => expectTruthRecovered('solver', [], products));
});

it('simulates a schedule alike from its JSON and from its NGS cards', () => {
  const { statistics } = JSON.parse(
    kalvi('schedule', '--out', 'plan', '--json', '--options', '{"stationCount": 3, "durationHours": 1}'),
  );
  expect(readJson('plan', 'statistics.json')).toEqual(statistics);
  const [fromJson, fromCards] = ['json', 'ngs'].map((kind) => {
    kalvi('simulate', '--out', kind, '--schedule', `plan/schedule.${kind}`);
    return readJson(kind, 'truth.json');
  });
  expect(fromJson.session.observations).toBe(statistics.observations);
  expect(fromCards.stations).toEqual(fromJson.stations);
  expect(fromCards.series[0].clockPs).toEqual(fromJson.series[0].clockPs);
});

it('names a wrong option and writes nothing', () => {
  const { status, stderr } = run('simulate', '--out', 'none', '--options', '{"clocks": {"allan": 1}}');
  expect([status, stderr]).toEqual([1, 'kalvi: clocks.allan: There is no such option.\n']);
  expect(existsSync(join(folder, 'none'))).toBe(false);
});
