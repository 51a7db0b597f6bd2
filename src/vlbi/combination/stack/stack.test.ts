import { describe, expect, it } from '@jest/globals';
import {
  largestDifference,
  syntheticEquations,
  type SyntheticSession,
  type SyntheticStation,
  syntheticStations,
} from '../../../../test/support/synthetic-equations.js';
import { SAMPLE_POSITIONS_M, sampleSet } from '../../../../test/support/sample-products.js';
import { resolveApriori } from '../../apriori/resolve.js';
import { epochFromMjd } from '../../time/epoch.js';
import { isoToMjd, positionOf, stationStateAt, velocityOf } from '../../data/frame-motion.js';
import { add, scale, subtract, type Vector3, ZERO_VECTOR } from '../../numerics/vector3.js';
import { renameOwners } from '../identities.js';
import { solveEquations } from '../solve-equations.js';
import type { StackedFrame } from './stack-result.js';
import { stackEquations } from './stack.js';

const EPOCH_MJD = 59000.5;
const BREAK = '2020-07-01T00:00:00Z';
const stations = syntheticStations(7);
const datum = { stations: ['SITE00', 'SITE01', 'SITE02', 'SITE03'] };
const codes = ({ warnings }: StackedFrame) => warnings.map(({ code }) => code);
const away = (a: Vector3, b: Vector3) => largestDifference(a, b);

/** Nine sessions without noise over four years. `change` alters a station, or leaves it out. */
function history(
  change: (station: SyntheticStation, k: number, years: number) => Partial<SyntheticStation> | null,
  more: SyntheticSession = {},
) {
  return [-2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2].map((years, seed) => {
    const present = stations.flatMap((station, k) => {
      const changed = change(station, k, years);
      return changed ? { ...station, ...changed } : [];
    });
    return syntheticEquations({
      stations: present,
      mjd: EPOCH_MJD + 365.25 * years,
      seed,
      noiseM: 0,
      observations: 150,
      ...more,
    });
  });
}

describe('a stack', () => {
  it('of one session is that session solved', () => {
    const session = syntheticEquations({ sources: 6 });
    const [frame, { parameters, residualSquareSum }] = [stackEquations([session]), solveEquations(session)];
    expect(
      largestDifference(
        frame.stations.flatMap(positionOf),
        parameters.slice(0, 18).map((p) => p.estimate),
      ),
    ).toBeLessThan(1e-8);
    frame.sessionParameters[0].parameters.forEach(({ value, sigma }, k) => {
      expect(value).toBeCloseTo(parameters[18 + k].estimate, 7);
      expect(sigma).toBeCloseTo(parameters[18 + k].sigma, 7);
    });
    expect(frame.statistics).toMatchObject({
      degreesOfFreedom: 300 - 38 + 9,
      weightedSquareSum: expect.closeTo(residualSquareSum, 5),
    });
  });

  it('keeps the velocity across a repair, and frees it at an earthquake', () => {
    const sessions = history((_, k, years) => {
      const jumpM = years > 0.1 ? 0.2 : 0;
      if (k === 5) return { offsetM: [0.01 * years + jumpM, 0, 0] };
      return k === 6 ? { offsetM: [0, jumpM * (1 + 0.1 * years), 0] } : {};
    });
    const breaks = [
      { station: 'site05', epoch: BREAK, kind: 'repair' },
      { station: 'SITE06', epoch: BREAK, kind: 'earthquake' },
    ];
    const frame = stackEquations(sessions, undefined, { breaks });
    const [repaired, shaken] = frame.stations.slice(5).map(({ segments }) => segments);
    expect(velocityOf(repaired[0])).toEqual(velocityOf(repaired[1]));
    expect(away(velocityOf(repaired[0]), [0.01, 0, 0])).toBeLessThan(0.01);
    const pinned = stackEquations(sessions, undefined, { breaks, datum }).stations.slice(5);
    expect(away(subtract(positionOf(pinned[0].segments[1]), stations[5].positionM), [0.2, 0, 0])).toBeLessThan(1e-8);
    expect(pinned.flatMap(({ segments }) => segments.flatMap(velocityOf))).toEqual(
      [0.01, 0, 0, 0.01, 0, 0, 0, 0, 0, 0, 0.02, 0].map((velocity) => expect.closeTo(velocity, 8)),
    );
    expect(shaken.map(({ start, end, sessions: count }) => [start, end, count])).toEqual([
      [undefined, BREAK, 5],
      [BREAK, undefined, 4],
    ]);
    expect(frame.breaks.map(({ upMm, eastMm, northMm }) => Math.round(Math.hypot(upMm!, eastMm!, northMm!)))).toEqual([
      200, 202,
    ]);
    expect(frame.statistics.weightedSquareSum).toBeCloseTo(0, 5);
  });

  it("keeps a short history's a priori velocity, unless it is tied to a long one", () => {
    const aprioriVelocity: Vector3 = [0.02, -0.01, 0.03];
    const sessions = history(({ positionM }, k, years) => {
      if (k < 5) return {};
      const moving = {
        positionM: add(positionM, scale(aprioriVelocity, years)),
        offsetM: [0, 0, 0.004 * years] as const,
      };
      return k === 5 || years >= 1.5 ? moving : null;
    });
    const alone = stackEquations(sessions, undefined, { datum });
    expect(alone.stations[6]).toMatchObject({
      epoch: '2021-11-30T09:00:00Z',
      segments: [{ velocityEstimated: false, sigmaVxMPerYear: 0 }],
    });
    expect(away(velocityOf(alone.stations[6].segments[0]), aprioriVelocity)).toBeLessThan(1e-8);
    expect(codes(alone)).toEqual(['velocity-kept']);
    const tied = stackEquations(sessions, undefined, { datum, velocityTies: [{ stations: ['SITE06', 'SITE05'] }] });
    expect(away(velocityOf(tied.stations[6].segments[0]), [0.02, -0.01, 0.034])).toBeLessThan(1e-8);
  });

  it('matches stations and sources across centres, and follows a changing eccentricity', () => {
    const plain = history(() => ({}), { sources: 6, noiseM: 0.01 });
    const mixed = history(
      ({ positionM }, k, years) => {
        const eccentricityM: Vector3 = k === 2 && years < 0 ? [1, 2, 3] : ZERO_VECTOR;
        return { positionM: add(positionM, eccentricityM), eccentricityM };
      },
      { sources: 6, noiseM: 0.01 },
    ).map((session, k) =>
      k % 2
        ? session
        : renameOwners(
            session,
            stations.map(({ cdpCode }) => cdpCode!),
            session.sources.map((_, n) => `ALIAS${n}`),
          ),
    );
    const [expected, frame] = [plain, mixed].map((sessions) => stackEquations(sessions));
    expect(frame.stations.map(({ name }) => name)).toEqual(stations.map(({ name }) => name));
    expect(frame.sources.map(({ sessions }) => sessions)).toEqual(Array(6).fill(9));
    expect(largestDifference(frame.stations.flatMap(positionOf), expected.stations.flatMap(positionOf))).toBeLessThan(
      1e-7,
    );
  });

  it('estimates chosen stations and sources per session, and recovers them', () => {
    const sessions = history((_, k, years) => (k === 6 ? { offsetM: [0.05 * years ** 2, 0, 0] } : {}), {
      sources: 8,
      offsets: { 'RS_DE 0103+123': 5e-9, UT: 0.03 },
    });
    const frame = stackEquations(sessions, undefined, {
      perSessionStations: ['SITE06'],
      sources: { perSession: ['0103+123'] },
    });
    expect([frame.stations.length, frame.sources.length]).toEqual([6, 7]);
    const recovered = (type: string) => frame.sessionParameters[0].parameters.find((p) => p.type === type)!.value;
    const apriori = (type: string, owner: string) =>
      sessions[0].parameters.find((p) => p.type === type && p.owner === owner)!.apriori;
    expect(recovered('STAX') - apriori('STAX', 'SITE06')).toBeCloseTo(0.2, 7);
    expect(recovered('RS_DE') - apriori('RS_DE', '0103+123')).toBeCloseTo(5e-9, 13);
    expect(recovered('UT')).toBeCloseTo(-209.97, 7);
  });

  it('leaves a station that is far from its a priori out of the datum', () => {
    const frame = stackEquations(history((_, k) => (k === 3 ? { offsetM: [0, 0.5, 0] } : {})));
    expect(codes(frame)).toEqual(['datum-station-dropped']);
    expect(frame.stations.filter(({ inDatum }) => !inDatum).map(({ name }) => name)).toEqual(['SITE03']);
    expect(away(positionOf(frame.stations[0]), stations[0].positionM)).toBeLessThan(1e-8);
  });

  it('leaves a barely observed source out of the default datum, but not out of a named one', () => {
    const session = syntheticEquations({ sources: 8, rareSource: 2 });
    const sources = session.sources.map(({ iersName }) => iersName);
    const [frame, named] = [{}, { sources }].map((datum) => stackEquations([session], undefined, { datum }));
    const sigmaUt1Ms = ({ sessionParameters }: StackedFrame) => sessionParameters[0].parameters[2].sigma;
    expect(frame.sources.filter(({ inDatum }) => !inDatum).map(({ name }) => name)).toEqual([sources[2]]);
    expect(codes(frame)).toContain('datum-source-dropped');
    expect(sigmaUt1Ms(named)).toBeGreaterThan(10 * sigmaUt1Ms(frame));
  });

  it('warns of simulated sessions among real ones', () => {
    const [first, second] = history(() => ({}));
    expect(stackEquations([{ ...first, simulated: false }, second]).warnings[0]).toEqual({
      code: 'simulated-mixed',
      message: expect.stringContaining(second.sessionName),
    });
  });

  it('keeps stations that hang on one other near their a priori, and out of the datum', () => {
    const sessions = [stations.slice(0, 5), stations.slice(4)].map((own, seed) =>
      syntheticEquations({ stations: own, seed, mjd: 59000 + seed }),
    );
    const frame = stackEquations(sessions);
    expect(frame.warnings.at(-1)).toMatchObject({
      code: 'station-weak',
      message: expect.stringContaining('tie SITE05, SITE06 too'),
    });
    expect(frame.stations.map(({ inDatum }) => inDatum)).toEqual([true, true, true, true, true, false, false]);
    expect(
      largestDifference(
        frame.stations.flatMap(positionOf),
        stations.flatMap(({ positionM }) => positionM),
      ),
    ).toBeLessThan(0.01);
  });

  it('gives each of two separate networks a datum, and warns of names that it lacks', () => {
    const sessions = [stations.slice(0, 4), stations.slice(4)].map((own, k) =>
      syntheticEquations({ stations: own, mjd: 59000 + k }),
    );
    const frame = stackEquations(sessions, undefined, { perSessionStations: ['NOWHERE'] });
    expect(codes(frame)).toEqual(['name-not-in-stack', 'velocity-unknown', 'networks-disconnected']);
    expect(Math.max(...frame.stations.map(({ sigmaXM }) => sigmaXM))).toBeLessThan(0.01);
  });

  it('takes breaks and post-seismic motion from the a priori frame, whatever the sessions started from', () => {
    const products = sampleSet('frame.ssc', 'psd.dat', 'ns-codes.txt');
    const framed = Object.entries(SAMPLE_POSITIONS_M).map(([name, positionM], k) => ({
      name,
      positionM,
      cdpCode: `910${k + 1}`,
    }));
    const truthM = (k: number, mjd: number) => {
      const scans = [{ epoch: epochFromMjd(mjd), source: 0 }];
      const { linearM, postSeismicM } = resolveApriori(
        { name: '', stations: framed, sources: [], scans },
        products,
      ).stations[k].positionAt(scans[0].epoch);
      return add(linearM, postSeismicM);
    };
    const sessions = [55000, 55400, 55900, 56050, 56100, 56400, 57000].map((mjd, seed) => {
      const moved = framed.map((station, k) => ({ ...station, offsetM: subtract(truthM(k, mjd), station.positionM) }));
      return syntheticEquations({ stations: [...moved, stations[0]], mjd, seed, noiseM: 0 });
    });
    const frame = stackEquations(sessions, products);
    const [alpha] = frame.stations;
    expect(frame.statistics.weightedSquareSum).toBeCloseTo(0, 4);
    expect(frame.breaks).toMatchObject([{ station: 'ALPHA', origin: 'product', epoch: '2012-04-09T00:00:00Z' }]);
    expect(away(positionOf(alpha), truthM(0, isoToMjd(alpha.epoch)))).toBeLessThan(1e-7);
    expect(away(stationStateAt(alpha, undefined, 56200).positionM, truthM(0, 56200))).toBeLessThan(1e-7);
    expect([codes(frame), frame.stations[3].inDatum]).toEqual([['station-not-in-frame'], false]);
    const breaks = [{ station: 'ALPHA', epoch: '2012-04-09', kind: 'earthquake' }];
    expect(stackEquations(sessions, undefined, { breaks }).statistics.weightedSquareSum).toBeGreaterThan(10);
  });

  it('refuses what cannot make a frame', () => {
    expect(() => stackEquations([])).toThrow('There are no sessions');
    expect(() =>
      stackEquations([syntheticEquations()], undefined, { datum: { stations: ['A', 'B', 'SITE00'] } }),
    ).toThrow('datum.stations: Fewer than three');
    expect(() => stackEquations([syntheticEquations()], undefined, { velocity: true })).toThrow(
      'velocity: There is no such option',
    );
  });
});
