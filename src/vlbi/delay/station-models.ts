import { atmosphericTidesM } from '../earth/atmospheric-tides.js';
import { nonTidalLoadingM } from '../earth/non-tidal-loading.js';
import { oceanLoadingM } from '../earth/ocean-loading.js';
import { oceanPoleTideM, poleTideM } from '../earth/pole-tide.js';
import { solidTideM } from '../earth/solid-tide.js';
import { rotateBack } from '../numerics/vector3.js';
import { axisOffset } from './antenna/axis-offset.js';
import { gravitationalDeformation } from './antenna/gravitational-deformation.js';
import { thermalExpansion } from './antenna/thermal-expansion.js';
import { aprioriGradients, hydrostaticDelay } from './slant-delay.js';
import type { DisplacementModel, PathModel } from './station-model.js';

export const DISPLACEMENT_MODELS: DisplacementModel[] = [
  {
    name: 'postSeismic',
    forStation({ site }) {
      const { positionAt } = site.apriori;
      return ({ scan }) => positionAt(scan.epoch).postSeismicM;
    },
  },
  {
    name: 'solidTide',
    forStation({ site }) {
      return ({ scan }) => solidTideM(site.geocentric, scan.solidTide);
    },
  },
  {
    name: 'poleTide',
    forStation({ site }) {
      return ({ scan }) => poleTideM(site.geocentric, scan.wobble);
    },
  },
  {
    name: 'oceanLoading',
    forStation({ site: { apriori, axes } }) {
      const localM = apriori.oceanLoading && oceanLoadingM(apriori.oceanLoading);
      return localM && (({ scan }) => rotateBack(axes, localM(scan.oceanTidePhasors)));
    },
  },
  {
    name: 'oceanPoleTide',
    forStation({ site: { apriori, axes } }) {
      const coefficients = apriori.oceanPoleTide;
      return coefficients && (({ scan }) => rotateBack(axes, oceanPoleTideM(coefficients, scan.wobble)));
    },
  },
  {
    name: 'atmosphericTides',
    forStation({ site: { apriori, axes } }) {
      const harmonics = apriori.atmosphericTides;
      return harmonics && (({ scan }) => rotateBack(axes, atmosphericTidesM(harmonics, scan.ttMjd)));
    },
  },
  {
    name: 'nonTidalLoading',
    forStation({ site: { apriori, axes } }) {
      const series = Object.values(apriori.loadingSeries).filter(Boolean);
      return series.length > 0 ? ({ scan }) => rotateBack(axes, nonTidalLoadingM(series, scan.utcMjd)) : undefined;
    },
  },
];

export const PATH_MODELS: PathModel[] = [
  hydrostaticDelay,
  aprioriGradients,
  axisOffset,
  thermalExpansion,
  gravitationalDeformation,
];
