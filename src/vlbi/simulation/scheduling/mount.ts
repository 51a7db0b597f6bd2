import { localAxes, toGeodetic } from '../../data/geodesy.js';
import type { Mount } from '../../data/session.js';
import type { MaskCurve } from '../../formats/sked/index.js';
import { RAD_PER_DEG } from '../../numerics/units.js';
import { cross, dot, type Matrix3, rotateBack, scale, unit, type Vector3 } from '../../numerics/vector3.js';
import type { Antenna } from './antenna.js';

/** Kept from every limit, for the aberration, nutation and UT1 that the scheduler's geometry leaves out. */
export const POINTING_MARGIN_DEG = 0.03;

/** Closer to the pole of a mount, its first axis cannot follow a source. */
const MAX_AXIS2_DEG = 88.5;

export interface AxisAngles {
  axis1Deg: number;
  axis2Deg: number;
}

/** The Earth-fixed directions of axis 1 at 0°, axis 1 at 90°, and axis 2 at 90°. */
function mountAxes(mount: Mount, local: Matrix3): Matrix3 {
  const [up, east, north] = local;
  const equatorial = (pole: Vector3): Matrix3 => {
    const west = unit(cross(up, pole));
    return [cross(pole, west), west, pole];
  };
  switch (mount) {
    case 'AZEL':
      return [north, east, up];
    case 'X-YN':
      return [up, east, north];
    case 'X-YE':
      return [up, scale(north, -1), east];
    case 'EQUA':
      return equatorial([0, 0, 1]);
    case 'RICH':
      // Richmond's polar axis was built for a latitude of 39.06°.
      return equatorial(rotateBack(local, [Math.sin(39.06 * RAD_PER_DEG), 0, Math.cos(39.06 * RAD_PER_DEG)]));
  }
}

function curveAt({ shape, argumentsDeg, valuesDeg }: MaskCurve, argumentDeg: number): number {
  let at = 0;
  while (at + 1 < valuesDeg.length && argumentsDeg[at + 1] <= argumentDeg) at++;
  if (shape === 'steps' || at + 1 === valuesDeg.length || argumentDeg <= argumentsDeg[at]) return valuesDeg[at];
  const fraction = (argumentDeg - argumentsDeg[at]) / (argumentsDeg[at + 1] - argumentsDeg[at]);
  return valuesDeg[at] + fraction * (valuesDeg[at + 1] - valuesDeg[at]);
}

/** The lowest and highest value of a curve between two arguments. */
function curveRange(curve: MaskCurve, fromDeg: number, toDeg: number): [number, number] {
  const values = [curveAt(curve, fromDeg), curveAt(curve, toDeg)];
  curve.valuesDeg.forEach((value, at) => {
    if (curve.argumentsDeg[at] > fromDeg && curve.argumentsDeg[at] < toDeg) values.push(value);
  });
  return [Math.min(...values), Math.max(...values)];
}

const HORIZON_BINS_PER_DEG = 4;

/** The highest point of the mask in each narrow bin of azimuth and just beside it. */
function horizonTable(mask: MaskCurve): Float64Array {
  const highest = (fromDeg: number, toDeg: number): number => curveRange(mask, fromDeg, toDeg)[1];
  const bins = 360 * HORIZON_BINS_PER_DEG;
  const within = Float64Array.from({ length: bins }, (_, bin) =>
    highest(bin / HORIZON_BINS_PER_DEG, (bin + 1) / HORIZON_BINS_PER_DEG),
  );
  return within.map((value, bin) => Math.max(value, within[(bin + 1) % bins], within[(bin + bins - 1) % bins]));
}

/** Where an antenna can point, and how long it takes to get there. Directions are Earth-fixed unit vectors. */
export class MountGeometry {
  private readonly local: Matrix3;
  private readonly axes: Matrix3;
  private readonly horizonDeg?: Float64Array;
  private readonly minSinElevation: number;

  constructor(
    private readonly antenna: Antenna,
    minElevationDeg: number,
  ) {
    this.local = localAxes(toGeodetic(antenna.positionM));
    this.axes = mountAxes(antenna.mount, this.local);
    this.horizonDeg = antenna.horizonMask && horizonTable(antenna.horizonMask);
    this.minSinElevation = Math.sin((minElevationDeg + POINTING_MARGIN_DEG) * RAD_PER_DEG);
  }

  sinElevation(direction: Vector3): number {
    return dot(this.local[0], direction);
  }

  elevationDeg(direction: Vector3): number {
    return Math.asin(this.sinElevation(direction)) / RAD_PER_DEG;
  }

  azimuthDeg(direction: Vector3): number {
    return (Math.atan2(dot(this.local[1], direction), dot(this.local[2], direction)) / RAD_PER_DEG + 360) % 360;
  }

  /** The axis angles on the cable wrap nearest to `nearAxis1Deg`, or undefined where the antenna cannot point. */
  reach(direction: Vector3, nearAxis1Deg: number): AxisAngles | undefined {
    if (!this.isAboveHorizon(direction)) return undefined;
    const [first, second] = this.antenna.axes;
    const axis2Deg = Math.asin(dot(this.axes[2], direction)) / RAD_PER_DEG;
    if (axis2Deg < second.minDeg + POINTING_MARGIN_DEG || axis2Deg > second.maxDeg - POINTING_MARGIN_DEG)
      return undefined;
    if (!(Math.abs(axis2Deg) <= MAX_AXIS2_DEG)) return undefined;

    const principalDeg = Math.atan2(dot(this.axes[1], direction), dot(this.axes[0], direction)) / RAD_PER_DEG;
    const marginDeg = axis1MarginDeg(axis2Deg);
    if (Math.abs(principalDeg) + marginDeg > this.widestAxis1Deg(axis2Deg)) return undefined;
    const fewestTurns = Math.ceil((first.minDeg + marginDeg - principalDeg) / 360);
    const mostTurns = Math.floor((first.maxDeg - marginDeg - principalDeg) / 360);
    if (fewestTurns > mostTurns) return undefined;
    const turns = Math.max(fewestTurns, Math.min(mostTurns, Math.round((nearAxis1Deg - principalDeg) / 360)));
    return { axis1Deg: principalDeg + 360 * turns, axis2Deg };
  }

  /** Both axes move at once. */
  slewS(from: AxisAngles, to: AxisAngles): number {
    const [first, second] = this.antenna.axes;
    const way1Deg = Math.abs(to.axis1Deg - from.axis1Deg) + axis1MarginDeg(from.axis2Deg) + axis1MarginDeg(to.axis2Deg);
    const way2Deg = Math.abs(to.axis2Deg - from.axis2Deg) + 2 * POINTING_MARGIN_DEG;
    return Math.max(
      first.overheadS + (60 * way1Deg) / first.rateDegPerMin,
      second.overheadS + (60 * way2Deg) / second.rateDegPerMin,
    );
  }

  /** Whether the antenna can move so within `seconds` while it tracks, which rules out unwinding the cable. */
  canTrack(from: AxisAngles, to: AxisAngles, seconds: number): boolean {
    const wayDeg = Math.abs(to.axis1Deg - from.axis1Deg);
    return wayDeg < 90 && 60 * wayDeg <= this.antenna.axes[0].rateDegPerMin * seconds;
  }

  private isAboveHorizon(direction: Vector3): boolean {
    if (this.sinElevation(direction) < this.minSinElevation) return false;
    if (!this.horizonDeg) return true;
    const maskDeg = this.horizonDeg[Math.floor(this.azimuthDeg(direction) * HORIZON_BINS_PER_DEG)];
    return this.elevationDeg(direction) >= maskDeg + POINTING_MARGIN_DEG;
  }

  private widestAxis1Deg(axis2Deg: number): number {
    const mask = this.antenna.axisMask;
    if (!mask) return Infinity;
    const [fromDeg, toDeg] = [axis2Deg - POINTING_MARGIN_DEG, axis2Deg + POINTING_MARGIN_DEG];
    if (fromDeg < mask.argumentsDeg[0] || toDeg > mask.argumentsDeg[mask.argumentsDeg.length - 1]) return 0;
    return curveRange(mask, fromDeg, toDeg)[0];
  }
}

/** Toward the pole of the mount, a small step on the sky is a large one of the first axis. */
const axis1MarginDeg = (axis2Deg: number): number => POINTING_MARGIN_DEG / Math.cos(axis2Deg * RAD_PER_DEG);
