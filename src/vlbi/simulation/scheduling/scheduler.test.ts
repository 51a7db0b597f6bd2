import { describe, expect, it } from '@jest/globals';
import { checkSchedule, type Limits, limitsOf } from '../../../../test/simulation/check-schedule.js';
import { inventedCatalogues } from '../../../../test/simulation/invented-catalogues.js';
import { ProductSet } from '../../apriori/product-set.js';
import { standardDeviation } from '../../numerics/statistics.js';
import { makeSchedule } from './make-schedule.js';
import { type Schedule, scheduleSchema } from './schedule.js';
import { skyCoverage } from './sky-coverage.js';

const none = new ProductSet();
const catalogues = inventedCatalogues();
const mixed = { stations: ['ASHDOWN', 'br', 'CORVO', 'Du'], durationHours: 8, minSunDistanceDeg: 40 };

describe('a schedule for antennas of every mount', () => {
  const schedule = makeSchedule(catalogues, mixed);
  const kindsFound = (changed: Schedule, tighten = (limits: Limits) => limits) =>
    new Set(checkSchedule(changed, catalogues, (name) => tighten(limitsOf(catalogues, name))).map(({ kind }) => kind));

  it('violates nothing, keeps every station busy and fits its schema', () => {
    expect(checkSchedule(schedule, catalogues)).toEqual([]);
    for (const { scans } of schedule.statistics.stations) expect(scans).toBeGreaterThan(60);
    expect(scheduleSchema.parse(schedule)).toEqual(schedule);
  });

  it('uses both ends of the cable wrap', () => {
    const wrapsDeg = schedule.scans
      .flatMap(({ pointings }) => pointings.filter(({ station }) => station === 'ASHDOWN'))
      .map(({ axis1Deg }) => axis1Deg);
    expect(Math.max(...wrapsDeg) - Math.min(...wrapsDeg)).toBeGreaterThan(360);
  });

  it('fails the check once each limit is a little tighter', () => {
    const tighter = (limits: Limits): Limits => ({
      axes: limits.axes.map((axis) => ({ ...axis, overheadS: axis.overheadS + 2, maxDeg: axis.maxDeg - 3 })),
      masks: limits.masks.map((mask) => ({
        ...mask,
        curve: { ...mask.curve, valuesDeg: mask.curve.valuesDeg.map((deg) => deg + 2) },
      })),
      bands: limits.bands.map((band) => ({ ...band, sefdJy: 1.03 * band.sefdJy })),
    });
    const stricter = {
      ...schedule,
      options: { ...schedule.options, minSunDistanceDeg: 50, minElevationDeg: 12, minScanS: 31 },
    };
    expect(kindsFound(stricter, tighter)).toEqual(
      new Set(['slew', 'limit', 'mask', 'snr', 'sun', 'elevation', 'length']),
    );
  });

  it('counts what it holds', () => {
    const { observations, stations, sources, baselines } = schedule.statistics;
    const total = (rows: { observations: number }[]) => rows.reduce((sum, row) => sum + row.observations, 0);
    expect(observations).toBe(schedule.scans.flatMap((scan) => scan.observations).length);
    expect([total(stations) / 2, total(sources), total(baselines)]).toEqual([observations, observations, observations]);
  });

  it('records longer on weaker sources, and not at all on one too weak', () => {
    const meanLengthS = ({ scans }: Schedule) =>
      scans.reduce((sum, { pointings }) => sum + pointings[0].durationS, 0) / scans.length;
    expect(meanLengthS(makeSchedule(catalogues, { ...mixed, fluxJy: 2 }))).toBeLessThan(0.7 * meanLengthS(schedule));
    const [{ name }] = schedule.sources;
    const faint = makeSchedule(catalogues, { ...mixed, sourceFluxes: [{ source: name, fluxJy: 0.01 }] });
    expect(faint.sources.map((source) => source.name)).not.toContain(name);
  });
});

describe('the options of a schedule', () => {
  const small = { stationCount: 7, durationHours: 2, sourceCount: 60 };

  it('forms subnets unless told not to', () => {
    const [split, whole] = [true, false].map((subnets) =>
      makeSchedule(none, { ...small, subnets, minStationsPerScan: 3 }),
    );
    expect(split.statistics.subnetScans).toBeGreaterThan(20);
    expect(whole.statistics.subnetScans).toBe(0);
    expect(Math.min(...split.scans.map(({ pointings }) => pointings.length))).toBe(3);
    expect([...checkSchedule(split), ...checkSchedule(whole)]).toEqual([]);
  });

  it('serves each goal better than the other goal does', () => {
    const [sky, sources] = ['sky-coverage', 'source-coverage'].map(
      (goal) => makeSchedule(none, { stationCount: 8, durationHours: 12, minScanS: 120, goal }).statistics,
    );
    const spread = (statistics: typeof sky) => standardDeviation(statistics.sources.map(({ scans }) => scans));
    expect(sky.skyCoverage).toBeGreaterThan(sources.skyCoverage + 0.05);
    expect(spread(sources)).toBeLessThan(spread(sky) / 2);
  });

  it('thins 40 stations to a grid of starts', () => {
    const schedule = makeSchedule(none, { stationCount: 40, durationHours: 1, scanIntervalS: 600 });
    expect(schedule.scans.every(({ start }) => start.endsWith('0:00Z'))).toBe(true);
    expect(schedule.statistics.stations.every(({ scans }) => scans > 2)).toBe(true);
  });

  it('adds a new antenna and changes a known one', () => {
    const antennas = [
      { name: 'NEWDISH', latitudeDeg: 55, longitudeDeg: -20 },
      { name: 'SIMALPS', axis1RateDegPerMin: 30 },
    ];
    const [alps, , added] = makeSchedule(none, { stationCount: 2, durationHours: 1, antennas }).statistics.stations;
    expect(added.name).toBe('NEWDISH');
    expect(alps.slewingFraction / alps.scans).toBeGreaterThan((2 * added.slewingFraction) / added.scans);
  });

  it('calls a mobile antenna by its position', () => {
    const { stations } = makeSchedule(catalogues, { stations: ['ASHDOWN', 'MOBILE_1'], durationHours: 0.5 });
    expect(stations[1]).toMatchObject({ name: 'ELMWOOD', xM: 4_800_000 });
  });

  it('warns of a station that sees nothing in common with the others', () => {
    const antennas = [{ name: 'OPPOSITE', latitudeDeg: -47, longitudeDeg: 191 }];
    const { warnings } = makeSchedule(none, { stationCount: 2, durationHours: 0.5, antennas, minElevationDeg: 35 });
    expect(warnings).toEqual([{ code: 'station-not-scheduled', message: expect.stringContaining('OPPOSITE') }]);
  });

  it.each<[object, RegExp, string[]?]>([
    [{ stations: ['ASHDOWN', 'NOWHERE'] }, /stations.1: NOWHERE is not in antenna.cat/],
    [{ stations: ['ASHDOWN', 'As'] }, /stations.1: ASHDOWN is named twice/],
    [{ stations: ['ASHDOWN', 'CORVO'] }, /horizon mask is missing/, ['sked-masks']],
    [{ stations: ['ASHDOWN', 'CORVO'] }, /no SEFD for X band/, ['sked-equipment']],
    [{ antennas: [{ name: 'NEWDISH' }] }, /antennas.0: NEWDISH is in no catalogue/],
    [{ sources: ['3C999'] }, /sources.0: 3C999 is not in sked's source catalogue/],
    [{ minScanS: 300 }, /maxScanS: It must not be below minScanS/],
    [{ fluxJy: 0.001, durationHours: 0.2 }, /Nothing can be observed/],
    [{ subnet: true }, /subnet: There is no such option/],
  ])('refuses %j', (options, message, without = []) => {
    expect(() => makeSchedule(inventedCatalogues(...without), options)).toThrow(message);
  });
});

it('measures sky coverage as the share of cells seen in each hour', () => {
  const look = (timeS: number, azimuthRad: number, elevationRad: number) => ({ timeS, azimuthRad, elevationRad });
  const sightings = [look(0, 0.1, 0.2), look(60, 0.2, 0.3), look(120, 3, 0.2), look(180, 3, 1.5), look(4000, 3, 1.5)];
  expect(skyCoverage(sightings, 7200)).toBeCloseTo((3 / 25 + 1 / 25) / 2, 12);
});
