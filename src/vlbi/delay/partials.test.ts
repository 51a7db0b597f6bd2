import { describe, expect, it } from '@jest/globals';
import { largest, largestPs, minus } from '../../../test/delay/differences.js';
import { bareApriori, evaluate, fullApriori, smallSession, straightEop } from '../../../test/delay/small-session.js';
import { RAD_PER_MAS, SPEED_OF_LIGHT_M_PER_S as C } from '../numerics/units.js';
import { add, cross, dot, subtract } from '../numerics/vector3.js';
import { daysBetween } from '../time/epoch.js';

const NO_EOP = {
  xPoleMas: 0,
  yPoleMas: 0,
  ut1MinusUtcMs: 0,
  dXMas: 0,
  dYMas: 0,
  xPoleRateMasPerDay: 0,
  yPoleRateMasPerDay: 0,
  lodMs: 0,
};

const session = smallSession();
const { station, scan } = session.observations;
const apriori = fullApriori(session);
// The partials leave out how the pole tide follows the pole, and how elevations change: 1e-3 and 1e-4 of the effect.
const geometric = {
  poleTide: false,
  oceanPoleTide: false,
  hydrostaticDelay: false,
  axisOffset: false,
  gravitationalDelay: false,
};
const { partials, referenceEpoch } = evaluate(session, apriori, geometric);
const side = (i, index) => Number(station[2 * i + 1] === index) - Number(station[2 * i] === index);

/** The largest error of the predicted change, over the largest change. */
function relativeError(correct, predictedS) {
  const [before, after] = [-1, 1].map(
    (sign) => evaluate(session, apriori, geometric, { corrections: correct(sign) }).computedS,
  );
  const change = minus(after, before).map((value) => value / 2);
  return (
    largest(
      minus(
        change,
        change.map((_, i) => predictedS(i)),
      ),
    ) / largest(change)
  );
}

describe('partials against finite differences', () => {
  const days = (i) => daysBetween(referenceEpoch, session.scans[scan[i]].epoch);

  it.each([
    ['xPoleMas', (i) => partials.xPole[i] * RAD_PER_MAS],
    ['yPoleMas', (i) => partials.yPole[i] * RAD_PER_MAS],
    ['ut1MinusUtcMs', (i) => partials.ut1[i] / 1000],
    ['dXMas', (i) => partials.dX[i] * RAD_PER_MAS],
    ['dYMas', (i) => partials.dY[i] * RAD_PER_MAS],
    ['xPoleRateMasPerDay', (i) => partials.xPole[i] * RAD_PER_MAS * days(i)],
    ['yPoleRateMasPerDay', (i) => partials.yPole[i] * RAD_PER_MAS * days(i)],
    ['lodMs', (i) => (-partials.ut1[i] / 1000) * days(i)],
  ])('%s', (name, perUnitS) => {
    expect(
      relativeError(
        (sign) => ({ eop: { ...NO_EOP, [name]: 500 * sign } }),
        (i) => 500 * perUnitS(i),
      ),
    ).toBeLessThan(5e-6);
  });

  it.each([0, 1, 2])('coordinate %i of a station', (axis) => {
    const shifted = (sign) => ({
      stationsM: [0, 1, 2, 3].map((index) => [0, 1, 2].map((k) => (index === 1 && k === axis ? sign : 0))),
    });
    expect(relativeError(shifted, (i) => side(i, 1) * partials.position[3 * i + axis])).toBeLessThan(5e-6);
  });

  it.each(['ra', 'dec'])('%s of a source', (name) => {
    const shifted = (sign) => ({
      sources: session.sources.map(() => ({ raRad: 0, decRad: 0, [`${name}Rad`]: 1e-6 * sign })),
    });
    expect(relativeError(shifted, (i) => 1e-6 * partials[name][i])).toBeLessThan(5e-6);
  });

  it.each([0, 1, 2, 3])('the axis offset of station %i', (index) => {
    const stations = apriori.stations.map((each, k) => ({
      ...each,
      axisOffsetM: each.axisOffsetM + Number(k === index),
    }));
    const { computedS, sight } = evaluate(session, apriori);
    const factor = (i) => sight.axisOffsetFactor[2 * i + Number(side(i, index) > 0)];
    const predicted = computedS.map((value, i) => value - (side(i, index) * factor(i)) / C);
    expect(largestPs(evaluate(session, { ...apriori, stations }).computedS, predicted)).toBeLessThan(1e-4);
  });
});

it.each([0, 1, 2])('absorbs a rotation of the network about axis %i in the pole and UT1, to rounding', (axis) => {
  const { stations } = evaluate(session, apriori);
  const turn = [0, 1, 2].map((k) => Number(k === axis));
  const rotated = partials.ut1.map((_, i) => {
    const baseline = subtract(stations[station[2 * i + 1]].positionM, stations[station[2 * i]].positionM);
    return dot(cross(turn, baseline), partials.position.subarray(3 * i, 3 * i + 3));
  });
  const inner = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
  const without = (values, basis) => {
    const share = inner(values, basis) / inner(basis, basis);
    return values.map((value, i) => value - share * basis[i]);
  };
  const bases = [];
  for (const column of [partials.xPole, partials.yPole, partials.ut1]) bases.push(bases.reduce(without, column));
  expect(largest(bases.reduce(without, rotated)) / largest(rotated)).toBeLessThan(1e-14);
});

it('applies large corrections exactly, as a cold start needs', () => {
  const options = { zonalTides: false };
  const shiftsM = [
    [3, -2, 5],
    [-4, 1, 0],
    [0, 0, 9],
    [2, 2, 2],
  ];
  const moved = {
    ...session,
    stations: session.stations.map((each, i) => ({ ...each, positionM: add(each.positionM, shiftsM[i]) })),
    sources: session.sources.map((each) => ({ ...each, raRad: each.raRad + 1e-5, decRad: each.decRad - 2e-5 })),
  };
  const eop = straightEop(referenceEpoch.mjd, { ut1MinusTaiS: -37.85, lodMs: 2.5 });
  const truth = evaluate(moved, { ...bareApriori(moved), eop }, options);

  const sources = session.sources.map(() => ({ raRad: 1e-5, decRad: -2e-5 }));
  const corrections = { stationsM: shiftsM, sources, eop: truth.eopAt(referenceEpoch) };
  const corrected = evaluate(session, bareApriori(session), options, { corrections });
  expect(largestPs(corrected.computedS, truth.computedS)).toBeLessThan(0.001);
  expect(corrected.stations).toEqual(truth.stations);
  expect(corrected.sources).toEqual(truth.sources);
  for (const [name, value] of Object.entries(truth.eopAt(session.scans[0].epoch))) {
    expect(corrected.eopAt(session.scans[0].epoch)[name]).toBeCloseTo(value, 7);
  }
});
