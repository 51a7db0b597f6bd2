import { describe, expect, it } from '@jest/globals';
import { solveSession } from '../../src/vlbi/analysis/solve-session.js';
import { loadProductFolder } from '../../src/vlbi/apriori/product-folder.js';
import { ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { readSessionAt } from '../../src/vlbi/formats/read-session.js';
import { median } from '../../src/vlbi/numerics/statistics.js';
import { observationsOf } from '../../src/vlbi/realtime/live-scans.js';
import { simulateSession } from '../../src/vlbi/simulation/simulate.js';
import { NO_NOISE } from '../../src/vlbi/simulation/simulation-options.js';
import { largestShiftMm, seriesOf, simulate, solve } from '../analysis/simulated.js';
import { refusal, warningCodes } from '../support/input-errors.js';
import { dataPath, describeWithData } from '../support/real-data.js';
import { c04Of2020, productOf, SAMPLE_MJD, sampleSet } from '../support/sample-products.js';
import { errorRms, FIXED_SOURCES, HALF_DAY, hourOf, involves, keeping } from './simulated.js';

function replay(session, options = {}, products = new ProductSet()) {
  const events = [];
  const all = { mode: 'real-time', ...FIXED_SOURCES, ...options };
  const result = solveSession(session, products, all, { onEvent: (event) => events.push(event) });
  return { ...result, eventsOf: (kind) => events.filter((event) => event.kind === kind) };
}

const plain = simulate(HALF_DAY);

describe('a real-time replay', () => {
  it.each([
    ['sources estimated', { sources: { process: 'constant', minimumObservations: 12 } }],
    ['a clock with a wandering rate', { sources: { process: 'fixed' }, clock: { process: 'integrated-random-walk' } }],
  ])('ends where the smoother does when both decide nothing, with %s', (_, own) => {
    const steady = { estimateNoise: false };
    // A gradient that wanders would have its prior at another time in a station that joins late.
    const parameters = { zwd: steady, gradients: { process: 'constant' }, ...own, clock: { ...steady, ...own.clock } };
    const options = { parameters, editing: { enabled: false }, referenceClock: 'SIMALPS' };
    const session = keeping(plain.session, (one) => !involves(one, 'SIMJAPAN') || hourOf(one) > 5);
    const [live, smoothed] = [replay(session, options), solve(session, options)];
    const byName = (stations) => stations.toSorted((a, b) => a.name.localeCompare(b.name));
    expect(live.solution.mode).toBe('real-time');
    expect(largestShiftMm(byName(live.solution.stations), byName(smoothed.solution.stations))).toBeLessThan(0.02);
    expect(live.solution.eop.epoch).toBe(smoothed.solution.eop.epoch);
    for (const field of ['xPoleMas', 'sigmaXPoleMas', 'lodMs', 'sigmaUt1Ms']) {
      expect(live.solution.eop[field]).toBeCloseTo(smoothed.solution.eop[field], 3);
    }
    expect(live.solution.statistics.degreesOfFreedom).toBe(smoothed.solution.statistics.degreesOfFreedom);
    expect(live.solution.statistics.chi2PerDof).toBeCloseTo(smoothed.solution.statistics.chi2PerDof, 3);
    expect(live.normalEquations.parameters).toHaveLength(smoothed.normalEquations.parameters.length);
  });

  it('does not look ahead, and follows the wet delay', () => {
    const [whole, part] = [replay(plain.session), replay(keeping(plain.session, (one) => hourOf(one) < 5))];
    const [all, early] = [whole, part].map((result) => seriesOf(result, 'zwd', 'SIMALPS'));
    expect(early.value.length).toBeGreaterThan(10);
    expect([...all.value.slice(0, early.value.length)]).toEqual([...early.value]);
    const truth = plain.truth.series.find(({ station }) => station === 'SIMALPS');
    expect(errorRms(all, truth, truth.zwdMm, all.mjd[0] + 0.25)).toBeLessThan(10);
    expect(whole.eventsOf('clock-break')).toEqual([]);
    expect(whole.eventsOf('converged')).toHaveLength(1);
  });

  it('raises breaks of centimetres and kilometres, also of the reference clock, and rejects outliers', () => {
    const clockBreaks = [
      { station: 'SIMARCTC', epoch: '2020-01-06T05:00:00Z', sizePs: 5e6 },
      { station: 'SIMALPS', epoch: '2020-01-06T07:30:00Z', sizePs: -2000 },
      { station: 'SIMHUDSN', epoch: '2020-01-06T10:00:00Z', sizePs: 700 },
    ];
    const { session, truth } = simulate({
      ...HALF_DAY,
      clockBreaks,
      outliers: { fraction: 0.02, minPs: 1000, maxPs: 50_000 },
    });
    const result = replay(session, { referenceClock: 'SIMALPS' });
    const raised = result.eventsOf('clock-break');
    expect(raised.map(({ station }) => station)).toEqual(clockBreaks.map(({ station }) => station));
    raised.forEach(({ epoch, sizePs, sigmaPs, scansLate }, k) => {
      expect(Math.abs(Date.parse(epoch) - Date.parse(clockBreaks[k].epoch))).toBeLessThan(40 * 60_000);
      expect(Math.abs(sizePs - clockBreaks[k].sizePs)).toBeLessThan(4 * sigmaPs);
      expect(scansLate).toBeLessThanOrEqual(2);
    });
    expect(result.solution.clockBreaks).toHaveLength(3);
    const rejected = [...result.residuals.status.keys()].filter((i) => result.residuals.status[i] !== 0);
    expect(rejected).toEqual(expect.arrayContaining(truth.outliers.map(({ observation }) => observation - 1)));
    expect(rejected.length).toBeLessThan(truth.outliers.length + 8);
  });

  it('starts cold, with clocks a millisecond off and UT1 0.8 s off', () => {
    const clocks = { allanDeviation: 0, offsetNs: 1e6, rateNsPerDay: 1e5 };
    const { session, truth } = simulate({
      ...HALF_DAY,
      ...NO_NOISE,
      clocks,
      eopOffsets: { ut1MinusUtcMs: 800, xPoleMas: 200 },
    });
    const { solution, eventsOf } = replay(session);
    expect(Math.abs(solution.eop.ut1MinusUtcMs - truth.eop.ut1MinusUtcMs)).toBeLessThan(0.001);
    const truthOf = ({ name }) => truth.stations.find((station) => station.name === name);
    expect(largestShiftMm(solution.stations, solution.stations.map(truthOf))).toBeLessThan(0.5);
    expect(solution.statistics.observationsUsed).toBe(solution.statistics.observationsTotal);
    expect(eventsOf('clock-break')).toEqual([]);
  });

  it('recovers from a delay that is 0.3 s off in its first scan', () => {
    const session = keeping(plain.session, (one) => hourOf(one) < 8);
    session.observations.delayS[1] += 0.3;
    const { solution, residuals } = replay(session);
    expect(residuals.status[1]).not.toBe(0);
    expect(solution.statistics.observationsUsed).toBeGreaterThan(session.observations.count - 8);
    for (const { upMm, sigmaUpMm } of solution.stations) expect(Math.abs(upMm)).toBeLessThan(4 * sigmaUpMm);
  });

  it.each(['SIMJAPAN', 'SIMALPS'])('starts the clock of %s anew after a jump in its rate', (name) => {
    const { session } = simulate({ ...HALF_DAY, scanIntervalS: 360 });
    const records = observationsOf(session);
    records.forEach((one, i) => {
      const sign = Number(one.station2 === name) - Number(one.station1 === name);
      session.observations.delayS[i] += sign * 3e-12 * 3600 * Math.max(0, hourOf(one) - 4);
    });
    const { solution, residuals, eventsOf } = replay(session, { referenceClock: 'SIMALPS' });
    expect(eventsOf('clock-break').map(({ station }) => station)).toEqual([name, name, name]);
    expect(solution.warnings).toContainEqual({ code: 'clock-restarted', message: expect.stringContaining(name) });
    expect(records.filter((one, i) => hourOf(one) > 8 && residuals.status[i] !== 0).length).toBeLessThan(3);
    for (const { upMm, sigmaUpMm } of solution.stations) expect(Math.abs(upMm)).toBeLessThan(4 * sigmaUpMm);
  });

  it('lets stations join and leave, the reference clock too', () => {
    const absent = (one) =>
      (involves(one, 'SIMJAPAN') && hourOf(one) < 5) || (involves(one, 'SIMALPS') && hourOf(one) > 7);
    const { eventsOf, solution } = replay(
      keeping(plain.session, (one) => !absent(one)),
      { referenceClock: 'SIMALPS', realTime: { absenceMin: 120 } },
    );
    expect(eventsOf('station-joined').at(-1)).toMatchObject({
      station: 'SIMJAPAN',
      epoch: expect.stringContaining('T05:'),
    });
    expect(eventsOf('station-left').map(({ station }) => station)).toEqual(['SIMALPS']);
    expect(
      eventsOf('scan')
        .at(-1)
        .estimate.stations.filter(({ active }) => active),
    ).toHaveLength(4);
    for (const { upMm, sigmaUpMm } of solution.stations) expect(Math.abs(upMm)).toBeLessThan(4 * sigmaUpMm);
  });

  it('follows a UT1 that wanders, and passes over scans without a usable observation', () => {
    const session = keeping(plain.session, (one) => hourOf(one) < 6);
    session.observations.scan.forEach((scan, i) => (session.observations.flag[i] = Number(scan < 2)));
    const result = replay(session, { parameters: { sources: { process: 'fixed' }, ut1: { process: 'random-walk' } } });
    const { value, sigma } = seriesOf(result, 'ut1MinusUtc');
    expect(Math.abs(value.at(-1))).toBeLessThan(4 * sigma.at(-1));
    expect(sigma.at(-1)).toBeLessThan(0.2);
    expect(result.eventsOf('scan').at(-1).estimate.eop.ut1MinusUtcMs).toBeCloseTo(value.at(-1), 9);
  });

  it('keeps its Earth orientation past the midnight at which a session would give up the end of a table', () => {
    const night = { ...HALF_DAY, start: '2018-03-10T20:00:00Z', durationHours: 8 };
    const { session } = simulateSession(sampleSet('eopc04_20.txt'), night);
    const table = productOf(c04Of2020({ firstMjd: SAMPLE_MJD - 14, days: 6 }));
    const { solution, eventsOf } = replay(session, {}, new ProductSet([table]));
    expect(warningCodes(solution)).toContain('eop-extrapolated');
    expect(eventsOf('clock-break')).toEqual([]);
    expect(solution.statistics.observationsUsed).toBeGreaterThan(session.observations.count - 8);
    expect(solution.statistics.chi2PerDof).toBeLessThan(1.5);
  });

  it('refuses least squares', () => {
    expect(refusal(() => replay(plain.session, { estimator: 'least-squares' })).position.field).toBe('estimator');
  });
});

describeWithData('a session of 2019', () => {
  it("ends a replay with baselines within 6 mm of the smoother's in the median", () => {
    const session = readSessionAt(dataPath('sessions/ngs/2019/190105.ngs.gz'));
    const products = loadProductFolder(dataPath('apriori'));
    const [live, smoothed] = ['real-time', 'smoother'].map(
      (mode) => solveSession(session, products, { mode }).solution,
    );
    const lengthsMm = ({ stations }) =>
      stations
        .toSorted((a, b) => a.name.localeCompare(b.name))
        .flatMap((a, k, all) => all.slice(0, k).map((b) => largestShiftMm([a], [b])));
    const [own, expected] = [live, smoothed].map(lengthsMm);
    expect(own).toHaveLength(expected.length);
    expect(median(own.map((mm, k) => Math.abs(mm - expected[k])))).toBeLessThan(6);
    expect(live.statistics.observationsUsed).toBeGreaterThan(0.95 * smoothed.statistics.observationsUsed);
  });
});
