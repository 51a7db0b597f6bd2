import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { FIRST_MJD, globalSites, observe } from '../../../test/frames/synthetic.js';
import { frameOptionsSchema } from './frame-options.js';
import { hullVolume } from './hull-volume.js';
import { selectInput } from './select.js';

function select(input, selection = {}) {
  const warnings = [];
  const { sessions, stations } = selectInput(input, frameOptionsSchema.parse({ selection }).selection, warnings);
  return { sessions: sessions.length, stations: stations.size, codes: warnings.map(({ code }) => code) };
}

describe('the volume of a network', () => {
  const cube = Array.from({ length: 8 }, (_, i) => [2 * (i & 1), i & 2, (i & 4) / 2]);

  it('is that of the convex hull, whatever the order and the points inside', () => {
    const points = [...cube, [1, 1, 1], [1, 1, 0], [0.5, 1.5, 0.2], [1, 1, 5]];
    fc.assert(
      fc.property(fc.shuffledSubarray(points, { minLength: points.length }), (shuffled) => {
        expect(hullVolume(shuffled)).toBeCloseTo(8 + 4, 9);
      }),
      { seed: 7, numRuns: 50 },
    );
  });

  it('is zero for a plane', () => expect(hullVolume(cube.slice(0, 4))).toBe(0));
});

describe('selection', () => {
  const sites = globalSites(6);
  const input = observe(sites, { sessions: 10, years: 3 });
  const cut = (session, count) => ({ ...session, stations: session.stations.slice(0, count) });

  it('leaves out small networks and short histories, and says so', () => {
    const late = [{ ...sites[0], observes: (mjd) => mjd > FIRST_MJD + 850 }, ...sites.slice(1)];
    const sessions = observe(late, { sessions: 10, years: 3 }).map((one, i) => (i === 3 ? cut(one, 3) : one));
    expect(select(sessions)).toEqual({ sessions: 9, stations: 5, codes: ['small-networks', 'short-histories'] });
    expect(select(sessions, { minStations: 3, minSpanYears: 0 })).toEqual({ sessions: 10, stations: 6, codes: [] });
  });

  it('waives a default rule that would leave nothing, but not a stated one', () => {
    const few = input.slice(0, 2).map((one) => cut(one, 2));
    expect(select(few)).toMatchObject({ sessions: 2, codes: ['network-rule-waived', 'history-rule-waived'] });
    expect(() => select(few, { minStations: 4 })).toThrow('None of the 2 sessions');
    expect(() => select(input, { minVolumeM3: 1e22 })).toThrow('None of the 10 sessions');
    expect(() => select(few, { minSpanYears: 1 })).toThrow('No station has');
  });

  it('counts a repeated session once', () => {
    expect(select([...input, input[4]])).toEqual({ sessions: 10, stations: 6, codes: ['repeated-session'] });
  });

  it('names a station that one file gives only by number', () => {
    const coded = input.map((session, i) => ({
      ...session,
      stations: session.stations.map((one) => {
        const cdpCode = `7${one.name.slice(4)}`;
        return { ...one, cdpCode, name: i % 2 ? cdpCode : one.name };
      }),
    }));
    expect(select(coded).stations).toBe(6);
  });

  it('keeps simulated sessions apart from real ones unless asked', () => {
    const real = input.slice(0, 6).map((one) => ({ ...one, simulated: false }));
    expect(select([...real, ...input.slice(5)])).toEqual({ sessions: 6, stations: 6, codes: ['simulated-left-out'] });
    expect(select([...real, ...input.slice(6)], { includeSimulated: true })).toMatchObject({ sessions: 10, codes: [] });
  });

  it('warns of an excluded name that the input lacks', () => {
    const { codes } = select(input, { excludeStations: ['SITE01'], excludeSessions: ['S10'] });
    expect(codes).toEqual(['unknown-station', 'unknown-session']);
  });

  it('obeys lists and dates', () => {
    const rules = { excludeSessions: ['s0'], excludeStations: ['site001'], to: '2003-08-24' };
    expect(select(input, rules)).toMatchObject({ sessions: 7, stations: 5, codes: [] });
    expect(() => select(input, { stations: ['NOWHERE'] })).toThrow('No station is left');
  });
});
