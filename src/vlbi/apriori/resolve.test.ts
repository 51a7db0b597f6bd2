import { describe, expect, it } from '@jest/globals';
import * as sample from '../../../test/support/sample-products.js';
import type { SessionStation } from '../data/session.js';
import { RAD_PER_ARCSEC, RAD_PER_DEG } from '../numerics/units.js';
import { add, type Vector3, ZERO_VECTOR } from '../numerics/vector3.js';
import { epochFromMjd } from '../time/epoch.js';
import { ProductSet } from './product-set.js';
import type { Product } from './product.js';
import type { SessionOutline } from './resolution.js';
import { resolveApriori, type SessionApriori } from './resolve.js';

const { productOf, SAMPLE_MJD, SAMPLE_POSITIONS_M, SAMPLE_QUAKE_MJD, sampleProduct } = sample;

const station = (name: string, like = name, shiftM: Vector3 = ZERO_VECTOR): SessionStation => ({
  name,
  positionM: add(SAMPLE_POSITIONS_M[like as keyof typeof SAMPLE_POSITIONS_M], shiftM),
  mount: 'AZEL',
  axisOffsetM: 1,
});

const source = (name: string, raDeg: number, decDeg: number) => ({
  name,
  raRad: raDeg * RAD_PER_DEG,
  decRad: decDeg * RAD_PER_DEG,
});

/** A day from 18:00. */
function resolve(
  products: (sample.SampleName | Product)[],
  { mjd = SAMPLE_MJD, ...changes }: Partial<SessionOutline> & { mjd?: number } = {},
) {
  const session = {
    name: 'unnamed',
    stations: ['ALPHA', 'BRAVO', 'CHARLIE'].map((name) => station(name)),
    sources: [source('BRIGHT1', 15, 30)],
    scans: [0.75, 1.75].map((days) => ({ epoch: epochFromMjd(mjd + days), source: 0 })),
    ...changes,
  };
  return resolveApriori(
    session,
    new ProductSet(products.map((each) => (typeof each === 'string' ? sampleProduct(each) : each))),
  );
}

const warning = ({ warnings }: SessionApriori, code: string) => warnings.find((each) => each.code === code)?.message;
const inFrame = ({ stations }: SessionApriori) => stations.map((each) => each.inFrame);
const close = (values: number[], digits = 7) => values.map((value) => expect.closeTo(value, digits));

const LISTS = ['ns-codes.txt', 'ECCDAT.ecc'] as const;

describe('station positions', () => {
  it.each([
    ['frame.ssc', 'psd.dat'],
    ['frame.snx', 'psd.snx'],
  ] as const)('adds velocity, post-seismic motion and eccentricity from %s and %s', (frame, postSeismic) => {
    const apriori = resolve([frame, postSeismic, ...LISTS]);
    const [alpha, bravo] = apriori.stations.map(({ positionAt }) =>
      positionAt(epochFromMjd(SAMPLE_QUAKE_MJD + 2 * 365.25)),
    );
    const years = (SAMPLE_QUAKE_MJD - 55_197) / 365.25 + 2;
    expect(alpha.linearM).toEqual(close([6_378_137 - 0.01 * years, 0.5 + 0.02 * years, 0.03 * years]));
    // On the equator at longitude 0, up is X and east is Y.
    expect(alpha.postSeismicM).toEqual(
      close([-0.02 * (1 - Math.exp(-2)), 0.04 * Math.log(5) + 0.01 * (1 - Math.exp(-1)), 0]),
    );
    // The set-up of the session's first day holds past midnight.
    expect(bravo.eccentricityM).toEqual(close([-0.2, 3, 0.1]));
    expect(inFrame(apriori)).toEqual([true, true, true]);
    expect(apriori.stations[0]).toMatchObject({ cdpCode: '9101', domes: '90001S001', twoLetterCode: 'Al' });
    expect(apriori.terrestrialFrame).toBe('ITRF2014');
  });

  it('applies a post-seismic model only with its own frame', () => {
    const motion = (apriori: SessionApriori) => apriori.stations[0].positionAt(epochFromMjd(SAMPLE_MJD)).postSeismicM;
    const later = resolve([productOf(sample.ssc('ITRF2020')), 'psd.dat', ...LISTS]);
    expect(motion(later)).toEqual(ZERO_VECTOR);
    expect(warning(later, 'post-seismic-missing')).toMatch(/ITRF2020/);
    expect(inFrame(later)).toEqual([false, true, true]);
    const own = resolve([productOf(sample.ssc('KALVI')), 'psd.dat', ...LISTS]);
    expect(motion(own)).toEqual(ZERO_VECTOR);
    expect(own.warnings.filter(({ kind }) => kind === 'post-seismic')).toEqual([]);
    expect(own.products.map(({ kind }) => kind)).not.toContain('post-seismic');
  });

  it('splits the gap between two solutions of a SINEX frame at the earthquake', () => {
    const alphaAt = (mjd: number) => resolve(['frame.snx', 'psd.snx'], { mjd }).stations[0];
    const jumpM = (mjd: number) => alphaAt(mjd).positionAt(epochFromMjd(55_197)).linearM[1];
    expect([jumpM(SAMPLE_QUAKE_MJD - 5), jumpM(SAMPLE_QUAKE_MJD + 5)]).toEqual([0, 0.5]);
    expect([alphaAt(SAMPLE_QUAKE_MJD - 5).inFrame, alphaAt(SAMPLE_QUAKE_MJD + 5).inFrame]).toEqual([true, false]);
  });

  it('takes a station out of the frame after a jump that the frame cannot know', () => {
    const products = ['frame.ssc', 'psd.dat', 'discontinuities.snx', 'ns-codes.txt'] as const;
    const stations = [station('ALPHA'), station('CHARLIE')];
    expect(inFrame(resolve([...products], { stations }))).toEqual([true, true]);
    const later = resolve([...products], { stations, mjd: SAMPLE_MJD + 365 });
    expect(inFrame(later)).toEqual([true, false]);
    expect(warning(later, 'station-moved-since-frame')).toMatch(/CHARLIE \(repair on 2019-01-01\)/);
  });

  it('does not trust a ground marker without its eccentricity', () => {
    const apriori = resolve(['frame.ssc', 'psd.dat', 'ns-codes.txt']);
    expect(inFrame(apriori)).toEqual([true, false, true]);
    expect(warning(apriori, 'eccentricity-missing')).toMatch(/BRAVO/);
  });

  it('matches by place without a name, and never by name against the place', () => {
    const stations = [
      station('CHARLIE', 'CHARLIE', [0, 0, 70]),
      station('RENAMED', 'CHARLIE'),
      station('NEW', 'ALPHA', [0, 60, 0]),
    ];
    const apriori = resolve(['frame.ssc', 'psd.dat', ...LISTS], { stations });
    expect(inFrame(apriori)).toEqual([false, true, false]);
    expect(apriori.stations[0].positionAt(epochFromMjd(SAMPLE_MJD)).linearM).toEqual(stations[0].positionM);
    expect(warning(apriori, 'station-position-conflict')).toMatch(/CHARLIE \(by 70 m\)/);
    expect(warning(apriori, 'station-matched-by-position')).toMatch(/RENAMED/);
    expect(warning(apriori, 'station-not-in-frame')).toMatch(/NEW/);
  });
});

describe('sources', () => {
  it('finds a source by its IVS name, its IERS name or its place', () => {
    const sources = [
      source('BRIGHT1', 15, 30.0005),
      source('0557-005', 90, -0.5),
      source('ALIAS', 180, -45.25),
      source('NEW', 1, 1),
    ];
    const apriori = resolve(['icrf3.txt', 'source-names.txt'], { sources });
    expect(apriori.sources.map(({ iersName }) => iersName)).toEqual(['0057+297', '0557-005', '1157-449', undefined]);
    expect(apriori.sources[0]).toMatchObject({
      decRad: expect.closeTo(Math.PI / 6, 12),
      defining: true,
      aberrationEpochMjd: 57_023,
    });
    expect(warning(apriori, 'source-not-in-frame')).toMatch(/lacks NEW\./);
    expect(resolve(['icrf2.dat'], { sources }).sources[1]).toMatchObject({
      inCatalogue: true,
      aberrationEpochMjd: undefined,
    });
  });

  it('corrects a miswritten declination, but keeps a position that is another source', () => {
    const apriori = resolve(['icrf3.txt'], {
      sources: [source('1157-449', 180, -46.75), source('0557-005', 91, -0.5)],
    });
    expect(apriori.sources.map(({ raRad, decRad }) => [raRad / RAD_PER_DEG, decRad / RAD_PER_DEG])).toEqual([
      close([180, -45.25]),
      close([91, -0.5]),
    ]);
    expect(warning(apriori, 'source-declination-corrected')).toMatch(/1157-449/);
    expect(warning(apriori, 'source-position-conflict')).toMatch(/0557-005/);
  });
});

describe('Earth orientation', () => {
  const edition = ({ products }: SessionApriori) => products.find(({ kind }) => kind === 'eop')?.edition;
  const ended = () => productOf(sample.c04Of2020({ days: 6 }));

  it('takes the best table that covers the session, as UT1−TAI', () => {
    const apriori = resolve(['finals2000A.daily', 'eopc04_14.txt', ended()]);
    expect(edition(apriori)).toBe('14 C04');
    expect(apriori.eop!.ut1MinusTaiS[apriori.eop!.mjd.indexOf(SAMPLE_MJD)]).toBeCloseTo(-36.8, 12);
  });

  it('says when it rests on predictions', () => {
    const apriori = resolve(['finals2000A.daily'], { mjd: SAMPLE_MJD + 4 });
    expect(apriori.warnings.filter(({ kind }) => kind === 'eop').map(({ code }) => code)).toEqual([
      'eop-predicted',
      'pole-offsets-missing',
    ]);
    expect([...apriori.eop!.dXRad].every(Number.isFinite)).toBe(true);
  });

  it("falls back to the session's values, to extrapolation, and to nothing", () => {
    const mjd = Float64Array.from([0, 1, 2, 3], (day) => SAMPLE_MJD + day);
    const eop = { mjd, xPoleRad: mjd, yPoleRad: mjd, ut1MinusTaiS: mjd };
    expect(resolve([ended()], { eop }).eopOrigin).toBe('session');
    const extended = resolve([ended()]);
    expect(extended.eopOrigin).toBe('extrapolated');
    expect(extended.eop!.xPoleRad[extended.eop!.mjd.indexOf(SAMPLE_MJD + 2)] / RAD_PER_ARCSEC).toBeCloseTo(0.102, 9);
    const late = resolve([ended()], { mjd: SAMPLE_MJD + 30 });
    expect([late.eopOrigin, late.eop]).toEqual(['none', undefined]);
    expect(warning(late, 'eop-missing')).toMatch(/20 C04: 2018-03-02 to 2018-03-07/);
  });

  it('bridges a leap second that only the EOP table shows', () => {
    const table = productOf(sample.c04Of2014({ ut1S: (mjd) => (mjd > SAMPLE_MJD ? 0.6 : -0.4) }));
    const apriori = resolve([table]);
    expect([...apriori.eop!.ut1MinusTaiS]).toEqual(close([...apriori.eop!.mjd].map(() => -37.4)));
    expect(warning(apriori, 'leap-second-unknown')).toMatch(/2018-03-11/);
    expect(
      resolve(['Leap_Second.dat'])
        .leapSeconds.slice(-2)
        .map(({ taiMinusUtcS }) => taiMinusUtcS),
    ).toEqual([37, 38]);
  });
});

describe('the other products', () => {
  it('matches loading by name or distance, and looks into other editions for the rest', () => {
    const misplaced = productOf(sample.blqOf('FES2022', 'ALPHA', '10.0 10.0'));
    const apriori = resolve([misplaced, 'loading.blq', 'tides.hps']);
    expect(apriori.stations.map(({ oceanLoading }) => oceanLoading?.amplitudeM[0][0])).toEqual([
      0.005,
      0.003,
      undefined,
    ]);
    expect(apriori.products.map(({ id }) => id)).not.toContain(misplaced.id);
    expect(apriori.stations[0].atmosphericTides).toMatchObject([{ phaseRad: 1, sineM: [0.0004, 0.0005, 0.0006] }]);
    expect(warning(apriori, 'atmospheric-tides-missing')).toMatch(/for BRAVO, CHARLIE\./);
  });

  it('gives the antenna, its deformation while valid, and its mean gradients', () => {
    const products = ['antenna-info.txt', 'deformation.txt', 'gradients.mgr'] as const;
    const [alpha, bravo] = resolve([...products]).stations;
    expect(alpha).toMatchObject({
      mount: 'X-YE',
      axisOffsetM: 5,
      deformation: { delayPs: [2, 1, 0] },
      meanGradients: { northM: -0.0005, eastM: 0.00025 },
    });
    expect(bravo).toMatchObject({ mount: 'AZEL', axisOffsetM: 1 });
    expect(resolve([...products], { mjd: 56_000 }).stations[0].deformation).toBeUndefined();
  });

  it('joins the daily VMF files of one model', () => {
    const [next, unused] = [1, 5].map((days) => productOf(sample.vmfSites(SAMPLE_MJD + days, 'vmf1')));
    const apriori = resolve(['day.vmf3_r', 'day.vmf1_r', next, unused]);
    expect(apriori.stations[0].vmf!.model).toBe('vmf1');
    expect([...apriori.stations[0].vmf!.mjd].map((mjd) => mjd - SAMPLE_MJD)).toEqual([0.75, 1, 1.25, 1.5, 1.75]);
    expect(apriori.products.map(({ id }) => id).sort()).toEqual([sampleProduct('day.vmf1_r').id, next.id].sort());
    expect(warning(apriori, 'vmf-sites-missing')).toMatch(/cover BRAVO during/);
  });

  it('uses VMF grids only when they span the session', () => {
    const grids = [1.75, 0.75, 1.25, 1, 1.5, 3].map((days) => productOf(sample.vmfGrid(SAMPLE_MJD + days)));
    expect(resolve(grids).vmfGrids.map(({ mjd }) => mjd - SAMPLE_MJD)).toEqual([0.75, 1, 1.25, 1.5, 1.75]);
    expect(warning(resolve(grids.slice(0, 2)), 'vmf-grid-missing')).toBeDefined();
  });

  it('gives the loading series that span the session', () => {
    const { stations } = resolve(['air.eph', 'CHARLIE_CMTE.txt']);
    expect([...stations[0].loadingSeries['atmosphere-loading']!.upM]).toEqual([0.001, 0.002, 0.003, 0.004]);
    expect([...stations[2].loadingSeries['hydrology-loading']!.upM]).toEqual([0.001, 0.002]);
    const later = resolve(['air.eph'], { mjd: SAMPLE_MJD + 1 });
    expect(warning(later, 'atmosphere-loading-missing')).toMatch(/ALPHA, BRAVO, CHARLIE/);
  });

  it('finds the session code by the database name, or by start and stations', () => {
    const products = ['master18.txt', 'ns-codes.txt'] as const;
    expect(resolve([...products], { name: '18MAR10XB' }).sessionCode).toBe('T002');
    expect(resolve([...products]).sessionCode).toBe('T001');
    expect(resolve([...products], { mjd: SAMPLE_MJD + 1 }).sessionCode).toBeUndefined();
  });

  it('warns once for each kind on a cold start', () => {
    const apriori = resolve([]);
    expect(apriori.products).toEqual([]);
    expect(apriori.warnings.map(({ kind }) => kind).sort()).toEqual([
      'antenna-info',
      'atmospheric-tides',
      'celestial-frame',
      'eop',
      'gravitational-deformation',
      'mean-gradients',
      'ocean-loading',
      'ocean-pole-tide',
      'subdaily-eop',
      'terrestrial-frame',
    ]);
  });
});
