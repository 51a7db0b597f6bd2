import { describe, expect, it } from '@jest/globals';
import { ProductSet } from '../apriori/product-set.js';
import { localAxesAt } from '../data/geodesy.js';
import type { Session } from '../data/session.js';
import { linearise } from '../delay/linearise.js';
import { modelOptionsSchema } from '../delay/model-options.js';
import { writeNgs } from '../formats/ngs/write-ngs.js';
import { readSession } from '../formats/read-session.js';
import { rms } from '../numerics/statistics.js';
import { PS_PER_M } from '../numerics/units.js';
import { rotate, subtract } from '../numerics/vector3.js';
import { toMjd } from '../time/epoch.js';
import { planOfScheduleJson } from './observing-plan.js';
import { makeSchedule } from './scheduling/make-schedule.js';
import { simulateCampaign, type Simulation, simulateSession } from './simulate.js';
import { NO_NOISE, QUICK_SIMULATION } from './simulation-options.js';
import { truthSchema } from './truth.js';

const none = new ProductSet();
const short = { ...QUICK_SIMULATION, durationHours: 6 };
const simulate = (options: object = {}) => simulateSession(none, { ...short, ...options });
const delaysPs = ({ session }: Simulation) => Array.from(session.observations.delayS, (seconds) => 1e12 * seconds);
const minus = (a: number[], b: number[]) => a.map((value, at) => value - b[at]);

/** Observed minus computed from the NGS text, less the truth's clocks and zenith delays. */
function unexplainedPs({ session: made, truth }: Simulation): number[] {
  const session: Session = readSession(Buffer.from(writeNgs(made)));
  const { computedS, sight } = linearise(session, none, modelOptionsSchema.parse({}));
  const { delayS, station, scan } = session.observations;
  const atEndPs = (end: number) => {
    const series = truth.series.find((entry) => entry.station === session.stations[station[end]].name)!;
    const at = series.mjd.indexOf(toMjd(session.scans[scan[end >> 1]].epoch));
    return series.clockPs[at] + (series.zwdMm[at] / 1000) * sight.wetMapping[end] * PS_PER_M;
  };
  return Array.from(delayS, (seconds, at) => 1e12 * (seconds - computedS[at]) - atEndPs(2 * at + 1) + atEndPs(2 * at));
}

describe('a simulated session', () => {
  it('is the same for a seed, and has another name and other noise for another seed or start', () => {
    const [first, again, reseeded, later] = [{}, {}, { seed: 2 }, { start: '2020-01-06T01:00:00Z' }].map(simulate);
    expect(writeNgs(again.session)).toBe(writeNgs(first.session));
    expect(new Set([first, reseeded, later].map(({ session }) => session.name)).size).toBe(3);
    expect(rms(minus(delaysPs(first), delaysPs(reseeded)))).toBeGreaterThan(1000);
    expect(truthSchema.parse(first.truth)).toEqual(first.truth);
  });

  it('says in its NGS file that it is simulated', () => {
    const { session } = simulate();
    const { name } = session;
    expect(readSession(Buffer.from(writeNgs(session)))).toMatchObject({
      name,
      simulated: true,
      simulatedWithoutProducts: true,
    });
  });

  it('is explained by its file and its truth, breaks included', () => {
    const clockBreaks = [{ station: 'SIMHUDSN', epoch: '2020-01-06T03:00:00Z', sizePs: 5000 }];
    const options = { troposphere: { model: 'random-walk' }, whiteNoisePs: 0 };
    const [steady, broken] = [simulate(options), simulate({ ...options, clockBreaks })];
    expect(Math.max(...unexplainedPs(broken).map(Math.abs))).toBeLessThan(0.01);
    const jumpsPs = minus(broken.truth.series[1].clockPs, steady.truth.series[1].clockPs).map(Math.round);
    expect(jumpsPs).toEqual(broken.truth.series[1].mjd.map((mjd) => (mjd >= 58_854.125 ? 5000 : 0)));
    expect(broken.truth.clockBreaks).toEqual(clockBreaks);
  });

  it('has the white noise that it states', () => {
    const simulation = simulate({ ...NO_NOISE, whiteNoisePs: 25, durationHours: 24 });
    expect(Math.abs(rms(unexplainedPs(simulation)) / 25 - 1)).toBeLessThan(0.07);
    expect(simulation.session.observations.sigmaS[0] * 1e12).toBeCloseTo(25, 9);
  });

  it('lists its outliers, and changes nothing else for them', () => {
    const spoiled = simulate({ outliers: { fraction: 0.1, minPs: 200, maxPs: 400 } });
    const changed = minus(delaysPs(spoiled), delaysPs(simulate())).flatMap((sizePs, observation) =>
      sizePs ? { observation: observation + 1, sizePs: expect.closeTo(sizePs, 3) } : [],
    );
    expect(changed.length).toBeGreaterThan(10);
    expect(spoiled.truth.outliers).toEqual(changed);
    expect(spoiled.truth.outliers.every(({ sizePs }) => Math.abs(sizePs) >= 200 && Math.abs(sizePs) <= 400)).toBe(true);
  });

  it('adds a baseline offset with the sign of its direction', () => {
    const offset = simulate({ baselineClocks: [{ station1: 'SIMHUDSN', station2: 'SIMALPS', offsetPs: 70 }] });
    const { station } = offset.session.observations;
    const addedPs = minus(delaysPs(offset), delaysPs(simulate()));
    expect(addedPs).toEqual(addedPs.map((_, at) => expect.closeTo(station[2 * at + 1] === 1 ? -70 : 0, 3)));
  });

  it('moves a station within the session as it does for the whole session', () => {
    const move = { station: 'SIMALPS', upMm: 300, eastMm: -200 };
    const [still, offset] = [simulate(), simulate({ stationMotions: [move] })];
    const stepped = simulate({ stationMotions: [{ ...move, kind: 'step', epoch: '2020-01-06T04:00:00Z' }] });
    const { scans, observations, stations } = still.session;
    const [before, after] = [delaysPs(still), delaysPs(offset)];
    const expected = before.map((ps, at) => (scans[observations.scan[at]].epoch.seconds < 14_400 ? ps : after[at]));
    expect(rms(minus(after, before))).toBeGreaterThan(300);
    expect(Math.max(...minus(delaysPs(stepped), expected).map(Math.abs))).toBeLessThan(1);

    const [{ xM, yM, zM }] = offset.truth.stations;
    const movedM = rotate(localAxesAt(stations[0].positionM), subtract([xM, yM, zM], stations[0].positionM));
    expect(movedM).toEqual([0.3, -0.2, 0].map((metres) => expect.closeTo(metres, 6)));
  });

  it('adds up velocity and periodic motion', () => {
    const stationMotions = [
      { station: 'SIMALPS', kind: 'velocity', northMm: 36.525 },
      { station: 'SIMALPS', kind: 'periodic', northMm: 10, periodHours: 12 },
    ];
    const [{ mjd, northMm }] = simulate({ stationMotions }).truth.series;
    expect(northMm).toEqual(
      mjd.map((day) => expect.closeTo(0.1 * (day - 58_849) + 10 * Math.cos(4 * Math.PI * day), 5)),
    );
  });

  it('goes on into the next session with its troposphere, but not with its clocks', () => {
    const days = simulateCampaign(none, { stationCount: 3, durationHours: 0.5 }, 2);
    const [first, second] = days.map(({ truth }) => truth.series[0]);
    expect(second.mjd[0]).toBeGreaterThan(first.mjd.at(-1)!);
    expect(Math.abs(second.zwdMm[0] - first.zwdMm.at(-1)!)).toBeLessThan(4);
    expect(Math.abs(second.clockPs[0] - first.clockPs.at(-1)!)).toBeGreaterThan(1000);
  });

  it('refuses an unknown station, and warns of a break outside the session', () => {
    const clockBreak = { station: 'SIMALPS', epoch: '2021-01-01', sizePs: 1 };
    expect(() => simulate({ clockBreaks: [{ ...clockBreak, station: 'X' }] })).toThrow(
      /clockBreaks.0.station: .* no station X/,
    );
    expect(simulate({ clockBreaks: [clockBreak] }).truth.warnings.at(-1)!.code).toBe('clock-break-outside-session');
  });

  it('warns of a step outside the session', () => {
    const epochs = ['2019-01-01', '2020-01-06T04:00:00Z', '2021-01-01'];
    const stationMotions = epochs.map((epoch) => ({ station: 'SIMALPS', kind: 'step', upMm: 10, epoch }));
    const { warnings } = simulate({ stationMotions }).truth;
    expect(warnings.filter(({ code }) => code === 'step-outside-session')).toMatchObject([
      { message: expect.stringMatching(/2019.*an offset throughout/) },
      { message: expect.stringMatching(/2021.*no effect/) },
    ]);
  });
});

describe('a simulation on a given schedule', () => {
  const json = () => JSON.parse(JSON.stringify(makeSchedule(none, short)));

  it('equals one that makes that schedule itself', () => {
    expect(simulateSession(none, {}, { plan: planOfScheduleJson(json()) }).session).toEqual(simulate().session);
  });

  it("can take a session's errors and flags", () => {
    const { session: plan } = simulate({ reportedSigmaPs: 44 });
    plan.observations.flag[3] = 2;
    const { observations } = simulateSession(none, { sessionSigmas: true }, { plan }).session;
    expect([observations.flag[3], Math.round(1e12 * observations.sigmaS[0])]).toEqual([2, 44]);
    expect(simulateSession(none, { keepFlags: false }, { plan }).session.observations.flag[3]).toBe(0);
  });

  it("refuses to take a session's errors without a session", () => {
    for (const plan of [undefined, planOfScheduleJson(json())]) {
      expect(() => simulateSession(none, { sessionSigmas: true }, { plan })).toThrow(
        /sessionSigmas: .*needs a session/,
      );
    }
  });

  it('refuses options that would make another, and a faulty file', () => {
    const schedule = json();
    expect(() => simulateSession(none, { stationCount: 3 }, { plan: planOfScheduleJson(schedule) })).toThrow(
      /stationCount/,
    );
    schedule.scans[4].source = 'NONE';
    expect(() => planOfScheduleJson(schedule)).toThrow(/scans.4.source: This is not a valid schedule/);
    expect(() => planOfScheduleJson({ stations: [] })).toThrow(/not a valid schedule/);
  });
});
