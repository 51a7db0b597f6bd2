import type { SessionSource } from '../../data/session.js';
import { celestialToTerrestrial, sunDirection } from '../../earth/sky.js';
import { RAD_PER_DEG } from '../../numerics/units.js';
import { dot, rotate, type Vector3 } from '../../numerics/vector3.js';
import { addSeconds, type Epoch } from '../../time/epoch.js';
import type { ScheduleOptions } from './schedule-options.js';

const EARTH_ROTATION_RAD_PER_S = 7.292115e-5;
const SUN_MOTION_DEG_PER_S = 1.02 / 86_400;
const HOUR_S = 3600;

interface HourlySky {
  earthFixed: Vector3[];
  clearOfSun: boolean[];
}

const turned = ([x, y, z]: Vector3, cos: number, sin: number): Vector3 => [x * cos + y * sin, y * cos - x * sin, z];

/** Earth-fixed directions of the sources: found once an hour, and turned with the Earth in between. */
export class Sky {
  private readonly celestial: Vector3[];
  private readonly cosSunDistance: number;
  private readonly hours: HourlySky[] = [];

  constructor(
    sources: readonly SessionSource[],
    private readonly start: Epoch,
    { minSunDistanceDeg, maxScanS }: ScheduleOptions,
  ) {
    this.celestial = sources.map(({ raRad, decRad }) => [
      Math.cos(decRad) * Math.cos(raRad),
      Math.cos(decRad) * Math.sin(raRad),
      Math.sin(decRad),
    ]);
    const sunMotionDeg = SUN_MOTION_DEG_PER_S * (HOUR_S + maxScanS);
    this.cosSunDistance = Math.cos((minSunDistanceDeg + sunMotionDeg + 0.02) * RAD_PER_DEG);
  }

  directionsAt(timeS: number): Vector3[] {
    const angleRad = EARTH_ROTATION_RAD_PER_S * (timeS % HOUR_S);
    const [cos, sin] = [Math.cos(angleRad), Math.sin(angleRad)];
    return this.hourOf(timeS).earthFixed.map((direction) => turned(direction, cos, sin));
  }

  trackOf(source: number): (timeS: number) => Vector3 {
    return (timeS) => {
      const angleRad = EARTH_ROTATION_RAD_PER_S * (timeS % HOUR_S);
      return turned(this.hourOf(timeS).earthFixed[source], Math.cos(angleRad), Math.sin(angleRad));
    };
  }

  /** For the whole of a scan that starts then. */
  isClearOfSun(source: number, startS: number): boolean {
    return this.hourOf(startS).clearOfSun[source];
  }

  private hourOf(timeS: number): HourlySky {
    const hour = Math.floor(timeS / HOUR_S);
    return (this.hours[hour] ??= this.skyAt(addSeconds(this.start, hour * HOUR_S)));
  }

  private skyAt(epoch: Epoch): HourlySky {
    const [rotation, sun] = [celestialToTerrestrial(epoch), sunDirection(epoch)];
    return {
      earthFixed: this.celestial.map((direction) => rotate(rotation, direction)),
      clearOfSun: this.celestial.map((direction) => dot(direction, sun) < this.cosSunDistance),
    };
  }
}
