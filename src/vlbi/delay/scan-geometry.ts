import type { SessionApriori } from '../apriori/resolved.js';
import { EARTH_ROTATION_RAD_PER_S, TT_MINUS_TAI_S } from '../earth/constants.js';
import type { EarthOrientation } from '../earth/daily-eop.js';
import { solarSystem } from '../earth/ephemeris.js';
import { oceanTidePhasors } from '../earth/ocean-loading.js';
import { polarMotion, terrestrialToCelestial } from '../earth/orientation.js';
import { type ReferencePole, type Wobble, wobble } from '../earth/pole-tide.js';
import { type CelestialPole, celestialPole } from '../earth/precession-nutation.js';
import { direction } from '../earth/rotations.js';
import { type SolidTideForcing, solidTideForcing } from '../earth/solid-tide.js';
import { libration, oceanTideEop, type SubdailyEop, type SubdailyEopModel } from '../earth/subdaily-eop.js';
import { SECONDS_PER_DAY } from '../numerics/units.js';
import { add, cross, type Matrix3, rotateBack, scale, type Vector3 } from '../numerics/vector3.js';
import { type Epoch, toMjd } from '../time/epoch.js';
import { taiMinusUtcS } from '../time/leap-seconds.js';
import type { EopModel } from './apriori-eop.js';
import { type GravityField, gravityField } from './gravitational-delay.js';
import type { ModelOptions } from './model-options.js';
import type { SourcePosition } from './source-position.js';

/**
 * What all stations share in one scan. Every vector is resolved along the Earth-fixed axes of that instant:
 * turning the sky once is cheaper than turning each station.
 */
export interface ScanGeometry {
  epoch: Epoch;
  utcMjd: number;
  ttMjd: number;
  source: SourcePosition;
  /** The barycentric unit vector K to the source, and its derivatives. */
  toSource: Vector3;
  toSourcePerRa: Vector3;
  toSourcePerDec: Vector3;
  /** Barycentric. */
  earthVelocityMPerS: Vector3;
  spinRadPerS: Vector3;
  /** The rotation vectors by which one radian of dX or dY turns the Earth. */
  turnPerDX: Vector3;
  turnPerDY: Vector3;
  dailyEop: EarthOrientation;
  oceanTideEop: SubdailyEop;
  libration: SubdailyEop;
  gravity: GravityField;
  solidTide: SolidTideForcing;
  oceanTidePhasors: number[];
  wobble: Wobble;
}

/** What the scans of a session share. */
export interface EarthModel {
  dailyEop: EopModel;
  oceanTideEop: SubdailyEopModel;
  libration: SubdailyEopModel;
  leapSeconds: SessionApriori['leapSeconds'];
  referencePole: ReferencePole;
}

const noSubdailyEop: SubdailyEopModel = () => ({ xPoleRad: 0, yPoleRad: 0, ut1S: 0 });

export const earthModel = (dailyEop: EopModel, apriori: SessionApriori, options: ModelOptions): EarthModel => ({
  dailyEop,
  oceanTideEop: options.oceanTideEop && apriori.subdailyEop ? oceanTideEop(apriori.subdailyEop) : noSubdailyEop,
  libration: options.libration ? libration : noSubdailyEop,
  leapSeconds: apriori.leapSeconds,
  referencePole: options.referencePole,
});

/** The pole tips about the perpendicular to its motion; with X, the term −XY/2 of s also turns the Earth about it. */
function poleAxes({ xRad, yRad }: CelestialPole, toCelestial: Matrix3): [Vector3, Vector3, Vector3] {
  const z = Math.sqrt(1 - xRad * xRad - yRad * yRad);
  const pole: Vector3 = [xRad, yRad, z];
  return [
    rotateBack(toCelestial, scale(pole, EARTH_ROTATION_RAD_PER_S)),
    rotateBack(toCelestial, add(cross(pole, [1, 0, -xRad / z]), scale(pole, yRad))),
    rotateBack(toCelestial, cross(pole, [0, 1, -yRad / z])),
  ];
}

export function scanGeometry(epoch: Epoch, source: SourcePosition, earth: EarthModel): ScanGeometry {
  const utcMjd = toMjd(epoch);
  const dailyEop = earth.dailyEop(utcMjd);
  const taiSeconds = epoch.seconds + taiMinusUtcS(epoch.mjd, earth.leapSeconds);
  const ttMjd = epoch.mjd + (taiSeconds + TT_MINUS_TAI_S) / SECONDS_PER_DAY;
  const ut1Seconds = taiSeconds + dailyEop.ut1MinusTaiS;
  const ut1Mjd = epoch.mjd + ut1Seconds / SECONDS_PER_DAY;

  const ocean = earth.oceanTideEop(ut1Mjd);
  const librating = earth.libration(ut1Mjd);
  const pole = celestialPole(ttMjd, dailyEop.dXRad, dailyEop.dYRad);
  const toCelestial = terrestrialToCelestial(
    ttMjd,
    { mjd: epoch.mjd, seconds: ut1Seconds + ocean.ut1S + librating.ut1S },
    pole,
    polarMotion(
      dailyEop.xPoleRad + ocean.xPoleRad + librating.xPoleRad,
      dailyEop.yPoleRad + ocean.yPoleRad + librating.yPoleRad,
    ),
  );
  const earthFixed = (celestial: Vector3): Vector3 => rotateBack(toCelestial, celestial);

  const bodies = solarSystem(ttMjd);
  const toSource = direction(source.raRad, source.decRad);
  const axes = poleAxes(pole, toCelestial);
  return {
    epoch,
    utcMjd,
    ttMjd,
    source,
    toSource: earthFixed(toSource),
    toSourcePerRa: earthFixed([-toSource[1], toSource[0], 0]),
    toSourcePerDec: earthFixed(direction(source.raRad, source.decRad + Math.PI / 2)),
    earthVelocityMPerS: earthFixed(bodies.earth.velocityMPerS),
    spinRadPerS: axes[0],
    turnPerDX: axes[1],
    turnPerDY: axes[2],
    dailyEop,
    oceanTideEop: ocean,
    libration: librating,
    gravity: gravityField(bodies, toSource, toCelestial),
    solidTide: solidTideForcing(ut1Mjd, earthFixed(bodies.sun.positionM), earthFixed(bodies.moon.positionM)),
    oceanTidePhasors: oceanTidePhasors(utcMjd),
    wobble: wobble(utcMjd, dailyEop.xPoleRad, dailyEop.yPoleRad, earth.referencePole),
  };
}
