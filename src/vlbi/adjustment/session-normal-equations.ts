import type { NormalEquations, NormalParameter, ParameterType } from '../data/normal-equations.js';
import { sessionSpan } from '../data/session-span.js';
import { countUsed, type Edits, endsByStation, USED } from '../estimation/edits.js';
import type { Fit } from '../estimation/fit.js';
import { reduceNormals } from '../estimation/reduce-normals.js';
import type { SessionData } from '../estimation/session-data.js';
import type { TrialColumns } from '../estimation/session-system.js';
import { submatrix } from '../numerics/matrix.js';
import { RAD_PER_MAS, SPEED_OF_LIGHT_M_PER_S as C } from '../numerics/units.js';
import type { Epoch } from '../time/epoch.js';
import { EOP_PARAMETERS, eopIndex } from './eop-parameters.js';

/** Carries the non-tidal loading through the filter, so that its effect on the right-hand side can be published. */
export function loadingColumn({ linearisation: { nonTidalLoadingS } }: SessionData): TrialColumns | undefined {
  return nonTidalLoadingS && { count: 1, fill: (observation, add) => add(0, -C * nonTidalLoadingS[observation]) };
}

interface Published {
  type: ParameterType;
  owner: string;
  apriori: number;
  index: number;
  /** The published unit per unit of the system. */
  factor: number;
}

function publishedParameters({ linearisation }: SessionData, { layout }: Pick<Fit, 'layout'>): Published[] {
  const eop = linearisation.eopAt(linearisation.referenceEpoch);
  const all: Published[] = [
    ...linearisation.stations.flatMap(({ name, positionM }, k) =>
      (['STAX', 'STAY', 'STAZ'] as const).map((type, axis) => {
        return {
          type,
          owner: name,
          apriori: positionM[axis],
          index: layout.stations[k].position[axis].constant,
          factor: 1,
        };
      }),
    ),
    ...EOP_PARAMETERS.map((parameter) => {
      return {
        type: parameter.type,
        owner: '',
        apriori: eop[parameter.field],
        index: eopIndex(layout, parameter),
        factor: parameter.sign,
      };
    }),
    ...linearisation.sources.flatMap(({ iersName: owner, raRad, decRad }, k): Published[] => [
      { type: 'RS_RA', owner, apriori: raRad, index: layout.sources[k][0].constant, factor: RAD_PER_MAS },
      { type: 'RS_DE', owner, apriori: decRad, index: layout.sources[k][1].constant, factor: RAD_PER_MAS },
    ]),
  ];
  return all.filter(({ index }) => index >= 0);
}

export type SolvedNormals = Pick<
  Fit,
  'layout' | 'constants' | 'datum' | 'trialNormals' | 'observationsUsed' | 'unknowns'
>;

/** The datum-free normal equations of positions, Earth orientation and sources, with all else reduced. */
export function sessionNormalEquations(data: SessionData, edits: Edits, fit: SolvedNormals): NormalEquations {
  const { session, linearisation } = data;
  const { constants, trialNormals } = fit;
  const published = publishedParameters(data, fit);
  const kept = published.map(({ index }) => index);
  const hasLoading = trialNormals.size > constants.values.length;
  const hidden = [...constants.values.keys()].filter((index) => !kept.includes(index));
  const reduced = reduceNormals(trialNormals, hasLoading ? [...kept, constants.values.length] : kept, hidden);
  const size = kept.length;
  const inPublishedUnits = (values: Float64Array): Float64Array =>
    values.slice(0, size).map((value, i) => value / published[i].factor);

  const epochOf = (end: number): Epoch => session.scans[session.observations.scan[end >> 1]].epoch;
  const sourceCounts = countUsed(data, edits).sources;
  const { start, end } = sessionSpan(session);
  return {
    sessionName: session.name,
    simulated: session.simulated,
    start,
    end,
    parameters: published.map(({ type, owner, apriori, index, factor }): NormalParameter => {
      const [estimate, sigma] = [apriori + factor * constants.values[index], Math.abs(factor) * constants.sigma(index)];
      return { type, owner, epoch: linearisation.referenceEpoch, apriori, estimate, sigma };
    }),
    matrix: submatrix(reduced.matrix, reduced.size, [...kept.keys()]).map(
      (entry, at) => entry / (published[Math.floor(at / size)].factor * published[at % size].factor),
    ),
    vector: inPublishedUnits(reduced.vector),
    weightedSquareSum: reduced.squareSum,
    observations: fit.observationsUsed,
    unknowns: fit.unknowns,
    stations: endsByStation(data, (i) => edits.status[i] === USED).flatMap((ends, k) => {
      if (ends.length === 0) return [];
      const { name, cdpCode, domes, positionM, eccentricityM } = linearisation.stations[k];
      const [first, last] = [epochOf(ends[0]), epochOf(ends[ends.length - 1])];
      return [{ name, cdpCode, domes, positionM, eccentricityM, first, last, inDatum: fit.datum.stations.includes(k) }];
    }),
    sources: linearisation.sources.flatMap(({ name, iersName, icrfDesignation, defining }, k) =>
      sourceCounts[k] > 0
        ? [{ iersName, ivsName: name, icrfDesignation, defining, observations: sourceCounts[k] }]
        : [],
    ),
    loadingVector: hasLoading ? inPublishedUnits(reduced.matrix.subarray(size * reduced.size)) : undefined,
  };
}
