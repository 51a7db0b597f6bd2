// The a priori part of the tropospheric delay: IERS Conventions (2010), eq. 9.12.
import type { PathModel } from './station-model.js';

export const hydrostaticDelay: PathModel = {
  name: 'hydrostaticDelay',
  forStation: () => (view) => view.mapping.hydrostatic * view.weather.zhdM,
};

export const aprioriGradients: PathModel = {
  name: 'aprioriGradients',
  forStation({ site }) {
    if (!site.apriori.meanGradients) return undefined;
    const { northM, eastM } = site.apriori.meanGradients;
    return ({ mapping, azimuthRad }) =>
      mapping.gradient * (northM * Math.cos(azimuthRad) + eastM * Math.sin(azimuthRad));
  },
};
