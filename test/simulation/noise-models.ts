// The simulated noise beside what its model says, for the tests and the benchmark.
import { fromGeodetic, localAxesAt } from '../../src/vlbi/data/geodesy.js';
import { mean, rms } from '../../src/vlbi/numerics/statistics.js';
import { add, scale } from '../../src/vlbi/numerics/vector3.js';
import { allanVariance } from '../../src/vlbi/series/allan.js';
import { simulateClock } from '../../src/vlbi/simulation/noise/clock.js';
import { wetTroposphere } from '../../src/vlbi/simulation/noise/wet-troposphere.js';
import { RandomStream } from '../../src/vlbi/simulation/random.js';
import { simulationOptionsSchema } from '../../src/vlbi/simulation/simulation-options.js';

interface Ray {
  timeS?: number;
  northM?: number;
  azimuthDeg?: number;
  elevationDeg?: number;
}

const DEG = Math.PI / 180;
const [CN2, HEIGHT_M, OUTER_SCALE_M, EASTWARD_WIND_M_PER_S] = [1e-14, 2000, 3e6, 10];

function pointOn({ timeS = 0, northM = 0, azimuthDeg = 0, elevationDeg = 90 }: Ray, heightM: number): number[] {
  const outM = heightM / Math.tan(elevationDeg * DEG);
  return [
    heightM,
    outM * Math.sin(azimuthDeg * DEG) - EASTWARD_WIND_M_PER_S * timeS,
    outM * Math.cos(azimuthDeg * DEG) + northM,
  ];
}

/** The structure function of the refractivity, integrated along two rays by the midpoint rule. */
function integral(a: Ray, b: Ray): number {
  const steps = 400;
  // Along one ray the integrand has a cusp where the points meet, so the two grids are kept apart.
  const [first, second] = [0.4, 0.6].map((shift, ray) =>
    Array.from({ length: steps }, (_, step) => pointOn([a, b][ray], ((step + shift) * HEIGHT_M) / steps)),
  );
  let sum = 0;
  for (const p of first) {
    for (const q of second) {
      const power = Math.cbrt((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2 + (p[2] - q[2]) ** 2);
      sum += (CN2 * power) / (1 + power / OUTER_SCALE_M ** (2 / 3));
    }
  }
  return sum * (HEIGHT_M / steps) ** 2;
}

const CASES: [label: string, a: Ray, b: Ray][] = [
  ['zenith, 30 s apart', {}, { timeS: 30 }],
  ['zenith, 5 min apart', {}, { timeS: 300 }],
  ['zenith, 1 h apart', {}, { timeS: 3600 }],
  ['zenith, 6 h apart', {}, { timeS: 21_600 }],
  ['zenith, 24 h apart', {}, { timeS: 86_400 }],
  ['zenith and 30° elevation', {}, { elevationDeg: 30 }],
  ['zenith and 5° elevation', {}, { elevationDeg: 5 }],
  ['10° elevation, north and south', { elevationDeg: 10 }, { elevationDeg: 10, azimuthDeg: 180 }],
  ['10° elevation upwind, and zenith 10 min later', { elevationDeg: 10, azimuthDeg: 270 }, { timeS: 600 }],
  ['zenith, stations 200 m apart', {}, { northM: 200 }],
  ['zenith, stations 10 km apart', {}, { northM: 10_000 }],
  ['zenith, stations 500 km apart', {}, { northM: 500_000 }],
];

/** The RMS difference of the delays along two rays, scaled to the zenith, with the default options. */
export function troposphereAgreement(seeds: number) {
  const { troposphere } = simulationOptionsSchema.parse({});
  const siteM = fromGeodetic({ latitudeRad: 0.8, longitudeRad: 0.2, heightM: 0 });
  const northsM = [...new Set(CASES.map(([, , { northM = 0 }]) => northM))];
  const stations = northsM.map((northM) => ({
    name: `N${northM}`,
    positionM: add(siteM, scale(localAxesAt(siteM)[2], northM)),
  }));
  const fields = Array.from({ length: seeds }, (_, seed) => wetTroposphere(stations, troposphere, seed, 0));
  const timesS = Array.from({ length: 20 }, (_, at) => 200_000 * at);

  return CASES.map(([label, a, b]) => {
    const differencesM = fields.flatMap((field) => {
      const delayM = ({ timeS = 0, northM = 0, azimuthDeg = 0, elevationDeg = 90 }: Ray, fromS: number) =>
        field[northsM.indexOf(northM)](fromS + timeS, azimuthDeg * DEG, elevationDeg * DEG);
      return timesS.map((fromS) => delayM(a, fromS) - delayM(b, fromS));
    });
    const modelM2 = integral(a, b) - (integral(a, a) + integral(b, b)) / 2;
    return { label, simulatedMm: 1000 * rms(differencesM), modelMm: 1000 * Math.sqrt(modelM2) };
  });
}

/** The Allan deviation of clocks of 1e-14 at 50 min, read every minute for two days. */
export function clockAgreement(clocks: number, integratedShare: number) {
  const options = simulationOptionsSchema.parse({ clocks: { integratedShare } }).clocks;
  const timesS = Float64Array.from({ length: 2880 }, (_, minute) => 60 * minute);
  const series = Array.from({ length: clocks }, (_, seed) => ({
    mjd: timesS.map((timeS) => timeS / 86_400),
    value: simulateClock(timesS, options, new RandomStream(seed)).map((errorS) => errorS / 86_400),
  }));
  return [60, 600, 3000, 14_400].map((tauS) => {
    const points = allanVariance(series, { minTauDays: tauS / 86_400, maxTauDays: tauS / 86_400 });
    const model = 1e-14 * Math.sqrt(((1 - integratedShare) * 3000) / tauS + (integratedShare * tauS) / 3000);
    return { tauS, simulated: Math.sqrt(mean(points.map(({ variance }) => variance))), model };
  });
}
