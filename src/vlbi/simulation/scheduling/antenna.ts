import type { Mount } from '../../data/session.js';
import type { AntennaAxis, BandSensitivity, MaskCurve } from '../../formats/sked/index.js';
import type { Vector3 } from '../../numerics/vector3.js';

/** All that the scheduler knows of a station. */
export interface Antenna {
  name: string;
  positionM: Vector3;
  mount: Mount;
  axisOffsetM: number;
  axes: [AntennaAxis, AntennaAxis];
  /** The lowest elevation by azimuth. */
  horizonMask?: MaskCurve;
  /** The widest angle of the first axis by that of the second. */
  axisMask?: MaskCurve;
  xBand: Omit<BandSensitivity, 'band'>;
  sBand: Omit<BandSensitivity, 'band'>;
}

export interface RadioSource {
  name: string;
  raRad: number;
  decRad: number;
  /** Correlated flux density, taken to be the same on every baseline and in both bands. */
  fluxJy: number;
}

/** A fast 13 m dish, as the VGOS design asks for. */
export const vgosAntenna = (name: string, positionM: Vector3): Antenna => ({
  name,
  positionM,
  mount: 'AZEL',
  axisOffsetM: 0,
  axes: [
    { rateDegPerMin: 720, overheadS: 5, minDeg: -90, maxDeg: 450 },
    { rateDegPerMin: 360, overheadS: 5, minDeg: 5, maxDeg: 88 },
  ],
  xBand: { sefdJy: 2500 },
  sBand: { sefdJy: 2500 },
});
