import type { Vector3 } from '../numerics/vector3.js';
import type { ModelOptions, StationSwitch } from './model-options.js';
import type { Track, View } from './view.js';

/** An effect that each station has on its own. Its name is that of its switch and of its term. */
export interface StationModel<Value> {
  name: StationSwitch;
  /** Gives undefined where the a priori products hold nothing for the station. */
  forStation(track: Track, options: ModelOptions): ((view: View) => Value) | undefined;
}

/** Moves the reference point: Earth-fixed, in metres. */
export type DisplacementModel = StationModel<Vector3>;

/** Lengthens the signal's path at the station, in metres. */
export type PathModel = StationModel<number>;
