import { readFileSync } from 'node:fs';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import { loadProductFolder } from '../../src/vlbi/apriori/product-folder.js';
import { ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { writeNgs } from '../../src/vlbi/formats/ngs/write-ngs.js';
import { readSessionAt } from '../../src/vlbi/formats/read-session.js';
import { solveContinuous, solveSession } from '../../src/vlbi/index.js';
import { rms } from '../../src/vlbi/numerics/statistics.js';
import { simulateCampaign } from '../../src/vlbi/simulation/simulate.js';
import { largestShiftMm, seriesOf, simulate, solve } from '../analysis/simulated.js';
import { refusal } from '../support/input-errors.js';
import { runKalvi } from '../support/processes.js';
import { dataPath, describeWithData } from '../support/real-data.js';
import { FIXED_SOURCES, HALF_DAY, hourOf, involves, keeping } from './simulated.js';

const together = (sessions, options = FIXED_SOURCES) => solveContinuous(sessions, new ProductSet(), options);

const campaign = simulateCampaign(new ProductSet(), { ...HALF_DAY, eopOffsets: { ut1MinusUtcMs: 300 } }, 3);
const sessions = campaign.map(({ session }) => session);

describe('a continuous solution', () => {
  it.each(['kalman', 'least-squares'])('of a session cut in three is that of the whole, by %s', (estimator) => {
    const steady = { estimateNoise: false };
    const fixed = { process: 'fixed' };
    // Without clocks and Earth orientation, nothing restarts at a join but the loose prior of the wet delay.
    const parameters = {
      zwd: steady,
      clock: fixed,
      gradients: fixed,
      pole: fixed,
      ut1: fixed,
      nutation: fixed,
      sources: fixed,
    };
    const options = { estimator, parameters, editing: { enabled: false } };
    const quiet = simulate({
      ...HALF_DAY,
      durationHours: 18,
      clocks: { allanDeviation: 0, offsetNs: 0, rateNsPerDay: 0 },
    }).session;
    const parts = [0, 1, 2].map((k) => keeping(quiet, (one) => Math.floor(hourOf(one) / 6) === k));
    const [whole, results] = [solve(quiet, options), together(parts, options)];
    const tolerance = estimator === 'kalman' ? 0.05 : 2;
    for (const { solution } of results)
      expect(largestShiftMm(solution.stations, whole.solution.stations)).toBeLessThan(tolerance);
    const joined = results.flatMap((result) => [...seriesOf(result, 'zwd', 'SIMALPS').value]);
    const differences = seriesOf(whole, 'zwd', 'SIMALPS').value.map((value, k) => Math.abs(value - joined[k]));
    expect(Math.max(...differences)).toBeLessThan(2 * tolerance);
    expect(results[1].solution.statistics.degreesOfFreedom).toBeGreaterThan(
      whole.solution.statistics.degreesOfFreedom - 1,
    );
  });

  it('shares positions over a changing network, restarts clocks, and keeps the order given', () => {
    const without = (session, name) => keeping(session, (one) => !involves(one, name));
    const given = [sessions[2], without(sessions[0], 'SIMJAPAN'), without(sessions[1], 'SIMALPS')];
    const results = together(given);
    expect(results.map(({ solution }) => solution.session.name)).toEqual(given.map(({ name }) => name));
    expect(results[0].solution.continuousSessions).toEqual(sessions.map(({ name }) => name));
    const [last, first] = results.map(({ solution }) => solution.stations.find(({ name }) => name === 'SIMALPS'));
    expect(largestShiftMm([last], [first])).toBeLessThan(0.01);
    const alone = solve(given[1]);
    expect(first.sigmaUpMm).toBeLessThan(
      0.8 * alone.solution.stations.find(({ name }) => name === 'SIMALPS').sigmaUpMm,
    );
    expect(results[1].normalEquations.matrix).toEqual(alone.normalEquations.matrix);
    const { eop, statistics } = results[0].solution;
    expect(Math.abs(eop.ut1MinusUtcMs - campaign[2].truth.eop.ut1MinusUtcMs)).toBeLessThan(4 * eop.sigmaUt1Ms);
    expect(statistics.chi2PerDof).toBeLessThan(1.2);
  });

  it('carries wandering positions and estimated sources over', () => {
    const byStation = [{ station: 'SIMALPS', process: 'random-walk', psdCm2PerDay: 1 }];
    const [a, b] = together(sessions.slice(0, 2), { parameters: { positions: { byStation } } });
    expect(Math.abs(seriesOf(a, 'up', 'SIMALPS').value.at(-1) - seriesOf(b, 'up', 'SIMALPS').value[0])).toBeLessThan(1);
    const source = a.solution.sources.find(
      ({ name, estimated }) => estimated && b.solution.sources.some((other) => other.name === name && other.estimated),
    );
    expect(b.solution.sources.find(({ name }) => name === source.name).decDeg).toBeCloseTo(source.decDeg, 9);
  });

  it('refuses sessions that do not follow each other, and real time', () => {
    const later = simulate({ ...HALF_DAY, durationHours: 1, start: '2020-03-01T00:00:00Z' }).session;
    expect(refusal(() => together([sessions[0], later])).message).toMatch(/days apart/);
    expect(refusal(() => together([sessions[0], sessions[0]])).message).toMatch(/same time/);
    expect(refusal(() => together(sessions, { mode: 'real-time' })).position.field).toBe('mode');
  });

  it('comes from kalvi solve, which leaves a bad file out', async () => {
    const out = await mkdtemp(join(tmpdir(), 'kalvi-continuous-'));
    const contents = [writeNgs(sessions[0]), 'not a session', writeNgs(sessions[1])];
    const files = contents.map((_, k) => join(out, `${k}.ngs`));
    await Promise.all(files.map((file, k) => writeFile(file, contents[k])));
    const { status, stderr } = await runKalvi(['solve', ...files, '--out', out, '--options', '{"continuous": true}']);
    const solution = JSON.parse(readFileSync(join(out, sessions[1].name, 'solution.json'), 'utf8'));
    await rm(out, { recursive: true });
    expect([status, stderr.includes('1 of 3 files failed')]).toEqual([1, true]);
    expect(solution.continuousSessions).toEqual([sessions[0].name, sessions[1].name]);
  });

  it('is checked by a dry run of kalvi solve', async () => {
    const out = await mkdtemp(join(tmpdir(), 'kalvi-continuous-'));
    const later = simulate({ ...HALF_DAY, durationHours: 5, start: '2022-01-06T00:00:00Z' }).session;
    const files = [0, 1, 2].map((k) => join(out, `${k}.ngs`));
    await Promise.all([sessions[0], sessions[1], later].map((session, k) => writeFile(files[k], writeNgs(session))));
    const verdicts = async (second, mode) => {
      const options = JSON.stringify({ continuous: true, validateOnly: true, mode });
      const { stdout } = await runKalvi([
        'solve',
        files[0],
        files[second],
        '--out',
        out,
        '--json',
        '--options',
        options,
      ]);
      return JSON.parse(stdout).results.map(({ plan }) => plan.solvable || plan.problem.code);
    };
    const found = [await verdicts(1, 'smoother'), await verdicts(2, 'smoother'), await verdicts(1, 'real-time')];
    await rm(out, { recursive: true });
    expect(found).toEqual([true, 'sessions-not-consecutive', 'invalid-option'].map((verdict) => [verdict, verdict]));
  });
});

describeWithData('20APR06XA and 20APR07XA', () => {
  it('solve as one, without a jump in the wet delay', () => {
    const days = ['20APR06XA', '20APR07XA'].map((name) => readSessionAt(dataPath('sessions/vgosdb', `${name}.tgz`)));
    const products = loadProductFolder(dataPath('apriori'));
    const stepsMm = ([first, second]) =>
      first.series
        .filter(({ quantity, owner }) => quantity === 'zwd' && seriesOf(second, 'zwd', owner))
        .map(({ owner, value }) => seriesOf(second, 'zwd', owner).value[0] - value.at(-1));
    const [first, second] = solveContinuous(days, products);
    const joined = stepsMm([first, second]);
    const apart = stepsMm(days.map((day) => solveSession(day, products)));
    expect(joined.length).toBeGreaterThan(0);
    expect(rms(joined)).toBeLessThan(0.75 * rms(apart));
    for (const before of first.series.filter(({ quantity }) => quantity === 'zwd')) {
      const after = seriesOf(second, 'zwd', before.owner);
      if (!after) continue;
      // No more than the usual random walk of 19 cm²/d does in the time between the two scans.
      const walkMm = Math.sqrt(1900 * (after.mjd[0] - before.mjd.at(-1)));
      expect(Math.abs(after.value[0] - before.value.at(-1))).toBeLessThan(2 * walkMm);
    }
  });
});
