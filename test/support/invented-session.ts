import { allocateObservations, type Session } from '../../src/vlbi/data/session.js';

const BASELINES = [
  [0, 1],
  [0, 2],
  [1, 2],
];

/** A small session with a different value in every field, for tests of readers and writers. It fits no geometry. */
export function inventedSession(scanCount = 4): Session {
  const observations = allocateObservations(3 * scanCount);
  for (let i = 0; i < observations.count; i++) {
    const scan = Math.floor(i / 3);
    observations.scan[i] = scan;
    observations.delayS[i] = 0.02 * Math.sin(i + 1);
    observations.sigmaS[i] = (10 + i) * 1e-12;
    observations.ionosphereS[i] = 1e-9 * Math.cos(i);
    observations.ionosphereSigmaS[i] = (3 + i) * 1e-12;
    observations.flag[i] = i === 4 ? 1 : 0;
    BASELINES[i % 3].forEach((station, end) => {
      const at = 2 * i + end;
      observations.station[at] = station;
      observations.cableS[at] = (10 * station - scan - 0.5) * 1e-12;
      observations.temperatureC[at] = 12 * station - 5 + scan / 8;
      observations.pressureHpa[at] = 900 + 50 * station + scan / 4;
      observations.relativeHumidity[at] = 0.25 * (station + 1) + scan / 1024;
    });
  }
  return {
    name: '21MAR04XA',
    code: 'T9001',
    format: 'ngs',
    simulated: false,
    vgos: false,
    stations: [
      { name: 'NORTH', positionM: [3_100_000.125, 900_000.25, 5_480_000.5], mount: 'AZEL', axisOffsetM: 0 },
      { name: 'WEST85_3', positionM: [-1_500_000.75, -5_000_000.5, 3_650_000.25], mount: 'EQUA', axisOffsetM: 6.5 },
      { name: 'SOUTH-1', positionM: [5_000_000.5, 2_700_000.25, -2_890_000.125], mount: 'X-YE', axisOffsetM: -0.25 },
    ],
    sources: [
      { name: 'QUASAR1', raRad: 1.25, decRad: 0.75 },
      { name: 'QUASAR2', raRad: 4.5, decRad: -0.005 },
    ],
    scans: Array.from({ length: scanCount }, (_, scan) => ({
      epoch: { mjd: 59_277, seconds: 64_800.5 + 90 * scan },
      source: scan % 2,
    })),
    observations,
    warnings: [],
  };
}
