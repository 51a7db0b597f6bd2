import type { ResidualTable, Solution } from '../data/solution.js';
import type { Fit } from '../estimation/fit.js';
import { baselineKey, baselineOf, type SessionData } from '../estimation/session-data.js';
import { RAD_PER_DEG, RAD_PER_MAS } from '../numerics/units.js';
import { add, norm, rotate, scale, subtract, unit, type Vector3, ZERO_VECTOR } from '../numerics/vector3.js';
import { toIso } from '../time/epoch.js';
import { adjustedEop, EOP_PARAMETERS, eopIndex } from './eop-parameters.js';
import { summariseResiduals } from './residual-table.js';

export type Estimated = Pick<Fit, 'layout' | 'constants' | 'datum'>;

/** An index of −1 stands for a parameter that is fixed. */
const covarianceOf = ({ constants }: Estimated, a: number, b: number): number =>
  a < 0 || b < 0 ? 0 : constants.covariance[a * constants.values.length + b];

/** The error of Σ weights · parameters. */
function sigmaOf(fit: Estimated, indices: number[], weights: readonly number[] = [1]): number {
  let variance = 0;
  indices.forEach((a, i) => indices.forEach((b, j) => (variance += weights[i] * weights[j] * covarianceOf(fit, a, b))));
  return Math.sqrt(Math.max(0, variance));
}

const positionIndices = ({ layout }: Estimated, station: number): number[] =>
  layout.stations[station].position.map(({ constant }) => constant);

function adjustmentM(fit: Estimated, station: number): Vector3 {
  const [x, y, z] = positionIndices(fit, station).map((index) => fit.constants.values[index] ?? 0);
  return [x, y, z];
}

const positionM = (data: SessionData, fit: Estimated, station: number): Vector3 =>
  add(data.linearisation.stations[station].positionM, adjustmentM(fit, station));

const observedStations = ({ layout }: Estimated): number[] =>
  layout.stations.flatMap(({ observed }, k) => (observed ? [k] : []));

export function stationEstimates(data: SessionData, fit: Estimated, residuals: ResidualTable): Solution['stations'] {
  const summaries = summariseResiduals(residuals, (end) => residuals.station[end]);
  return observedStations(fit).map((k) => {
    const { name, twoLetterCode } = data.linearisation.stations[k];
    const { axes } = fit.layout.stations[k];
    const indices = positionIndices(fit, k);
    const [xM, yM, zM] = positionM(data, fit, k);
    const [sigmaXM, sigmaYM, sigmaZM] = indices.map((index) => sigmaOf(fit, [index]));
    const offsetM = add(adjustmentM(fit, k), data.corrections.stationsM?.[k] ?? ZERO_VECTOR);
    const [upMm, eastMm, northMm] = scale(rotate(axes, offsetM), 1000);
    const [sigmaUpMm, sigmaEastMm, sigmaNorthMm] = axes.map((axis) => 1000 * sigmaOf(fit, indices, axis));
    return {
      name,
      twoLetterCode,
      epoch: toIso(data.linearisation.referenceEpoch),
      ...{ xM, yM, zM, sigmaXM, sigmaYM, sigmaZM },
      inDatum: fit.datum.stations.includes(k),
      estimated: indices[0] >= 0,
      ...{ upMm, eastMm, northMm, sigmaUpMm, sigmaEastMm, sigmaNorthMm },
      ...summaries.get(k)!,
    };
  });
}

export function baselineEstimates(data: SessionData, fit: Estimated, residuals: ResidualTable): Solution['baselines'] {
  const summaries = summariseResiduals(residuals, (end) => (end & 1 ? baselineOf(data, end >> 1) : undefined));
  const names = data.stationNames;
  const stations = observedStations(fit).sort((a, b) => (names[a] < names[b] ? -1 : 1));
  return stations.flatMap((a, rank) =>
    stations.slice(rank + 1).map((b) => {
      const vectorM = subtract(positionM(data, fit, b), positionM(data, fit, a));
      const weights = [...scale(unit(vectorM), -1), ...unit(vectorM)];
      return {
        station1: names[a],
        station2: names[b],
        lengthM: norm(vectorM),
        sigmaLengthM: sigmaOf(fit, [...positionIndices(fit, a), ...positionIndices(fit, b)], weights) || 0,
        observationsUsed: 0,
        ...summaries.get(baselineKey(a, b)),
      };
    }),
  );
}

export function eopEstimate({ linearisation }: SessionData, fit: Estimated): Solution['eop'] {
  const [x, y, xRate, yRate, ut1, lod, dX, dY] = EOP_PARAMETERS.map((parameter) => eopIndex(fit.layout, parameter));
  const sigma = (index: number): number => sigmaOf(fit, [index]);
  const correlation = (a: number, b: number): number | undefined =>
    a < 0 || b < 0 ? undefined : covarianceOf(fit, a, b) / (sigma(a) * sigma(b));
  return {
    epoch: toIso(linearisation.referenceEpoch),
    ...adjustedEop(fit.layout, fit.constants.values, linearisation.eopAt(linearisation.referenceEpoch)),
    sigmaXPoleMas: sigma(x),
    sigmaYPoleMas: sigma(y),
    sigmaUt1Ms: sigma(ut1),
    sigmaLodMs: sigma(lod),
    sigmaDXMas: sigma(dX),
    sigmaDYMas: sigma(dY),
    sigmaXPoleRateMasPerDay: sigma(xRate),
    sigmaYPoleRateMasPerDay: sigma(yRate),
    correlationXY: correlation(x, y),
    correlationXUt1: correlation(x, ut1),
    correlationYUt1: correlation(y, ut1),
    correlationDXDY: correlation(dX, dY),
  };
}

export function sourceEstimates(data: SessionData, fit: Estimated, residuals: ResidualTable): Solution['sources'] {
  const summaries = summariseResiduals(residuals, (end) => (end & 1 ? residuals.source[end >> 1] : undefined));
  return data.linearisation.sources.flatMap(({ name, iersName, raRad, decRad }, k) => {
    if (!summaries.has(k)) return [];
    const [ra, dec] = fit.layout.sources[k].map(({ constant }) => constant);
    const degrees = (aprioriRad: number, index: number): number =>
      (aprioriRad + (fit.constants.values[index] ?? 0) * RAD_PER_MAS) / RAD_PER_DEG;
    return {
      name,
      iersName,
      raDeg: degrees(raRad, ra),
      decDeg: degrees(decRad, dec),
      sigmaRaCosDecMas: sigmaOf(fit, [ra], [Math.cos(decRad)]),
      sigmaDecMas: sigmaOf(fit, [dec]),
      estimated: ra >= 0,
      inDatum: fit.datum.sources.includes(k),
      observationsUsed: summaries.get(k)!.observationsUsed,
    };
  });
}
