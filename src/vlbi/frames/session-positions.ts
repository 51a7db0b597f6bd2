import type { Vector3 } from '../numerics/vector3.js';

export interface StationPosition {
  name: string;
  /** Of the antenna's reference point. */
  positionM: Vector3;
  sigmaM: Vector3;
  cdpCode?: string;
  domes?: string;
  eccentricityM?: Vector3;
}

/** The input of a frame: the station positions of one session. */
export interface SessionPositions {
  name: string;
  mjd: number;
  /** False for rows of a table that merely share an epoch. The default rules on networks spare those. */
  isNetwork: boolean;
  simulated?: boolean;
  stations: StationPosition[];
  /** Of X, Y and Z of each station in turn, in any minimal datum. Without it the coordinates are uncorrelated. */
  covarianceM2?: Float64Array;
}
