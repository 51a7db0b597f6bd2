// An invented network for tests of the delay model that need no data.
import { ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { resolveApriori } from '../../src/vlbi/apriori/resolve.js';
import { fromGeodetic } from '../../src/vlbi/data/geodesy.js';
import { allocateObservations } from '../../src/vlbi/data/session.js';
import { evaluateDelayModel } from '../../src/vlbi/delay/delay-model.js';
import { modelOptionsSchema } from '../../src/vlbi/delay/model-options.js';
import { RAD_PER_DEG, RAD_PER_MAS } from '../../src/vlbi/numerics/units.js';
import { addSeconds, epochFromIso } from '../../src/vlbi/time/epoch.js';

const STATIONS = [
  ['ALDER', 49, 13, 600, 'AZEL'],
  ['BIRCH', 43, -71, 100, 'EQUA'],
  ['CEDAR', 36, 140, 200, 'X-YN'],
  ['DAMSON', 65, -147, 300, 'X-YE'],
];
const PAIRS = [0, 1, 2].flatMap((first) =>
  [1, 2, 3].filter((second) => second > first).map((second) => [first, second]),
);

export const everyHour = (count, start = '2019-03-05T18:00:00Z') =>
  Array.from({ length: count }, (_, hour) => addSeconds(epochFromIso(start), 3600 * hour + 7));

/** Every station sees every scan: the sources are circumpolar. */
export function smallSession(epochs = everyHour(24), declinationsDeg = [62, 68, 75]) {
  const observations = allocateObservations(PAIRS.length * epochs.length);
  observations.scan.forEach((_, i) => (observations.scan[i] = Math.floor(i / PAIRS.length)));
  observations.station.set(epochs.flatMap(() => PAIRS.flat()));
  observations.pressureHpa.fill(980);
  observations.temperatureC.fill(15);
  return {
    name: '19MAR05XT',
    stations: STATIONS.map(([name, latitude, longitude, heightM, mount]) => ({
      name,
      positionM: fromGeodetic({ latitudeRad: latitude * RAD_PER_DEG, longitudeRad: longitude * RAD_PER_DEG, heightM }),
      mount,
      axisOffsetM: 2,
    })),
    sources: declinationsDeg.map((declination, i) => ({
      name: `S${i}`,
      raRad: 1 + 2 * i,
      decRad: declination * RAD_PER_DEG,
    })),
    scans: epochs.map((epoch, i) => ({ epoch, source: i % declinationsDeg.length })),
    observations,
    warnings: [],
  };
}

/** Rows on straight lines through the given values at `mjd`. */
export function straightEop(
  mjd,
  { xPoleMas = 50, yPoleMas = 350, ut1MinusTaiS = -37.1, lodMs = 1, offsetMas = 0.2 } = {},
) {
  const days = Float64Array.from({ length: 9 }, (_, i) => i - 4);
  return {
    mjd: days.map((day) => mjd + day),
    xPoleRad: days.map((day) => (xPoleMas + day) * RAD_PER_MAS),
    yPoleRad: days.map((day) => (yPoleMas + 2 * day) * RAD_PER_MAS),
    ut1MinusTaiS: days.map((day) => ut1MinusTaiS - (lodMs * day) / 1000),
    dXRad: days.map(() => offsetMas * RAD_PER_MAS),
    dYRad: days.map(() => -offsetMas * RAD_PER_MAS),
  };
}

const steel = (lengthM) => ({ lengthM, expansionPerK: 1.2e-5 });

function withEveryModel(station, index, mjd) {
  const size = index + 1;
  const local = (metres) => [metres * size, -metres, metres / size];
  const series = (metres) => Float64Array.of(metres * size, -metres);
  return {
    ...station,
    positionAt: (epoch) => ({ ...station.positionAt(epoch), postSeismicM: local(0.01) }),
    antenna: {
      focus: 'secondary',
      referenceTemperatureC: 5,
      foundation: { lengthM: 10 * size, expansionPerK: 1e-5 },
      fixedAxis: steel(4),
      axisOffset: steel(2),
      vertex: steel(3),
      subreflector: steel(5),
    },
    deformation: { elevationDeg: [0, 30, 60, 90], delayPs: [0, 3 * size, 6 * size, 9 * size] },
    oceanLoading: {
      amplitudeM: local(0.002).map((metres) => Array(11).fill(metres)),
      phaseLagDeg: [20, 50, 80].map((lag) => Array(11).fill(lag * size)),
    },
    oceanPoleTide: { real: local(0.5), imaginary: local(0.3) },
    atmosphericTides: [
      { phaseRad: 0, frequencyRadPerS: 7.27e-5, accelerationRadPerS2: 0, cosineM: local(1e-3), sineM: local(5e-4) },
    ],
    loadingSeries: {
      'atmosphere-loading': {
        mjd: Float64Array.of(mjd - 1, mjd + 3),
        upM: series(0.01),
        eastM: series(0.001),
        northM: series(0.002),
      },
    },
    meanGradients: { northM: -4e-4 * size, eastM: 1e-4 },
  };
}

export const bareApriori = (session) => resolveApriori(session, new ProductSet());

/** Invented a priori values that set every model to work. */
export function fullApriori(session) {
  const bare = bareApriori(session);
  const { mjd } = session.scans[0].epoch;
  return {
    ...bare,
    stations: bare.stations.map((station, index) => withEveryModel(station, index, mjd)),
    sources: bare.sources.map((source) => ({ ...source, aberrationEpochMjd: 57023 })),
    eop: straightEop(mjd),
    eopOrigin: 'product',
    subdailyEop: [
      { multipliers: [2, 0, 0, -2, 0, -2], xPoleUas: [300, 30], yPoleUas: [50, 200], ut1Us: [17, 8], lodUs: [0, 0] },
    ],
    warnings: [],
  };
}

export const evaluate = (session, apriori, options = {}, point = {}) =>
  evaluateDelayModel(session, apriori, modelOptionsSchema.parse(options), point);

/** One scan of a session as a session of its own, as a live stream sees it. */
export function oneScan(session, scan) {
  const { observations } = session;
  const perEnd = (column) => column.filter((_, end) => observations.scan[end >> 1] === scan);
  const station = perEnd(observations.station);
  const { epoch, source } = session.scans[scan];
  return {
    ...session,
    sources: [session.sources[source]],
    scans: [{ epoch, source: 0 }],
    observations: {
      ...allocateObservations(station.length / 2),
      station,
      pressureHpa: perEnd(observations.pressureHpa),
      temperatureC: perEnd(observations.temperatureC),
    },
  };
}
