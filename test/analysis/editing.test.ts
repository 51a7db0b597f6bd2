import { expect, it } from '@jest/globals';
import { planSolve } from '../../src/vlbi/analysis/plan-solve.js';
import { resolveSolveOptions } from '../../src/vlbi/analysis/resolve-options.js';
import { solveSession } from '../../src/vlbi/analysis/solve-session.js';
import { ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { OBSERVATION_STATUS } from '../../src/vlbi/data/solution.js';
import { median } from '../../src/vlbi/numerics/statistics.js';
import { productOf, SAMPLE_FILES } from '../support/sample-products.js';
import { decisionsOf, forEachEnd, largestShiftMm, seriesOf, simulate, solve } from './simulated.js';

const NOON = '2020-01-06T12:01:00Z';
const shortSession = () => simulate({ durationHours: 6 }).session;
const messagesOf = ({ solution }, code) =>
  solution.warnings.filter((one) => one.code === code).map(({ message }) => message);
const minutesFrom = (epoch, other) => Math.abs(Date.parse(epoch) - Date.parse(other)) / 60_000;

it.each([1, 2, 3])('leaves a sound session alone (seed %i)', (seed) => {
  const { solution } = solve(simulate({ seed }).session);
  expect(solution.clockBreaks).toEqual([]);
  expect(solution.baselineClocks).toEqual([]);
  expect(solution.stations.every(({ inDatum }) => inDatum)).toBe(true);
  expect(Math.abs(solution.statistics.chi2PerDof - 1)).toBeLessThan(0.12);
});

it.each([400, 30_000, 1e7, -1e9])(
  'finds a break of %f ps in the reference clock, and gives it to that station',
  (sizePs) => {
    const { session } = simulate({ clockBreaks: [{ station: 'SIMALPS', epoch: NOON, sizePs }] });
    const { solution } = solve(session, { referenceClock: 'SIMALPS' });
    expect(solution.referenceClock).toBe('SIMALPS');
    expect(solution.clockBreaks.map(({ station }) => station)).toEqual(['SIMALPS']);
    expect(minutesFrom(solution.clockBreaks[0].epoch, NOON)).toBeLessThan(15);
    expect(Math.abs(solution.clockBreaks[0].sizePs - sizePs)).toBeLessThan(100);
    expect(solution.statistics.observationsUsed).toBeGreaterThan(0.995 * solution.statistics.observationsTotal);
  },
);

it('sorts out breaks, outliers, an ambiguous baseline and a misplaced station together, and can repeat it', () => {
  const { session, truth } = simulate({
    clockBreaks: [
      { station: 'SIMALPS', epoch: '2020-01-06T05:00:30Z', sizePs: 2e6 },
      { station: 'SIMJAPAN', epoch: NOON, sizePs: -900 },
    ],
    baselineClocks: [{ station1: 'SIMALPS', station2: 'SIMHUDSN', offsetPs: 50_000 }],
    outliers: { fraction: 0.03, minPs: 500, maxPs: 100_000 },
    stationMotions: [{ station: 'SIMHAWAI', kind: 'offset', eastMm: 400 }],
  });
  const result = solve(session);
  const { solution, residuals } = result;
  expect(solution.clockBreaks.map(({ station }) => station)).toEqual(['SIMALPS', 'SIMJAPAN']);
  expect(['SIMALPS', 'SIMJAPAN']).not.toContain(solution.referenceClock);
  expect(solution.baselineClocks).toHaveLength(1);
  expect(Math.abs(solution.baselineClocks[0].offsetPs - 50_000)).toBeLessThan(20);
  expect(decisionsOf(result, 'datum-station').map(({ subject }) => subject)).toEqual(['SIMHAWAI']);
  expect(largestShiftMm(solution.stations, truth.stations)).toBeLessThan(20);

  const planted = truth.outliers.map(({ observation }) => OBSERVATION_STATUS[residuals.status[observation - 1]]);
  expect(new Set(planted)).toEqual(new Set(['outlier']));
  expect(decisionsOf(result, 'outlier').length).toBeLessThan(1.15 * planted.length);
  expect(
    median(truth.outliers.map(({ observation, sizePs }) => Math.abs(residuals.residualPs[observation - 1] - sizePs))),
  ).toBeLessThan(30);

  const again = solve(session, JSON.parse(JSON.stringify(solution.replayOptions))).solution;
  expect(largestShiftMm(again.stations, solution.stations)).toBeLessThan(0.001);
});

it('inverts a cable of the wrong sign, ignores a useless one and keeps a good one, unless told otherwise', () => {
  const { session } = simulate();
  const { delayS, cableS } = session.observations;
  const calibrate = (name, trueFactor) =>
    forEachEnd(session, name, (end, time) => {
      cableS[end] = 60e-12 * Math.sin(977 * time);
      delayS[end >> 1] -= (end & 1 ? 1 : -1) * trueFactor * cableS[end];
    });
  calibrate('SIMALPS', 1);
  calibrate('SIMHUDSN', -1);
  calibrate('SIMARCTC', 0);
  const uses = (result) => result.solution.replayOptions.cable.slice(0, 3).map(({ use }) => use);
  expect(uses(solve(session))).toEqual(['apply', 'invert', 'ignore']);
  expect(uses(solve(session, { cable: [{ station: 'SIMHUDSN', use: 'apply' }] }))).toEqual([
    'apply',
    'apply',
    'ignore',
  ]);
});

it.each([25, NaN])('replaces pressure readings that are off by %f hPa', (errorHpa) => {
  const { session } = simulate();
  forEachEnd(session, 'SIMALPS', (end) => (session.observations.pressureHpa[end] -= 12));
  const sound = seriesOf(solve(session), 'zhd', 'SIMALPS').value;
  forEachEnd(session, 'SIMALPS', (end, time) => {
    if (time > 0.3 && time < 0.4) session.observations.pressureHpa[end] += errorHpa;
  });
  const result = solve(session);
  expect(decisionsOf(result, 'pressure').map(({ subject }) => subject)).toEqual(['SIMALPS']);
  const errorsMm = seriesOf(result, 'zhd', 'SIMALPS').value.map((zhd, k) => Math.abs(zhd - sound[k]));
  expect(Math.max(...errorsMm)).toBeLessThan(2);
});

it.each(['station', 'baseline'])('adds the noise that the file hides, per %s', (per) => {
  const { session } = simulate({ whiteNoisePs: 40, reportedSigmaPs: 10, troposphere: { model: 'random-walk' } });
  const { solution, residuals } = solve(session, { editing: { noise: { per } } });
  expect(Math.abs(solution.statistics.chi2PerDof - 1)).toBeLessThan(0.05);
  expect(Math.abs(median(residuals.sigmaPs) / 40 - 1)).toBeLessThan(0.1);
});

it.each([4, 80])('estimates a ZWD noise of %i cm²/d from the session', (psd) => {
  const { session } = simulate({ troposphere: { model: 'random-walk', randomWalkCm2PerDay: psd } });
  const estimates = solve(session).solution.replayOptions.parameters.zwd.byStation.map(
    ({ psdCm2PerDay }) => psdCm2PerDay,
  );
  expect(Math.abs(Math.log(median(estimates) / psd))).toBeLessThan(Math.log(1.3));
});

it("obeys the analyst's options and OPT file", () => {
  const { session } = simulate();
  const source = session.sources[session.scans[0].source].name;
  const opt = [
    'CLOCK REFERENCE:',
    'SIMJAPAN',
    'CLOCK BREAKS: 1',
    'SIMALPS  58854.5',
    'STATIONS TO BE EXCLUDED: 1',
    'SIMKAROO',
  ].join('\n');
  const { solution, residuals } = solve(session, {
    opt,
    elevationCutoffDeg: 15,
    exclude: {
      baselines: [{ station1: 'simhudsn', station2: 'SIMALPS' }],
      sources: [source],
      stations: ['NOWHERE'],
      spans: [{ start: '2020-01-06T20:00:00Z' }],
    },
    datum: { stations: ['SIMALPS', 'SIMJAPAN', 'SIMHAWAI'] },
  });
  expect(solution.referenceClock).toBe('SIMJAPAN');
  expect(solution.clockBreaks).toMatchObject([{ station: 'SIMALPS', epoch: '2020-01-06T12:00:00Z' }]);
  expect(solution.stations.filter(({ inDatum }) => inDatum).map(({ name }) => name)).toEqual([
    'SIMALPS',
    'SIMJAPAN',
    'SIMHAWAI',
  ]);
  expect(solution.stations.map(({ name }) => name)).not.toContain('SIMKAROO');
  expect(solution.sources.map(({ name }) => name)).not.toContain(source);
  expect(solution.baselines).toContainEqual(
    expect.objectContaining({ station1: 'SIMALPS', station2: 'SIMHUDSN', observationsUsed: 0 }),
  );
  expect(
    Math.min(...residuals.elevationDeg.filter((_, end) => residuals.status[end >> 1] === 0)),
  ).toBeGreaterThanOrEqual(15);
  expect(Math.max(...residuals.mjd.filter((_, i) => residuals.status[i] === 0))).toBeLessThan(58854 + 20 / 24);
  expect(solution.warnings.find(({ code }) => code === 'option-station-absent').message).toContain('NOWHERE');
});

it('names an unknown option, and says why nothing is left to solve', () => {
  const { session } = simulate({ durationHours: 6 });
  expect(() => solve(session, { editing: { outlier: {} } })).toThrow('editing.outlier: There is no such option.');
  expect(() => solve(session, { exclude: { spans: [{}] } })).toThrow(/No observation is left.*excluded/);
});

it.each([
  [{ spans: [{ start: NOON, end: '2020-01-06T02:00:00Z' }] }, 'exclude.spans.0.end: The span ends before it starts'],
  [{ baselines: [{ station1: 'SIMALPS', station2: 'simalps' }] }, 'exclude.baselines.0: A baseline joins two'],
  [{ spans: [{ otherStation: 'SIMALPS' }] }, 'exclude.spans.0.otherStation'],
  [{ spans: [{ station: 'SIMALPS', otherStation: 'SIMALPS' }] }, 'exclude.spans.0.otherStation'],
])('refuses the mistaken exclusion %j', (exclude, message) => {
  expect(() => solve(shortSession(), { exclude })).toThrow(message);
});

it('warns of an excluded observation past the last', () => {
  const session = shortSession();
  const { count } = session.observations;
  const warned = (number) =>
    messagesOf(solve(session, { exclude: { observations: [number] } }), 'option-observation-absent');
  expect(warned(count)).toEqual([]);
  expect(warned(count + 1)).toEqual([expect.stringContaining(`observation ${count + 1},`)]);
});

it('leaves out an observation without an ionosphere correction, even where flags are not respected', () => {
  const session = shortSession();
  session.observations.flag.fill(1, 0, 2);
  session.observations.ionosphereS[1] = NaN;
  const { status } = solve(session, { respectQualityFlags: false }).residuals;
  expect([0, 1].map((i) => OBSERVATION_STATUS[status[i]])).toEqual(['used', 'flagged']);
});

it('down-weights a station on top of its estimated noise, and can repeat it', () => {
  const { session } = simulate({ whiteNoisePs: 80, reportedSigmaPs: 10, troposphere: { model: 'random-walk' } });
  const sigmaMm = ({ residuals }) =>
    0.2998 * median(residuals.sigmaPs.filter((_, i) => [0, 1].some((end) => residuals.station[2 * i + end] === 0)));
  const result = solve(session, { opt: `STATIONS TO BE DOWN-WEIGHTED: 1\n${session.stations[0].name} 0.010` });
  expect(Math.abs(sigmaMm(result) - Math.hypot(sigmaMm(solve(session)), 10))).toBeLessThan(0.7);

  const again = solve(session, JSON.parse(JSON.stringify(result.solution.replayOptions)));
  expect(sigmaMm(again)).toBeCloseTo(sigmaMm(result), 6);
  expect(largestShiftMm(again.solution.stations, result.solution.stations)).toBeLessThan(0.001);
});

it('leaves out the clock terms that the observations cannot determine, and says so', () => {
  const at = (station, epoch) => ({ station, epoch });
  const kept = at('SIMALPS', '2020-01-06T03:00:30Z');
  const [observed, unobserved] = ['SIMHUDSN', 'SIMKAROO'].map((station2) => ({ station1: 'SIMALPS', station2 }));
  const result = solve(shortSession(), {
    exclude: { stations: ['SIMKAROO'] },
    clockBreaks: [kept, kept, at('SIMALPS', '2019-01-06T00:00:00Z'), at('SIMALPS', NOON), at('SIMKAROO', kept.epoch)],
    baselineClocks: [observed, unobserved],
  });
  expect(result.solution).toMatchObject({ clockBreaks: [kept], baselineClocks: [observed] });
  expect(messagesOf(result, 'clock-break-undetermined')).toEqual(
    [/another break/, /2019.*before/, /SIMALPS.*after/, /SIMKAROO/].map((part) => expect.stringMatching(part)),
  );
  expect(messagesOf(result, 'baseline-clock-undetermined')).toEqual([expect.stringContaining('SIMKAROO')]);
});

it("keeps the analyst's break in a replay, which meets it before the scans that follow", () => {
  const clockBreaks = [{ station: 'SIMALPS', epoch: '2020-01-06T03:00:30Z' }];
  expect(solve(shortSession(), { mode: 'real-time', clockBreaks }).solution.clockBreaks).toMatchObject(clockBreaks);
});

it('agrees with the dry run on how few observations are too few', () => {
  const session = shortSession();
  const numbers = Array.from({ length: session.observations.count }, (_, i) => i + 1);
  const exclude = (kept) => ({
    stations: session.stations.slice(2).map(({ name }) => name),
    observations: numbers.slice(kept),
  });
  const { station } = session.observations;
  const onBaseline = numbers.filter((number) => station[2 * number - 2] + station[2 * number - 1] === 1);
  const verdicts = onBaseline.slice(3, 10).map((last) => {
    const options = { preset: 'intensive', editing: { enabled: false }, exclude: exclude(last) };
    const { problem } = planSolve(session, new ProductSet(), options);
    const solving = () => solveSession(session, new ProductSet(), options);
    if (problem) expect(solving).toThrow(problem.message);
    else expect(solving).not.toThrow();
    return problem?.code;
  });
  expect(new Set(verdicts)).toEqual(new Set(['too-few-observations', undefined]));
});

it('says what a fixed station outside the frame costs UT1, and does not call its baselines sound', () => {
  const [fixed, free] = ['intensive', 'standard'].map((preset) => solve(shortSession(), { preset }));
  expect(messagesOf(fixed, 'fixed-outside-frame')).toEqual([expect.stringMatching(/SIMALPS.*UT1/)]);
  expect(messagesOf(fixed, 'datum-outside-frame')).toEqual([]);
  expect(messagesOf(free, 'fixed-outside-frame')).toEqual([]);
  expect(messagesOf(free, 'datum-outside-frame')).toHaveLength(1);
});

it.each([
  ['standard', { positions: { psdCm2PerDay: 0.1 } }, 1],
  ['standard', { positions: { process: 'constant', up: { psdCm2PerDay: 5 } }, ut1: { psdMs2PerDay: 1 } }, 2],
  ['intensive', { gradients: { fractionOfZwdPsd: 0.01 } }, 1],
  ['standard', { positions: { psdCm2PerDay: 5, byStation: [{ station: 'A', process: 'random-walk' }] } }, 0],
  ['intensive', resolveSolveOptions({}, 'intensive').options.parameters, 0],
])('warns of noise for a process that does not vary (case %#)', (type, parameters, count) => {
  const { warnings } = resolveSolveOptions({ parameters }, type);
  expect(warnings.map(({ code }) => code)).toEqual(Array(count).fill('option-without-effect'));
});

it.each(['smoother', 'real-time'])("passes on the reader's warning about an external series (%s)", (mode) => {
  const text = SAMPLE_FILES['gnss.tro'].replace('1e+03  1e+03', '1e+03  1e-01');
  const { session } = simulate({ durationHours: 6, start: '2018-03-10T00:00:00Z' });
  const externalZwd = [{ station: 'SIMALPS', site: 'ALPH', heightDifferenceM: 0 }];
  const result = solveSession(session, new ProductSet([productOf(text, 'gnss.tro')]), { mode, externalZwd });
  expect(messagesOf(result, 'troposphere-sigma-unit')).toEqual([expect.stringMatching(/^gnss.tro: .*TROTOT/)]);
});
