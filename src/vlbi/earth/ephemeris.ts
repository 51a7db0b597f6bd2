// The solar system from VSOP87B (Bretagnon and Francou 1988) and the abridged ELP-2000/82 Moon, both from astronomia.
import { createRequire } from 'node:module';
import { position as eclipticMoon } from 'astronomia/moonposition';
import { Planet, type PlanetSeries } from 'astronomia/planetposition';
import { SECONDS_PER_DAY } from '../numerics/units.js';
import {
  add,
  type Matrix3,
  rotate,
  rotateBack,
  scale,
  subtract,
  type Vector3,
  ZERO_VECTOR,
} from '../numerics/vector3.js';
import { JD_OF_MJD_ZERO } from '../time/epoch.js';
import { ASTRONOMICAL_UNIT_M, GM_EARTH_M3_PER_S2, GM_SUN_M3_PER_S2, MOON_TO_EARTH_MASS } from './constants.js';
import { gridded, SLOW_STEP_DAYS } from './gridded-series.js';
import { celestialToEcliptic } from './precession-nutation.js';
import { direction } from './rotations.js';

/** Each with its satellites, in m³/s², from JPL DE440. */
const PLANET_GM = {
  mercury: 2.2031869e13,
  venus: 3.2485859e14,
  mars: 4.2828376e13,
  jupiter: 1.2671276e17,
  saturn: 3.7940585e16,
  uranus: 5.7945564e15,
  neptune: 6.8365271e15,
};

/** The Earth, the Sun, the Moon and then the planets: the order of every list here. */
const BODY_GM = [
  GM_EARTH_M3_PER_S2,
  GM_SUN_M3_PER_S2,
  GM_EARTH_M3_PER_S2 * MOON_TO_EARTH_MASS,
  ...Object.values(PLANET_GM),
];
const TOTAL_GM = BODY_GM.reduce((sum, gm) => sum + gm);

/** From the ecliptic of VSOP87 to the equator of J2000, as published with the theory. */
const VSOP_TO_EQUATOR: Matrix3 = [
  [1, 0.00000044036, -0.000000190919],
  [-0.000000479966, 0.917482137087, -0.397776982902],
  [0, 0.397776982902, 0.917482137087],
];

/** In radians or astronomical units. The other planets only move the barycentre and bend the ray. */
const SMALLEST_PLANET_TERM = 3e-7;

function loadPlanet(name: string, smallestTerm: number): Planet {
  // The tables are 1.7 MB of source, so they are read only once a delay is wanted.
  const series: PlanetSeries = createRequire(import.meta.url)(`astronomia/data/vsop87B${name}`).default;
  const abridge = (powers: PlanetSeries['L']): PlanetSeries['L'] =>
    Object.fromEntries(
      Object.entries(powers).map(([power, terms]) => [power, terms.filter((term) => term[0] >= smallestTerm)]),
    );
  return new Planet({ ...series, L: abridge(series.L), B: abridge(series.B), R: abridge(series.R) });
}

let planets: Planet[] | undefined;

/** TDB differs from TT by under 2 ms, in which the Earth's velocity changes by 0.01 mm/s: TT serves for it. */
function barycentricPositionsM(ttMjd: number): number[] {
  planets ??= [loadPlanet('earth', 0), ...Object.keys(PLANET_GM).map((name) => loadPlanet(name, SMALLEST_PLANET_TERM))];
  const [earth, ...others] = planets.map((planet) => {
    const { lon, lat, range } = planet.position2000(ttMjd + JD_OF_MJD_ZERO);
    return rotate(VSOP_TO_EQUATOR, scale(direction(lon, lat), range! * ASTRONOMICAL_UNIT_M));
  });
  const { lon, lat, range } = eclipticMoon(ttMjd + JD_OF_MJD_ZERO);
  const moon = add(earth, rotateBack(celestialToEcliptic(ttMjd), scale(direction(lon, lat), range! * 1000)));

  const heliocentric = [earth, ZERO_VECTOR, moon, ...others];
  const barycentre = heliocentric.reduce((sum, body, i) => add(sum, scale(body, BODY_GM[i] / TOTAL_GM)), ZERO_VECTOR);
  return heliocentric.flatMap((body) => subtract(body, barycentre));
}

const interpolatedPositionsM = gridded(SLOW_STEP_DAYS, barycentricPositionsM);

export interface Body {
  gmM3PerS2: number;
  /** From the geocentre. */
  positionM: Vector3;
  /** Barycentric. */
  velocityMPerS: Vector3;
}

/** Along the axes of the GCRS. */
export interface SolarSystem {
  earth: Body;
  sun: Body;
  moon: Body;
  planets: Body[];
}

/** A power of two, so that it adds to a date without rounding. */
const HALF_SPAN_DAYS = 2 ** -11;

export function solarSystem(ttMjd: number): SolarSystem {
  const before = interpolatedPositionsM(ttMjd - HALF_SPAN_DAYS);
  const after = interpolatedPositionsM(ttMjd + HALF_SPAN_DAYS);
  const position = (i: number): number => (before[i] + after[i] - before[i % 3] - after[i % 3]) / 2;
  const velocity = (i: number): number => (after[i] - before[i]) / (2 * HALF_SPAN_DAYS * SECONDS_PER_DAY);
  const bodies = BODY_GM.map((gmM3PerS2, body): Body => ({
    gmM3PerS2,
    positionM: [position(3 * body), position(3 * body + 1), position(3 * body + 2)],
    velocityMPerS: [velocity(3 * body), velocity(3 * body + 1), velocity(3 * body + 2)],
  }));
  return { earth: bodies[0], sun: bodies[1], moon: bodies[2], planets: bodies.slice(3) };
}
