import type { Warning } from '../../data/diagnostics.js';
import type { Mount } from '../../data/session.js';
import type { Vector3 } from '../../numerics/vector3.js';

export interface AntennaAxis {
  rateDegPerMin: number;
  /** Lost at every slew to acceleration and settling. */
  overheadS: number;
  /** An azimuth axis can span more than a full turn: its cable wrap. */
  minDeg: number;
  maxDeg: number;
}

/** A line of antenna.cat. */
export interface SkedAntenna {
  name: string;
  mount: Mount;
  axisOffsetM: number;
  /** Azimuth and elevation, hour angle and declination, or X and Y. */
  axes: [AntennaAxis, AntennaAxis];
  /** The keys into position.cat, equip.cat and mask.cat. */
  positionId: string;
  equipmentId?: string;
  maskId?: string;
}

/** A line of position.cat. */
export interface SkedPosition {
  id: string;
  name: string;
  positionM: Vector3;
}

export interface BandSensitivity {
  band: string;
  /** System equivalent flux density at the zenith. */
  sefdJy: number;
  /** Toward the horizon the SEFD grows by the factor c0 + c1 / sin(elevation)^power. */
  elevationModel?: { power: number; c0: number; c1: number };
}

/** A line of equip.cat. */
export interface SkedEquipment {
  id: string;
  name: string;
  bands: BandSensitivity[];
}

/** A function given at rising arguments, in degrees. */
export interface MaskCurve {
  /** With "steps", each value holds up to the next argument, and the last argument has none. */
  shape: 'lines' | 'steps';
  argumentsDeg: number[];
  valuesDeg: number[];
}

/** An entry of mask.cat. */
export interface SkedMask {
  id: string;
  name: string;
  /** "horizon" is the lowest elevation by azimuth; "axis", the widest angle of the first axis by that of the second. */
  kind: 'horizon' | 'axis';
  curve: MaskCurve;
}

/** A line of a source catalogue. */
export interface SkedSource {
  iauName: string;
  commonName?: string;
  raRad: number;
  decRad: number;
}

export interface SkedEntries {
  'sked-antennas': SkedAntenna;
  'sked-positions': SkedPosition;
  'sked-equipment': SkedEquipment;
  'sked-masks': SkedMask;
  'sked-sources': SkedSource;
  'sked-stations': SkedStation;
}

/** A line of stations.cat: which antenna stands at which position. */
export interface SkedStation {
  id: string;
  antennaName: string;
  positionName: string;
}

export type SkedKind = keyof SkedEntries;

export interface SkedCatalogue<Kind extends SkedKind> {
  /** From the VERSION comment. */
  version?: string;
  entries: SkedEntries[Kind][];
  warnings: Warning[];
}
