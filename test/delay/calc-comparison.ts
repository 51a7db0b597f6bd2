// Runs the delay model on the inputs that NASA's Calc had, and sets its results beside those Calc left in the vgosDB.
import { resolveApriori } from '../../src/vlbi/apriori/resolve.js';
import { toGeodetic } from '../../src/vlbi/data/geodesy.js';
import { unpack } from '../../src/vlbi/formats/containers/index.js';
import { openVgosDb } from '../../src/vlbi/formats/vgosdb/database.js';
import { readVgosDb } from '../../src/vlbi/formats/vgosdb/read-vgosdb.js';
import { stationRows } from '../../src/vlbi/formats/vgosdb/station-series.js';
import { cubicSpline } from '../../src/vlbi/numerics/interpolation.js';
import { RAD_PER_DEG, SPEED_OF_LIGHT_M_PER_S as C } from '../../src/vlbi/numerics/units.js';
import { distance, ZERO_VECTOR } from '../../src/vlbi/numerics/vector3.js';
import { toMjd } from '../../src/vlbi/time/epoch.js';
import { largest, minus, plus, spreadPs } from './differences.js';
import { evaluate } from './small-session.js';

const EOP_ROWS = 97;

/** Calc's Earth orientation at each scan, resampled as an even table. */
function calcEop(database, { scans }) {
  const file = database.file('ERPApriori');
  const [ut1, pole] = [file.numbers('UT1'), file.numbers('PolarMotion')];
  const byTime = [...new Map(scans.map(({ epoch }, scan) => [toMjd(epoch), scan]))].sort((a, b) => a[0] - b[0]);
  const times = byTime.map(([mjd]) => mjd);
  const mjd = Float64Array.from(
    { length: EOP_ROWS },
    (_, i) => times[0] + (i * (times.at(-1) - times[0])) / (EOP_ROWS - 1),
  );
  const resample = (value) =>
    mjd.map(
      cubicSpline(
        times,
        byTime.map(([, scan]) => value(scan)),
      ),
    );
  return {
    mjd,
    xPoleRad: resample((scan) => pole[2 * scan]),
    yPoleRad: resample((scan) => pole[2 * scan + 1]),
    ut1MinusTaiS: resample((scan) => ut1[scan]),
    dXRad: new Float64Array(EOP_ROWS),
    dYRad: new Float64Array(EOP_ROWS),
  };
}

/** Calc's loading coefficients, in the order of its rows. */
function calcLoading(database) {
  const file = database.file('CalcInfo');
  const row = (variable, at, width) => [...file.numbers(variable).subarray(at * width, (at + 1) * width)];
  return Array.from({ length: file.size('OceanUpAmp') / 11 }, (_, index) => {
    const axes = (kind) => [
      row(`OceanUp${kind}`, index, 11),
      ...[0, 1].map((i) => row(`OceanHorizontal${kind}`, 2 * index + i, 11)),
    ];
    const pole = row('OceanPoleTideCoef', index, 6);
    return {
      oceanLoading: {
        amplitudeM: axes('Amp'),
        phaseLagDeg: axes('Phase').map((lags) => lags.map((lag) => lag / RAD_PER_DEG)),
      },
      oceanPoleTide: { real: [pole[0], pole[4], pole[2]], imaginary: [pole[1], pole[5], pole[3]] },
    };
  });
}

/** The rows have no names, and in 14MAY06XA not the order of the stations: the ocean pole tide tells which is which. */
function loadingOf(rows, index, { oceanPoleTide }) {
  const isOwn = (row) => !oceanPoleTide || distance(row.oceanPoleTide.real, oceanPoleTide.real) < 1e-3;
  return [rows[index], ...rows].find(isOwn) ?? rows[index];
}

function calcApriori(database, session, products) {
  const resolved = resolveApriori(session, products);
  const loading = calcLoading(database);
  return {
    ...resolved,
    stations: session.stations.map((station, index) => ({
      ...station,
      ...loadingOf(loading, index, resolved.stations[index]),
      positionAt: () => ({ linearM: station.positionM, postSeismicM: ZERO_VECTOR, eccentricityM: ZERO_VECTOR }),
      loadingSeries: {},
    })),
    sources: session.sources,
    eop: calcEop(database, session),
  };
}

/** Calc takes no barometer, but a pressure of its own from the height. */
function withCalcPressure(session) {
  const pressures = session.stations.map(
    ({ positionM }) => 1013.2 * (1 - (0.0065 * toGeodetic(positionM).heightM) / 293.15) ** 5.26,
  );
  const pressureHpa = Float64Array.from(session.observations.station, (station) => pressures[station]);
  return { ...session, observations: { ...session.observations, pressureHpa } };
}

function readers(database, session) {
  const { count, station } = session.observations;
  const { row } = stationRows(database, session);
  const perEnd = (stub, variable = stub) => {
    const series = session.stations.map(({ name }) => database.file(stub, { station: name }).numbers(variable));
    return Float64Array.from(row, (at, end) => series[station[end]][2 * at]);
  };
  return {
    perEnd,
    /** Station 2 minus station 1. */
    across: (ends) => Float64Array.from({ length: count }, (_, i) => ends[2 * i + 1] - ends[2 * i]),
    perObservation(stub, variable = stub, column = 0) {
      const values = database.file(stub).numbers(variable);
      return Float64Array.from({ length: count }, (_, i) => values[(i * values.length) / count + column]);
    },
  };
}

const OUTSIDE_THEORETICAL = ['oceanLoading', 'oceanPoleTide', 'oceanTideEop', 'libration', 'hydrostaticDelay'];

function termsPs({ termsS, computedS }, { perObservation: calc, perEnd, across }, belowArctic, offsetSigns) {
  const whole = OUTSIDE_THEORETICAL.reduce((sum, name) => minus(sum, termsS[name]), computedS);
  const sum = (stub, ...variables) => variables.map((variable) => calc(stub, variable)).reduce(plus);
  // In the newer databases the sign differs from station to station, so it is taken from the offset.
  const advances = perEnd('Cal-AxisOffset').map((value, end) => -offsetSigns[end] * Math.abs(value));
  const dry = minus(termsS.hydrostaticDelay, across(perEnd('Cal-SlantPathTropDry').map(Math.abs)));
  // Cal-Bend lacks the denominator of the consensus delay; the derivative by γ has it.
  const bending = plus(
    calc('Part-Bend').map((value) => 2 * value),
    calc('Cal-BendSunHigher'),
  );
  const differences = {
    whole: minus(whole, calc('DelayTheoretical')),
    gravitationalDelay: minus(termsS.gravitationalDelay, bending),
    solidTide: minus(termsS.solidTide, calc('Cal-EarthTide')),
    poleTide: minus(termsS.poleTide, calc('Cal-PoleTide')),
    oceanLoading: minus(termsS.oceanLoading, calc('Cal-OceanLoad')),
    oceanPoleTide: minus(termsS.oceanPoleTide, calc('Cal-OceanPoleTideLoad')),
    libration: minus(termsS.libration, sum('Cal-HiFreqLibration', 'Cal-HiFreqLibrationPM', 'Cal-HiFreqLibrationUT1')),
    oceanTideEop: minus(termsS.oceanTideEop, sum('Cal-HiFreqERP', 'Cal-WobOrtho', 'Cal-UT1Ortho')),
    axisOffset: minus(termsS.axisOffset, across(advances)),
    hydrostaticDelay: dry.filter((_, i) => belowArctic[2 * i] && belowArctic[2 * i + 1]),
  };
  return Object.fromEntries(Object.entries(differences).map(([name, values]) => [name, spreadPs(values)]));
}

/** The largest difference over the largest value. */
function partialErrors({ partials, sight }, { perObservation: calc, perEnd }, belowArctic) {
  const component = (axis) => partials.xPole.map((_, i) => -partials.position[3 * i + axis]);
  const turns = (angles) => angles.map((angle) => Math.cos(angle) + 2 * Math.sin(angle));
  const southern = (values) => values.filter((_, end) => belowArctic[end]);
  const pairs = {
    x: [component(0), calc('Part-XYZ', 'Part-XYZ', 0)],
    y: [component(1), calc('Part-XYZ', 'Part-XYZ', 1)],
    z: [component(2), calc('Part-XYZ', 'Part-XYZ', 2)],
    xPole: [partials.xPole, calc('Part-ERP', 'Part-Wobble', 0)],
    yPole: [partials.yPole, calc('Part-ERP', 'Part-Wobble', 1)],
    ut1: [partials.ut1, calc('Part-ERP', 'Part-UT1', 0)],
    dX: [partials.dX, calc('Part-NutationNRO', 'Part-NutationNRO', 0)],
    dY: [partials.dY, calc('Part-NutationNRO', 'Part-NutationNRO', 1)],
    ra: [partials.ra, calc('Part-RaDec', 'Part-RaDec', 0)],
    dec: [partials.dec, calc('Part-RaDec', 'Part-RaDec', 1)],
    gamma: [partials.gamma, calc('Part-Gamma')],
    axisOffset: [sight.axisOffsetFactor, perEnd('Part-AxisOffset').map((value) => Math.abs(value) * C)],
    elevation: [sight.elevationRad, perEnd('AzEl', 'ElTheo')],
    azimuth: [turns(sight.azimuthRad), turns(perEnd('AzEl', 'AzTheo'))],
    hydrostaticMapping: [sight.hydrostaticMapping, perEnd('Part-ZenithPathTropDry').map(Math.abs)].map(southern),
    wetMapping: [sight.wetMapping, perEnd('Part-ZenithPathTropWet').map(Math.abs)],
  };
  return Object.fromEntries(
    Object.entries(pairs).map(([name, [ours, theirs]]) => [name, largest(minus(ours, theirs)) / largest(theirs)]),
  );
}

export function compareWithCalc(archive, products) {
  const database = openVgosDb(unpack(archive).files);
  const session = readVgosDb(database);
  const apriori = calcApriori(database, session, products);
  const read = readers(database, session);
  // Above 75° Calc drops the seasonal part of NMF.
  const arctic = session.stations.map(({ positionM }) => toGeodetic(positionM).latitudeRad > 75 * RAD_PER_DEG);
  const belowArctic = session.observations.station.map((station) => Number(!arctic[station]));

  const offsetSigns = session.observations.station.map((station) => Math.sign(session.stations[station].axisOffsetM));

  const result = evaluate(withCalcPressure(session), apriori, {
    referencePole: 'iers2010',
    zonalTides: false,
    mappingFunction: 'nmf',
  });
  return {
    session,
    termsPs: termsPs(result, read, belowArctic, offsetSigns),
    partialErrors: partialErrors(result, read, belowArctic),
  };
}
