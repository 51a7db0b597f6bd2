import { cubicSpline } from '../../numerics/interpolation.js';
import { PS_PER_M, RAD_PER_DEG } from '../../numerics/units.js';
import type { PathModel } from '../station-model.js';

/** Onsala's table holds at 19 °C, and its path grows by 0.47 mm/K (Nothnagel, Holst and Haas 2019). */
const warmingM = (station: string, temperatureC: number): number =>
  station === 'ONSALA60' && !Number.isNaN(temperatureC) ? 0.47e-3 * (temperatureC - 19) : 0;

/** The IVS tables of the path by elevation, which ITRF2020 was computed with. */
export const gravitationalDeformation: PathModel = {
  name: 'gravitationalDeformation',
  forStation({ site }) {
    const { deformation, name } = site.apriori;
    if (!deformation) return undefined;
    const delayPs = cubicSpline(deformation.elevationDeg, deformation.delayPs);
    return (view) => delayPs(view.elevationRad / RAD_PER_DEG) / PS_PER_M + warmingM(name, view.weather.temperatureC);
  },
};
