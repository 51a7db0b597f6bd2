import { describe, expect, it } from '@jest/globals';
import { largest, largestPs, minus, plus } from '../../../test/delay/differences.js';
import {
  bareApriori,
  evaluate,
  everyHour,
  fullApriori,
  smallSession,
  straightEop,
} from '../../../test/delay/small-session.js';
import { ProductSet } from '../apriori/product-set.js';
import { RAD_PER_DEG, RAD_PER_UAS, SPEED_OF_LIGHT_M_PER_S as C } from '../numerics/units.js';
import { addSeconds } from '../time/epoch.js';
import { linearise } from './linearise.js';
import { modelOptionsSchema } from './model-options.js';
import { sourcePosition } from './source-position.js';

const session = smallSession();
const apriori = fullApriori(session);
const full = evaluate(session, apriori);
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const message = ({ warnings }, code) => warnings.find((warning) => warning.code === code)?.message;
const endsOf = (index) =>
  [...session.observations.station.keys()].filter((end) => session.observations.station[end] === index);

describe('terms and switches', () => {
  const defaults = modelOptionsSchema.parse({});
  const withoutTerm = ['zonalTides', 'barometer', 'thermalLag'];
  const switches = Object.keys(defaults).filter((name) => defaults[name] === true && !withoutTerm.includes(name));

  it('sums the terms to the computed delay', () => {
    expect(largestPs(Object.values(full.termsS).reduce(plus), full.computedS)).toBeLessThan(1e-4);
    expect(full.nonTidalLoadingS).toBe(full.termsS.nonTidalLoading);
  });

  it.each(switches)('takes out exactly the term of %s when it is off', (name) => {
    const off = evaluate(session, apriori, { [name]: false });
    const term =
      name === 'hydrostaticDelay' ? plus(full.termsS[name], full.termsS.atmosphereCoupling) : full.termsS[name];
    expect(largest(term)).toBeGreaterThan(1e-12);
    expect(off.termsS[name]).toBeUndefined();
    expect(largestPs(minus(full.computedS, off.computedS), term)).toBeLessThan(0.003);
  });

  it.each([
    ['upM', (elevation) => Math.sin(elevation)],
    ['eastM', (elevation, azimuth) => Math.cos(elevation) * Math.sin(azimuth)],
    ['northM', (elevation, azimuth) => Math.cos(elevation) * Math.cos(azimuth)],
  ])('sums loading series, and moves the station by their %s', (axis, towardSource) => {
    const still = new Float64Array(2);
    const series = {
      mjd: Float64Array.of(58547, 58550),
      upM: still,
      eastM: still,
      northM: still,
      [axis]: still.map(() => 0.005),
    };
    const loadingSeries = { 'atmosphere-loading': series, 'hydrology-loading': series };
    const stations = apriori.stations.map((station, i) => ({
      ...station,
      loadingSeries: i === 0 ? loadingSeries : {},
    }));
    const { nonTidalLoadingS, sight } = evaluate(session, { ...apriori, stations });
    expect(C * nonTidalLoadingS[0]).toBeCloseTo(0.01 * towardSource(sight.elevationRad[0], sight.azimuthRad[0]), 7);
  });

  it('switches a model off at one station', () => {
    const off = evaluate(session, apriori, { offAt: [{ model: 'solidTide', stations: ['birch', 'NOWHERE'] }] });
    const changed = [...minus(off.computedS, full.computedS).keys()].filter(
      (i) => off.computedS[i] !== full.computedS[i],
    );
    expect(changed).toEqual(endsOf(1).map((end) => end >> 1));
    expect(message(off, 'model-switch-unused')).toMatch(/: NOWHERE\.$/);
  });

  it('reports positions and gradients as the switches leave them', () => {
    const off = evaluate(session, apriori, {
      postSeismic: false,
      offAt: [{ model: 'aprioriGradients', stations: ['ALDER'] }],
    });
    expect(full.stations[0].positionM[0] - off.stations[0].positionM[0]).toBeCloseTo(0.01, 8);
    expect(off.gradientsMm.slice(0, 2)).toEqual([
      { north: 0, east: 0 },
      { north: -0.8, east: 0.1 },
    ]);
  });

  it('drops the warnings and the products of a model that is off', () => {
    const products = ['eop', 'ocean-loading', 'gpt'].map((kind) => ({ id: kind, kind }));
    const warnings = [{ kind: 'ocean-loading', code: 'gap', message: '' }];
    const [on, off] = [true, false].map((oceanLoading) =>
      evaluate(session, { ...apriori, products, warnings }, { oceanLoading }),
    );
    expect([on.productIds, off.productIds]).toEqual([['eop', 'ocean-loading'], ['eop']]);
    expect([codes(on).includes('gap'), codes(off).includes('gap')]).toEqual([true, false]);
  });

  it('moves a source 5.8 µas a year toward the galactic centre', () => {
    const source = { raRad: 176.4 * RAD_PER_DEG, decRad: 0, aberrationEpochMjd: 57023 };
    const { aberration } = sourcePosition(source, defaults)(57023 + 365.25);
    expect(Math.hypot(aberration.raRad, aberration.decRad) / RAD_PER_UAS).toBeCloseTo(5.8, 9);
    expect(Math.atan2(aberration.decRad, aberration.raRad) / RAD_PER_DEG).toBeCloseTo(-28.94, 9);
  });
});

describe('a leap second', () => {
  const epochs = [
    ...[86398, 86399, 86400].map((seconds) => ({ mjd: 57753, seconds })),
    ...[0, 1, 2].map((seconds) => ({ mjd: 57754, seconds })),
  ];
  const across = smallSession(epochs, [62]);
  const tabulated = { ...fullApriori(across), eop: straightEop(57754, { ut1MinusTaiS: -36.41 }) };

  it.each([
    ['a table', tabulated],
    ['no table', bareApriori(across)],
  ])('leaves the delay smooth with %s', (_, given) => {
    const delays = evaluate(across, given).computedS.filter((_, i) => i % 6 === 0);
    const steps = (values) => minus(values.slice(1), values);
    expect(largest(steps(delays))).toBeGreaterThan(1e-7);
    expect(largest(steps(steps(steps(delays))))).toBeLessThan(5e-14);
  });

  it('steps UT1 − UTC by a second and leaves LOD alone', () => {
    const [before, after] = [epochs[1], epochs[3]].map(evaluate(across, tabulated, { zonalTides: false }).eopAt);
    expect(before.ut1MinusUtcMs).toBeCloseTo(-410, 3);
    expect(after.ut1MinusUtcMs).toBeCloseTo(590, 3);
    expect(after.lodMs).toBeCloseTo(1, 6);
  });
});

describe('weather', () => {
  function withReadings(change) {
    const changed = smallSession();
    change(changed.observations);
    return changed;
  }
  const siteWise = (model) => {
    const column = (value) => Float64Array.of(value, value);
    return {
      model,
      mjd: Float64Array.of(58547, 58550),
      ah: column(0.00122),
      aw: column(0.00055),
      zhdM: column(2.2),
      temperatureC: column(25),
    };
  };
  const withVmf = (model) => ({
    ...apriori,
    stations: apriori.stations.map((station) => ({ ...station, vmf: siteWise(model) })),
  });

  it('takes the model pressure where a reading is missing or impossible, and says where', () => {
    const faulty = withReadings(({ pressureHpa }) => {
      endsOf(0).forEach((end) => (pressureHpa[end] = NaN));
      endsOf(1)
        .slice(0, 3)
        .forEach((end) => (pressureHpa[end] = 98));
    });
    const result = evaluate(faulty, apriori);
    const { zhdM, modelZhdM } = result.sight;
    expect([...zhdM.keys()].filter((end) => zhdM[end] === modelZhdM[end])).toEqual(
      [...endsOf(0), ...endsOf(1).slice(0, 3)].sort((a, b) => a - b),
    );
    expect(modelZhdM[0]).toBeCloseTo(2.148, 3);
    expect(message(result, 'pressure-missing')).toMatch(/standard atmosphere.*: ALDER\.$/);
    expect(message(result, 'pressure-impossible')).toMatch(/BIRCH \(1 of 24 scans\)/);
  });

  it('takes the zenith delay of site-wise VMF where the barometer is off', () => {
    const { sight, warnings } = evaluate(session, withVmf('vmf1'), {
      offAt: [{ model: 'barometer', stations: ['ALDER'] }],
    });
    expect(sight.zhdM[0]).toBeCloseTo(2.2, 12);
    expect(sight.zhdM[1]).toBe(full.sight.zhdM[1]);
    expect(warnings).toEqual([]);
  });

  it('takes the model temperature, or says that thermal expansion is left out', () => {
    const unknown = withReadings(({ temperatureC }) => temperatureC.fill(-273));
    const modelled = evaluate(unknown, withVmf('vmf1'));
    // 20 K above the reference temperature instead of 10.
    expect(
      largestPs(
        modelled.termsS.thermalExpansion,
        full.termsS.thermalExpansion.map((value) => 2 * value),
      ),
    ).toBeLessThan(1e-9);
    expect(message(modelled, 'temperature-impossible')).toMatch(/VMF1/);
    const without = evaluate(unknown, apriori);
    expect(without.termsS.thermalExpansion).toBeUndefined();
    expect(message(without, 'temperature-impossible')).toMatch(/left out/);
  });

  it('warms the steel 2 h and the concrete 6 h after the air', () => {
    const warming = withReadings(({ temperatureC }) =>
      endsOf(0)
        .slice(3 * 4)
        .forEach((end) => (temperatureC[end] = 25)),
    );
    const { termsS, sight } = evaluate(warming, apriori);
    const advanceM = (hour) => C * (termsS.thermalExpansion[6 * hour] - full.termsS.thermalExpansion[6 * hour]);
    const elevation = (hour) => sight.elevationRad[12 * hour];
    const steelM = (hour) =>
      10 * 1.2e-5 * (4 * Math.sin(elevation(hour)) + 2 * Math.cos(elevation(hour)) + 3 - 1.8 * 5);
    expect(advanceM(5)).toBeCloseTo(0, 10);
    expect(advanceM(9)).toBeCloseTo(steelM(9), 10);
    expect(advanceM(11)).toBeCloseTo(steelM(11) + 10 * 1e-5 * 10 * Math.sin(elevation(11)), 10);
  });

  it('falls back to the next mapping function, and names the cause', () => {
    const wetMapping = (given, mappingFunction) => evaluate(session, given, { mappingFunction }).sight.wetMapping;
    expect(wetMapping(withVmf('vmf1'), 'auto')).not.toEqual(full.sight.wetMapping);
    expect(wetMapping(withVmf('vmf1'), 'gpt3')).toEqual(wetMapping(withVmf('vmf1'), 'vmf1'));
    expect(wetMapping(withVmf('vmf1'), 'nmf')).toEqual(full.sight.wetMapping);
    const fallback = (given, mappingFunction) =>
      message(evaluate(session, given, { mappingFunction }), 'mapping-function-fallback');
    expect(fallback(withVmf('vmf1'), 'gpt3')).toMatch(/No GPT3 .* is VMF1/);
    expect(fallback(withVmf('vmf3'), 'auto')).toMatch(/coefficients of VMF3.* is NMF/);
    expect(fallback(apriori, 'nmf')).toBeUndefined();
  });
});

describe('odd sessions', () => {
  it('needs no products, and says what is missing', () => {
    const cold = linearise(session, new ProductSet(), modelOptionsSchema.parse({}));
    expect(cold.computedS.every(Number.isFinite)).toBe(true);
    expect(cold.eopOrigin).toBe('none');
    expect(largest(Object.values(cold.eopAt(cold.referenceEpoch)))).toBe(0);
    expect(codes(cold)).toEqual(expect.arrayContaining(['eop-missing', 'mapping-function-fallback']));
  });

  it('gives a source below the horizon finite values and a warning, and leaves the others alone', () => {
    const hidden = smallSession(everyHour(24), [62, 68, -75]);
    const result = evaluate(hidden, fullApriori(hidden));
    const others = (values) => values.filter((_, i) => Math.floor(i / 6) % 3 !== 2);
    expect(
      [result.computedS, ...Object.values(result.sight), ...Object.values(result.partials)].every((column) =>
        column.every(Number.isFinite),
      ),
    ).toBe(true);
    expect(others(result.computedS)).toEqual(others(full.computedS));
    expect(message(result, 'below-horizon')).toMatch(/ALDER \(8 of 24 scans\)/);
  });

  it('keeps a station at the geocentre from spoiling other baselines', () => {
    const lost = { ...session, stations: session.stations.with(3, { name: 'DAMSON', positionM: [0, 0, 0] }) };
    const others = (values) => values.filter((_, i) => session.observations.station[2 * i + 1] !== 3);
    expect(others(evaluate(lost, fullApriori(lost)).computedS)).toEqual(others(full.computedS));
  });

  it('gives a scan by itself the delays that it has in the whole session', () => {
    const alone = smallSession([session.scans[15].epoch]);
    expect(largestPs(evaluate(alone, apriori).computedS, full.computedS.subarray(6 * 15))).toBeLessThan(1e-4);
  });

  it('gives a baseline turned round the opposite delay, one delay later', () => {
    const vacuum = { hydrostaticDelay: false };
    const forward = evaluate(session, apriori, vacuum).computedS[1];
    const turned = smallSession([addSeconds(session.scans[0].epoch, forward)]);
    turned.observations.station.set([2, 0], 2);
    expect(Math.abs(evaluate(turned, apriori, vacuum).computedS[1] + forward)).toBeLessThan(0.05e-12);
  });
});
