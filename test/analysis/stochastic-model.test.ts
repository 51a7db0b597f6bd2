import { expect, it } from '@jest/globals';
import { PROCESS_KINDS } from '../../src/vlbi/estimation/options/parameter-options.js';
import { mean, rms } from '../../src/vlbi/numerics/statistics.js';
import { NO_NOISE } from '../../src/vlbi/simulation/simulation-options.js';
import { largestShiftMm, seriesOf, simulate, solve } from './simulated.js';

const UNEDITED = { preset: 'book', editing: { enabled: false } };
const SMALL = { stationCount: 4, sourceCount: 8, scanIntervalS: 1500 };

it.each(['kalman', 'least-squares'])(
  'recovers Earth orientation and a source exactly from far away (%s)',
  (estimator) => {
    const eopOffsets = {
      xPoleMas: 200,
      yPoleMas: -350,
      ut1MinusUtcMs: 700,
      lodMs: 1.5,
      dXMas: 0.3,
      xPoleRateMasPerDay: 2,
    };
    const moved = simulate().session.sources[0].name;
    const { session, truth } = simulate({ ...NO_NOISE, eopOffsets, sourceOffsets: [{ source: moved, decMas: 80 }] });
    const sources = session.sources.map(({ name }) => name).filter((name) => name !== moved);
    const { solution } = solve(session, {
      ...UNEDITED,
      estimator,
      parameters: { sources: { process: 'constant' } },
      datum: { sources },
    });
    for (const field of Object.keys(eopOffsets)) expect(solution.eop[field]).toBeCloseTo(truth.eop[field], 3);
    expect(3.6e6 * (solution.sources[0].decDeg - (session.sources[0].decRad * 180) / Math.PI)).toBeCloseTo(80, 2);
    expect(largestShiftMm(solution.stations, truth.stations)).toBeLessThan(0.02);
  },
);

it('gives ZWD and clocks whose errors are as large as it says', () => {
  const valueAt = (series, field, mjd) => series[field][series.mjd.findIndex((other) => Math.abs(other - mjd) < 1e-6)];
  const scores = { zwd: [], clock: [] };
  // The level of a clock is one draw per station, so it takes several sessions to judge its error.
  for (const seed of [1, 2, 3, 4, 5, 6]) {
    const { session, truth } = simulate({
      seed,
      troposphere: { model: 'random-walk' },
      clocks: { integratedShare: 0 },
    });
    const result = solve(session);
    const reference = truth.series.find(({ station }) => station === result.solution.referenceClock);
    for (const own of truth.series.filter((series) => series !== reference)) {
      const add = (quantity, trueValue) => {
        const { mjd, value, sigma } = seriesOf(result, quantity, own.station);
        scores[quantity].push(...mjd.map((time, k) => (value[k] - trueValue(time)) / sigma[k]).filter(Number.isFinite));
      };
      add('zwd', (mjd) => valueAt(own, 'zwdMm', mjd));
      add('clock', (mjd) => valueAt(own, 'clockPs', mjd) - valueAt(reference, 'clockPs', mjd));
    }
  }
  expect(Math.abs(rms(scores.zwd) - 1)).toBeLessThan(0.25);
  expect(Math.abs(rms(scores.clock) - 1)).toBeLessThan(0.25);
});

const GROUPS = {
  clock: 'clock',
  zwd: 'zwd',
  gradients: 'gradientNorth',
  positions: 'up',
  pole: 'xPole',
  ut1: 'ut1MinusUtc',
  nutation: 'dX',
  sources: 'dec',
};

it.each(['kalman', 'least-squares'].flatMap((estimator) => Object.keys(GROUPS).map((group) => [group, estimator])))(
  'lets %s be any process (%s), and the more freely it moves the better it fits',
  (group, estimator) => {
    const { session } = simulate({ ...SMALL, clocks: { offsetNs: 0, rateNsPerDay: 0 } });
    const results = PROCESS_KINDS.map((process) =>
      solve(session, { ...UNEDITED, estimator, parameters: { [group]: { process } } }),
    );
    const [fixed, constant, ...varying] = results.map(({ solution }) => solution.statistics.weightedSquareSum);
    expect(constant).toBeLessThan(fixed);
    for (const squareSum of varying) expect(squareSum).toBeLessThan(constant);
    for (const { series } of results.slice(2)) {
      expect(
        series.some(({ quantity, sigma }) => quantity === GROUPS[group] && sigma.every((s) => s > 0 && s < Infinity)),
      ).toBe(true);
    }
  },
);

it('follows a moving station with its own noise per axis, and holds the datum at every epoch', () => {
  const { session, truth } = simulate({
    stationMotions: [{ station: 'SIMJAPAN', kind: 'periodic', eastMm: 100, periodHours: 12 }],
  });
  const own = { station: 'SIMJAPAN', east: { psdCm2PerDay: 300 } };
  const result = solve(session, {
    parameters: { positions: { process: 'random-walk', psdCm2PerDay: 1, byStation: [own] } },
    datum: { withoutStations: ['SIMJAPAN'] },
  });
  const { eastMm } = truth.series.find(({ station }) => station === 'SIMJAPAN');
  expect(rms(seriesOf(result, 'east', 'SIMJAPAN').value.map((east, k) => east - eastMm[k]))).toBeLessThan(
    0.25 * rms(eastMm),
  );
  expect(rms(seriesOf(result, 'north', 'SIMJAPAN').value)).toBeLessThan(6);

  // Delays cannot see a common translation: left to itself it would wander by decimetres.
  const positions = { process: 'random-walk', psdCm2PerDay: 1e4 };
  const loose = solve(session, { ...UNEDITED, parameters: { positions, zwd: { process: 'constant' } } });
  expect(mean(seriesOf(loose, 'north', 'SIMALPS').sigma)).toBeLessThan(100);
});

it('refuses a job with too many parameters', () => {
  const { session } = simulate(SMALL);
  session.sources.push(...Array(600).fill(session.sources[0]));
  expect(() => solve(session, { parameters: { sources: { process: 'random-walk' } } })).toThrow(
    /stochastic parameters.*limit is 1000/,
  );
});

it.each([[['SIMALPS']], [['SIMALPS', 'SIMJAPAN']], [['SIMALPS', 'SIMJAPAN', 'SIMHAWAI']]])(
  'takes its datum from the fixed stations %j',
  (fixedStations) => {
    const { session, truth } = simulate({ ...NO_NOISE, eopOffsets: { xPoleMas: 0.2 } });
    const { solution } = solve(session, { ...UNEDITED, datum: { fixedStations } });
    expect(solution.stations.filter(({ estimated }) => !estimated).map(({ name }) => name)).toEqual(fixedStations);
    expect(largestShiftMm(solution.stations, truth.stations)).toBeLessThan(0.02);
    expect(solution.warnings.map(({ code }) => code)).not.toContain('eop-constrained');
    expect(solution.eop.sigmaXPoleMas).toBeLessThan(0.2);
  },
);

it('takes the ZWD noise of a station from the table of a campaign', () => {
  const { session } = simulate(SMALL);
  session.stations[0].name = 'WESTFORD';
  const noiseOf = (noiseTable) =>
    solve(session, {
      editing: { enabled: false },
      parameters: { zwd: { noiseTable } },
    }).solution.replayOptions.parameters.zwd.byStation.map(({ psdCm2PerDay }) => psdCm2PerDay);
  expect(noiseOf('CONT05')).toEqual([80.2, 19, 19, 19]);
  expect(noiseOf('station-mean')[0]).toBe(48.2);
});

it('adapts to a jump that the editing was not allowed to find', () => {
  const { session } = simulate({ clockBreaks: [{ station: 'SIMALPS', epoch: '2020-01-06T12:01:00Z', sizePs: 3000 }] });
  const [plain, adaptive] = [false, true].map(
    (on) => solve(session, { ...UNEDITED, adaptive: on }).solution.statistics.wrmsPs,
  );
  expect(adaptive).toBeLessThan(plain / 2);
});
