import { describe, expect, it } from '@jest/globals';
import {
  annualUp,
  FIRST_MJD,
  globalSites,
  observe,
  randomWalkMotion,
  referenceSsc,
  truePositionM,
} from '../../../test/frames/synthetic.js';
import { parseProduct, ProductSet } from '../apriori/product-set.js';
import { isoToMjd, mjdToIso, positionOf, stationStateAt, vectorAt, velocityOf } from '../data/frame-motion.js';
import { frameSchema } from '../data/frame.js';
import { rms } from '../numerics/statistics.js';
import { add, distance, subtract } from '../numerics/vector3.js';
import { RandomStream } from '../simulation/random.js';
import { filterFrame } from './filter-frame.js';

const NONE = new ProductSet();
const NO_SEASONS = { annual: false, semiAnnual: false };
const [lone] = globalSites(6);
const EVENT_MJD = FIRST_MJD + 1000.5;
const event = (kind, station = lone.name) => [{ station, epoch: mjdToIso(EVENT_MJD), kind }];
const after = (motion) => (mjd) => (mjd < EVENT_MJD ? [0, 0, 0] : motion((mjd - EVENT_MJD) / 365.25));
const codes = ({ frame }) => frame.warnings.map(({ code }) => code);
const stateAt = ({ frame, series }, mjd, i = 0) => stationStateAt(frame.stations[i], series[i], mjd);
const errorM = (result, site, mjd, i = 0) => distance(stateAt(result, mjd, i).positionM, truePositionM(site, mjd));
const withReference = (sites) => new ProductSet([parseProduct(Buffer.from(referenceSsc(sites)), 'truth.ssc')]);

describe('a frame without process noise', () => {
  const input = observe([lone], { sessions: 300, years: 8, noiseM: 0.01, sigmaM: 0.01 });

  it.each([{ model: 'linear' }, { noise: { scale: 0 } }])(
    'is the least-squares line to 0.001 mm with %j',
    (options) => {
      const result = filterFrame(input, NONE, { ...options, seasonal: NO_SEASONS });
      const [segment] = result.frame.stations[0].segments;
      const epochMjd = isoToMjd(segment.epoch);
      for (let axis = 0; axis < 3; axis++) {
        let [n, t, tt, y, ty] = [0, 0, 0, 0, 0];
        for (const { mjd, stations } of input) {
          const [weight, years] = [1 / (stations[0].sigmaM[axis] ** 2 + 1e-4), (mjd - epochMjd) / 365.25];
          const offset = stations[0].positionM[axis] - lone.originM[axis];
          [n, t, tt] = [n + weight, t + weight * years, tt + weight * years ** 2];
          [y, ty] = [y + weight * offset, ty + weight * years * offset];
        }
        const determinant = n * tt - t * t;
        const [positionM, velocity] = [
          lone.originM[axis] + (tt * y - t * ty) / determinant,
          (n * ty - t * y) / determinant,
        ];
        expect(Math.abs(positionOf(segment)[axis] - positionM)).toBeLessThan(1e-8);
        expect(Math.abs(velocityOf(segment)[axis] - velocity)).toBeLessThan(1e-8);
        expect([segment.sigmaXM, segment.sigmaYM, segment.sigmaZM][axis]).toBeCloseTo(Math.sqrt(tt / determinant), 9);
        for (const years of [-9, 0.3, 3.1, 12]) {
          const state = stateAt(result, epochMjd + years * 365.25);
          expect(Math.abs(state.positionM[axis] - positionM - years * velocity)).toBeLessThan(1e-8);
          const sigmaM = Math.sqrt((tt - 2 * years * t + years ** 2 * n) / determinant);
          expect(state.sigmaM[axis] / sigmaM).toBeCloseTo(1, 2);
        }
      }
      expect(frameSchema.safeParse(result.frame).error).toBeUndefined();
    },
  );

  it('finds annual and semi-annual signals at uneven epochs, and carries them into predictions', () => {
    const semiAnnual = (mjd) => [0, 0.002 * Math.sin((4 * Math.PI * (mjd - 51_544)) / 365.25), 0];
    const site = { ...lone, localM: (mjd) => add(annualUp(0.006, 200)(mjd), semiAnnual(mjd)) };
    const result = filterFrame(observe([site], { sessions: 60, years: 5 }), NONE, { model: 'linear' });
    const [up, , , , east] = result.frame.stations[0].seasonal;
    expect(up).toMatchObject({ axis: 'up', amplitudeMm: expect.closeTo(6, 4), peakDay: expect.closeTo(200, 3) });
    expect(east).toMatchObject({ axis: 'east', cyclesPerYear: 2, sineMm: expect.closeTo(2, 4) });
    expect(errorM(result, site, FIRST_MJD + 3333)).toBeLessThan(1e-6);
  });

  it('gives no seasonal signal to a station that is visited only in summer', () => {
    const visits = input.filter(({ mjd }) => mjd % 365.25 < 90);
    expect(codes(filterFrame(visits, NONE))).toContain('no-seasonal-signal');
  });
});

describe('process noise', () => {
  const noise = [0.658, 0.185, 0.133];

  it('gives errors that match the truth, between sessions and in predictions', () => {
    const sites = globalSites(40).map((site, i) => ({ ...site, localM: randomWalkMotion(noise, new RandomStream(i)) }));
    const all = observe(sites, { sessions: 120, years: 6, noiseM: 0.004 });
    const [seen, unseen] = [all.filter((_, i) => i < 100 && i % 5 > 0), all.filter((_, i) => i >= 100 || i % 5 === 0)];
    const result = filterFrame(seen, NONE, { addedSigmaM: 0 });
    const scores = (sessions) =>
      sessions.flatMap(({ mjd }) =>
        sites.flatMap((site, i) => {
          const { positionM, sigmaM } = stateAt(result, mjd, i);
          return subtract(positionM, truePositionM(site, mjd)).map((error, axis) => error / sigmaM[axis]);
        }),
      );
    expect(Math.abs(rms(scores(unseen.slice(0, 20))) - 1)).toBeLessThan(0.1);
    expect(Math.abs(rms(scores(unseen.slice(20))) - 1)).toBeLessThan(0.15);
    expect(result.frame.chi2PerDof).toBeCloseTo(1, 1);
    expect(result.frame.proposedBreaks).toEqual([]);
  });

  it('follows a changing velocity with the integrated random walk, and predicts with the latest', () => {
    const site = { ...lone, localM: (mjd) => [0, 0.002 * ((mjd - FIRST_MJD) / 365.25) ** 2, 0] };
    const input = observe([site], { sessions: 400, years: 10 });
    const [bent, straight] = ['integrated-random-walk', 'linear'].map((model) => filterFrame(input, NONE, { model }));
    expect(errorM(bent, site, FIRST_MJD + 1800)).toBeLessThan(1e-4);
    expect(errorM(straight, site, FIRST_MJD + 1800)).toBeGreaterThan(0.015);
    expect(errorM(bent, site, FIRST_MJD + 4000)).toBeLessThan(0.005);
  });
});

describe('breaks', () => {
  const campaign = { sessions: 250, years: 6 };

  it('frees the position at a repair, and the velocity too at an earthquake', () => {
    const site = { ...lone, localM: after((years) => [0.05, 0.01 * years, 0]) };
    const [repair, quake] = ['repair', 'earthquake'].map((kind) =>
      filterFrame(observe([site], campaign), NONE, { model: 'linear', breaks: event(kind) }),
    );
    const change = ({ frame }) => distance(...frame.stations[0].segments.map(velocityOf));
    expect(change(repair)).toBe(0);
    expect(change(quake)).toBeCloseTo(0.01, 7);
    expect(quake.frame.breaks).toMatchObject([{ origin: 'options', upMm: expect.closeTo(50, 3) }]);
    for (const mjd of [EVENT_MJD - 1e-5, EVENT_MJD]) expect(errorM(quake, site, mjd)).toBeLessThan(1e-6);
  });

  it('scales the noise after an earthquake by the size of the jump', () => {
    const site = { ...lone, velocityMPerYear: [0, 0, 0], localM: after(() => [0.5, 3, 0]) };
    const { frame } = filterFrame(observe([site], campaign), NONE, { breaks: event('earthquake') });
    expect(frame.breaks[0].startFactors).toEqual({
      up: expect.closeTo(2.5, 3),
      east: expect.closeTo(10, 3),
      north: expect.closeTo(1, 3),
    });
  });

  it.each(['linear', 'quadratic', 'exponential'])('follows post-seismic motion better with %s scaling', (shape) => {
    const site = { ...lone, localM: after((years) => [0, 3 + 0.04 * Math.log1p(years / 0.05), 0]) };
    const wrmsMm = (postSeismic) =>
      filterFrame(observe([site], campaign), NONE, { breaks: event('earthquake'), postSeismic }).frame.stations[0]
        .wrmsMm.east;
    expect(wrmsMm({ shape })).toBeLessThan(0.6 * wrmsMm({ shape: 'none' }));
  });

  it('proposes a small jump that no list has, and applies it when asked', () => {
    const input = observe([{ ...lone, localM: after(() => [0, 0, 0.05]) }], { ...campaign, noiseM: 0.003 });
    const { frame } = filterFrame(input, NONE);
    expect(frame.breaks).toEqual([]);
    expect(frame.proposedBreaks).toHaveLength(1);
    expect(Math.abs(isoToMjd(frame.proposedBreaks[0].epoch) - EVENT_MJD)).toBeLessThan(9);
    expect(Math.abs(frame.proposedBreaks[0].northMm - 50)).toBeLessThan(6);
    expect(filterFrame(input, NONE, { jumps: { apply: 'all' } }).frame.breaks).toMatchObject([{ origin: 'detected' }]);
    expect(filterFrame(input, NONE, { breaks: event('repair') }).frame.proposedBreaks).toEqual([]);
  });

  it('tells a large jump from blunders, and drops only those', () => {
    const site = { ...lone, localM: after(() => [0, 2, 0]) };
    const input = observe([site], { ...campaign, noiseM: 0.003 });
    const blundersM = new Map([
      [0, 0.3],
      [40, 500],
      [41, 0.15],
      [200, -4],
      [249, 1],
    ]);
    for (const [i, sizeM] of blundersM)
      input[i].stations[0].positionM = add(input[i].stations[0].positionM, [sizeM, 0, 0]);
    const result = filterFrame(input, NONE);
    expect(result.frame.breaks).toMatchObject([{ kind: 'earthquake', origin: 'detected' }]);
    const [{ mjd, input: status, residualM }] = result.series;
    const dropped = [...mjd.keys()].filter((i) => status[i] === 1);
    expect(dropped.map((i) => mjd[i])).toEqual([...blundersM.keys()].map((i) => input[i].mjd));
    expect(vectorAt(residualM, dropped[1])[0]).toBeCloseTo(500, 1);
  });

  /** Sessions at uneven epochs, of which those from `first` on are half a metre off. */
  function withStep(sessions, years, first) {
    const input = observe([lone], { sessions, years, noiseM: 0.003 });
    for (const { stations } of input.slice(first)) stations[0].positionM = add(stations[0].positionM, [0.5, 0, 0]);
    return input;
  }

  it.each([
    [100, 2],
    [100, 98],
    [6, 3],
  ])('puts a large jump among %i positions after the first %i', (sessions, first) => {
    const input = withStep(sessions, 1.7, first);
    const { frame } = filterFrame(input, NONE);
    expect(frame.breaks).toMatchObject([{ epoch: mjdToIso((input[first - 1].mjd + input[first].mjd) / 2) }]);
    expect(frame.stations[0].outliers).toBe(0);
  });

  it('takes two last positions that disagree for outliers', () => {
    const input = withStep(100, 2, 98);
    input[99].stations[0].positionM = add(input[99].stations[0].positionM, [0.3, 0, 0]);
    expect(filterFrame(input, NONE).frame).toMatchObject({ breaks: [], stations: [{ outliers: 2 }] });
  });

  describe('with strong afterslip', () => {
    const site = { ...lone, localM: after((years) => [0, 0.5 + 0.3 * Math.log1p(years / 0.08), 0]) };
    const breaks = event('earthquake');

    it.each([
      [250, breaks],
      [40, breaks],
      [250, []],
    ])('raises the start factor and follows %i positions, given the breaks %j', (sessions, breaks) => {
      const input = observe([site], { sessions, years: 6, noiseM: 0.003 });
      const result = filterFrame(input, NONE, { breaks });
      expect(result.frame).toMatchObject({ breaks: [{}], proposedBreaks: [], stations: [{ outliers: 0 }] });
      expect(Math.max(...input.map(({ mjd }) => errorM(result, site, mjd)))).toBeLessThan(0.03);
      expect(codes(result)).toContain('start-factor-raised');
    });

    it('keeps a stated start factor, and warns of what it costs', () => {
      const result = filterFrame(observe([site], campaign), NONE, { breaks, postSeismic: { startFactor: 2 } });
      expect(result.frame.breaks[0].startFactors.east).toBe(2);
      expect(codes(result)).toContain('post-seismic-outliers');
    });
  });

  it('does not take a blunder after an earthquake for afterslip', () => {
    const input = observe([{ ...lone, localM: after(() => [0, 1, 0]) }], { ...campaign, noiseM: 0.003 });
    const [first] = input.find(({ mjd }) => mjd > EVENT_MJD + 1).stations;
    first.positionM = add(first.positionM, [0.4, 0, 0]);
    const result = filterFrame(input, NONE, { breaks: event('earthquake') });
    expect(result.frame.stations[0].outliers).toBe(1);
    expect(codes(result)).not.toContain('start-factor-raised');
  });

  it('copes with one session after an earthquake, and warns of a break beyond the data', () => {
    const input = observe([{ ...lone, localM: after(() => [0, 1, 0]) }], campaign);
    const upTo = input.findIndex(({ mjd }) => mjd > EVENT_MJD);
    const { segments } = filterFrame(input.slice(0, upTo + 1), NONE, { breaks: event('earthquake') }).frame.stations[0];
    expect(segments[1]).toMatchObject({ sessions: 1, velocityEstimated: false });
    expect(distance(velocityOf(segments[1]), lone.velocityMPerYear)).toBeLessThan(1e-6);
    expect(codes(filterFrame(input.slice(0, upTo), NONE, { breaks: event('repair') }))).toContain('break-outside-data');
    expect(codes(filterFrame(input, NONE, { breaks: event('repair', 'NOWHERE') }))).toContain('unknown-station');
  });
});

describe('neighbouring antennas', () => {
  it('do not pass on a jump that was detected at one of them', () => {
    const moved = { ...lone, name: 'TWIN', originM: add(lone.originM, [70, 0, 0]), localM: after(() => [0, 2, 0]) };
    const input = observe([lone, moved], { sessions: 60, years: 6 });
    const result = filterFrame(input, NONE, { neighbours: { groups: [{ stations: [lone.name, 'TWIN'] }] } });
    expect(result.frame.breaks).toMatchObject([{ station: 'TWIN' }]);
    [lone, moved].forEach((site, i) => expect(errorM(result, site, EVENT_MJD + 500, i)).toBeLessThan(1e-6));
  });

  it('share velocity, irregular motion and earthquakes, but not repairs', () => {
    const localM = after((years) => [0, 0.5 + 0.02 * years, 0]);
    const old = { ...lone, localM };
    const young = {
      ...old,
      name: 'TWIN',
      originM: add(lone.originM, [70, 0, 0]),
      observes: (mjd) => Math.abs(mjd - EVENT_MJD) < 200,
    };
    const input = observe([old, young], { sessions: 300, years: 8, noiseM: 0.005 });
    const breaks = [...event('earthquake'), { station: lone.name, epoch: mjdToIso(EVENT_MJD + 90), kind: 'repair' }];
    const [tied, apart] = [200, 0].map((withinM) => filterFrame(input, NONE, { breaks, neighbours: { withinM } }));
    const [first, twin] = tied.frame.stations;
    expect([first.segments.length, twin.segments.length, twin.site]).toEqual([3, 2, lone.name]);
    expect(velocityOf(twin.segments[1])).toEqual(velocityOf(first.segments[2]));
    expect(errorM(tied, young, EVENT_MJD + 1800, 1)).toBeLessThan(0.005);
    expect(errorM(apart, young, EVENT_MJD + 1800, 1)).toBeGreaterThan(0.02);
  });
});

describe('the datum', () => {
  const sites = globalSites(12);

  it('is aligned to the reference frame by 12 parameters', () => {
    const moved = sites.map((site) => ({
      ...site,
      originM: add(site.originM, [0.02, 0, 0]),
      velocityMPerYear: add(site.velocityMPerYear, [0, 0, 0.001]),
    }));
    const input = observe(moved, { sessions: 40, years: 4 });
    const result = filterFrame(input, withReference(sites));
    expect(result.frame.alignment).toMatchObject({
      values: { txMm: expect.closeTo(-20, 2), scalePpb: 0 },
      ratesPerYear: { tzMm: expect.closeTo(-1, 3) },
    });
    expect(result.frame.stations.filter(({ inDatum }) => inDatum)).toHaveLength(10);
    sites.forEach((site, i) => expect(errorM(result, site, FIRST_MJD + 99, i)).toBeLessThan(1e-5));
    expect(codes(filterFrame(input, NONE))).toContain('no-reference-frame');
    expect(codes(filterFrame(input, withReference(sites.slice(0, 2))))).toContain('not-aligned');
  });

  it('replaces a datum station that is far from the reference', () => {
    const input = observe(sites.with(0, { ...sites[0], localM: () => [0.1, 0, 0] }), { sessions: 10, years: 4 });
    const result = filterFrame(input, withReference(sites));
    expect(codes(result)).toContain('datum-station-replaced');
    expect(result.frame.alignment.residuals).toHaveLength(10);
    expect(errorM(result, sites[1], FIRST_MJD + 99, 1)).toBeLessThan(1e-5);
  });

  it('keeps the a priori velocities where the history is short', () => {
    const { frame } = filterFrame(observe(sites, { sessions: 8, years: 0.3, noiseM: 0.005 }), withReference(sites));
    expect(frame.stations[0].segments[0].velocityEstimated).toBe(false);
    expect(distance(velocityOf(frame.stations[0].segments[0]), sites[0].velocityMPerYear)).toBeLessThan(1e-4);
  });

  it('cannot use sessions of one station with full covariances, and says so', () => {
    const input = observe(sites.slice(0, 5), { sessions: 8, years: 2 }).map((one) => ({ ...one, isNetwork: false }));
    const apart = input.flatMap(({ stations, ...session }) =>
      stations.map((one, i) => ({
        ...session,
        name: `${session.name}-${i}`,
        mjd: session.mjd + i / 24,
        stations: [one],
      })),
    );
    expect(() => filterFrame(apart, NONE, { covariance: 'full' })).toThrow('column "session"');

    const shared = input
      .slice(1)
      .map((one) => ({ ...one, stations: one.stations.filter(({ name }) => name !== 'SITE004') }));
    const alone = apart.filter(({ name, stations }) => name.startsWith('S0-') || stations[0].name === 'SITE004');
    const { frame, series } = filterFrame([...shared, ...alone], NONE, { covariance: 'full' });
    expect(frame.warnings.find(({ code }) => code === 'one-station-sessions').message).toMatch(/^12 of 19 .*SITE004/);
    expect(codes({ frame })).not.toContain('many-outliers');
    const unusedMjd = series.map(({ mjd, input }) => [...mjd.filter((_, i) => input[i] === 1)].map(Math.floor));
    expect(unusedMjd).toEqual(Array(4).fill([expect.closeTo(input[0].mjd, -1)]));
  });

  it.each(['random-walk', 'linear'])("does not depend on the sessions' datums with full covariances, %s", (model) => {
    const moving = sites.map((site, i) => ({ ...site, localM: annualUp(0.004, 30 * i) }));
    const solve = (datumErrorM, covariance) => {
      const input = observe(moving, { sessions: 90, years: 4, noiseM: 0.003, networkSize: 7, datumErrorM });
      input[30].stations[0].positionM = add(input[30].stations[0].positionM, [0, 0.6, 0]);
      return filterFrame(input, withReference(sites), { model, covariance });
    };
    const largestChangeM = (a, b) =>
      Math.max(...sites.map((_, i) => distance(...[a, b].map((one) => stateAt(one, FIRST_MJD + 700, i).positionM))));
    const [calm, shifted] = [solve(0, 'full'), solve(0.05, 'full')];
    expect(largestChangeM(calm, shifted)).toBeLessThan(1e-6);
    expect(largestChangeM(solve(0, 'diagonal'), solve(0.05, 'diagonal'))).toBeGreaterThan(0.01);
    expect(shifted.frame.stations.reduce((sum, { outliers }) => sum + outliers, 0)).toBe(1);
    expect(Math.max(...shifted.frame.stations.map(({ wrmsMm }) => wrmsMm.up))).toBeLessThan(4);
    moving.forEach((site, i) => expect(errorM(shifted, site, FIRST_MJD + 700, i)).toBeLessThan(0.006));
  });
});
