import { RAD_PER_DEG } from '../../numerics/units.js';
import type { Vector3 } from '../../numerics/vector3.js';
import type { Antenna } from './antenna.js';
import { type AxisAngles, MountGeometry } from './mount.js';
import { SKY_CELLS, skyCell } from './sky-coverage.js';

/** A cell of the sky is as good as new after so many scans elsewhere. */
const REMEMBERED_SCANS = 30;

/** An antenna while its schedule is being made. Times are seconds from the start of the session. */
export class StationState {
  readonly geometry: MountGeometry;
  /** When its last scan ends, or until when it is known to have nothing to do. */
  freeS = 0;
  scans = 0;
  private lastScan?: { endS: number; angles: AxisAngles };
  /** For each cell of the sky, the count of scans when it was last seen. */
  private readonly lastSeen = new Float64Array(SKY_CELLS).fill(-Infinity);

  constructor(
    readonly antenna: Antenna,
    minElevationDeg: number,
  ) {
    this.geometry = new MountGeometry(antenna, minElevationDeg);
  }

  /** Before its first scan an antenna waits on source, in the middle of its cable wrap. */
  reach(direction: Vector3): AxisAngles | undefined {
    const { minDeg, maxDeg } = this.antenna.axes[0];
    return this.geometry.reach(direction, this.lastScan?.angles.axis1Deg ?? (minDeg + maxDeg) / 2);
  }

  slewS(to: AxisAngles): number {
    return this.lastScan ? this.geometry.slewS(this.lastScan.angles, to) : 0;
  }

  readyS(to: AxisAngles, setupS: number): number {
    return this.lastScan ? Math.max(this.freeS, this.lastScan.endS + this.slewS(to) + setupS) : this.freeS;
  }

  /** From 0 where the antenna has just looked, to 1 where it has not looked for long. */
  novelty(direction: Vector3): number {
    return Math.min(1, (this.scans - this.lastSeen[this.cellOf(direction)]) / REMEMBERED_SCANS);
  }

  record(direction: Vector3, endS: number, anglesAtEnd: AxisAngles): void {
    this.freeS = endS;
    this.scans++;
    this.lastScan = { endS, angles: anglesAtEnd };
    this.lastSeen[this.cellOf(direction)] = this.scans;
  }

  private cellOf(direction: Vector3): number {
    return skyCell(this.geometry.azimuthDeg(direction) * RAD_PER_DEG, this.geometry.sinElevation(direction));
  }
}
