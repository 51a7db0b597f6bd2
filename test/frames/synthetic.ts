// Invented position series with a known truth, for tests and the benchmark.
import { mjdToIso, perAxis, seasonalAngleRad } from '../../src/vlbi/data/frame-motion.js';
import { fromGeodetic, localAxesAt } from '../../src/vlbi/data/geodesy.js';
import type { SessionPositions } from '../../src/vlbi/frames/session-positions.js';
import { add, cross, rotateBack, scale, type Vector3 } from '../../src/vlbi/numerics/vector3.js';
import { RandomStream } from '../../src/vlbi/simulation/random.js';

export const FIRST_MJD = 52_000;

export interface Site {
  name: string;
  originM: Vector3;
  velocityMPerYear: Vector3;
  /** Further motion in up, east and north. */
  localM?: (mjd: number) => Vector3;
  observes?: (mjd: number) => boolean;
}

/** Spread evenly over the globe. */
export const globalSites = (count: number): Site[] =>
  Array.from({ length: count }, (_, i) => ({
    name: `SITE${String(i).padStart(3, '0')}`,
    originM: fromGeodetic({ latitudeRad: Math.asin((2 * i + 1) / count - 1), longitudeRad: 2.4 * i, heightM: 200 }),
    velocityMPerYear: [0.02 * Math.sin(i), 0.03 * Math.cos(2 * i), 0.01 * Math.sin(3 * i + 1)],
  }));

export const truePositionM = ({ originM, velocityMPerYear, localM }: Site, mjd: number): Vector3 =>
  add(
    add(originM, scale(velocityMPerYear, (mjd - FIRST_MJD) / 365.25)),
    rotateBack(localAxesAt(originM), localM?.(mjd) ?? [0, 0, 0]),
  );

export const annualUp =
  (amplitudeM: number, peakDay = 0) =>
  (mjd: number): Vector3 => [amplitudeM * Math.cos(seasonalAngleRad(mjd - peakDay, 1)), 0, 0];

/** In up, east and north. It must be asked for its epochs in order of time; it remembers them. */
export function randomWalkMotion(noiseMm2PerDay: Vector3, random: RandomStream): (mjd: number) => Vector3 {
  const known = new Map<number, Vector3>();
  let [latestMjd, latestM]: [number, Vector3] = [FIRST_MJD, [0, 0, 0]];
  return (mjd) => {
    if (!known.has(mjd)) {
      const stepM = perAxis((axis) => (Math.sqrt(noiseMm2PerDay[axis] * (mjd - latestMjd)) * random.normal()) / 1000);
      [latestMjd, latestM] = [mjd, add(latestM, stepM)];
      known.set(mjd, latestM);
    }
    return known.get(mjd)!;
  };
}

export interface Campaign {
  sessions: number;
  years: number;
  /** White noise that is added, and the formal error that is stated. */
  noiseM?: number;
  sigmaM?: number;
  /** Each session's own random translation, and rotation at the surface. */
  datumErrorM?: number;
  /** How many of the observing sites take part; all unless given. */
  networkSize?: number;
  seed?: number;
}

/** Sessions at uneven epochs, with formal errors that differ from one coordinate to the next. */
export function observe(sites: Site[], campaign: Campaign): SessionPositions[] {
  const { sessions, years, noiseM = 0, sigmaM = 0.004, datumErrorM = 0, networkSize, seed = 1 } = campaign;
  const random = new RandomStream('frame', seed);
  return Array.from({ length: sessions }, (_, i) => {
    const mjd = FIRST_MJD + Math.round((((i + 0.8 * random.uniform()) * years * 365.25) / sessions) * 1440) / 1440;
    const [shiftM, turnRad] = [1, 1 / 6.4e6].map((unit) => perAxis(() => unit * datumErrorM * random.normal()));
    const network = sites
      .filter((site) => site.observes?.(mjd) ?? true)
      .map((site) => ({ site, lot: random.uniform() }))
      .sort((a, b) => a.lot - b.lot)
      .slice(0, networkSize);
    const stations = network.map(({ site }) => {
      const errorM = add(
        add(shiftM, cross(turnRad, site.originM)),
        perAxis(() => noiseM * random.normal()),
      );
      const positionM = add(truePositionM(site, mjd), errorM);
      return { name: site.name, positionM, sigmaM: perAxis(() => sigmaM * (0.8 + 0.4 * random.uniform())) };
    });
    return { name: `S${i}`, mjd, isNetwork: sites.length > 3, simulated: true, stations };
  });
}

export const positionsCsv = (sessions: SessionPositions[]): string =>
  [
    'station,epoch,x_m,y_m,z_m,sigma_x_m,sigma_y_m,sigma_z_m',
    ...sessions.flatMap(({ mjd, stations }) =>
      stations.map(({ name, positionM, sigmaM }) =>
        [name, mjdToIso(mjd), ...[...positionM, ...sigmaM].map((value) => value.toFixed(6))].join(),
      ),
    ),
    '',
  ].join('\n');

/** The sites' linear motion as a station list, to serve as a reference frame. */
export const referenceSsc = (sites: Site[]): string =>
  [
    'TRUTH STATION POSITIONS AT EPOCH 2005.0 AND VELOCITIES',
    ...sites.flatMap((site) => {
      const positionM = truePositionM({ ...site, localM: undefined }, 53_371).map((one) => one.toFixed(7));
      return [
        `--------- ${site.name.padEnd(16)}VLBI  ----  ${positionM.join(' ')} 0.001 0.001 0.001`,
        `---------   ${site.velocityMPerYear.map((one) => one.toFixed(9)).join(' ')} .0001 .0001 .0001`,
      ];
    }),
    '',
  ].join('\n');
