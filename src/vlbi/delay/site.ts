import type { StationApriori } from '../apriori/resolved.js';
import { type Geodetic, localAxes, toGeodetic } from '../data/geodesy.js';
import type { AprioriStation } from '../data/linearisation.js';
import type { Mount } from '../data/session.js';
import { type GeocentricPlace, geocentricPlace } from '../earth/geocentric.js';
import { add, type Matrix3, type Vector3, ZERO_VECTOR } from '../numerics/vector3.js';
import type { Epoch } from '../time/epoch.js';
import { isOnAt, type ModelOptions, type StationSwitch } from './model-options.js';

/** A station with its a priori values, placed at the reference epoch. */
export interface Site {
  apriori: StationApriori;
  /** As the linearisation reports it. */
  station: AprioriStation;
  mount: Mount;
  place: Geodetic;
  /** Up, east and north on the ellipsoid. */
  axes: Matrix3;
  geocentric: GeocentricPlace;
  isOn: (model: StationSwitch) => boolean;
  /** The reference point before any displacement model, post-seismic motion being one of them. */
  restingPositionM: (epoch: Epoch) => Vector3;
}

export function createSite(
  apriori: StationApriori,
  options: ModelOptions,
  referenceEpoch: Epoch,
  correctionM: Vector3 = ZERO_VECTOR,
): Site {
  const { name, inFrame, cdpCode, domes, twoLetterCode, positionAt } = apriori;
  const isOn = (model: StationSwitch): boolean => isOnAt(options, model, name);
  const restingPositionM = (epoch: Epoch): Vector3 => {
    const { linearM, eccentricityM } = positionAt(epoch);
    return add(add(linearM, eccentricityM), correctionM);
  };
  const { postSeismicM, eccentricityM } = positionAt(referenceEpoch);
  const positionM = add(restingPositionM(referenceEpoch), isOn('postSeismic') ? postSeismicM : ZERO_VECTOR);
  const place = toGeodetic(positionM);
  return {
    apriori,
    station: { name, positionM, eccentricityM, inFrame, cdpCode, domes, twoLetterCode },
    mount: apriori.mount,
    place,
    axes: localAxes(place),
    geocentric: geocentricPlace(positionM),
    isOn,
    restingPositionM,
  };
}
