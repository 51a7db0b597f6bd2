import { solveEquations } from '../combination/solve-equations.js';
import { InputError } from '../data/diagnostics.js';
import { perAxis } from '../data/frame-motion.js';
import type { NormalEquations } from '../data/normal-equations.js';
import { POSITION_TYPES, type SinexParameter } from '../formats/sinex/index.js';
import { submatrix } from '../numerics/matrix.js';
import { toMjd } from '../time/epoch.js';
import type { FrameOptions } from './frame-options.js';
import type { SessionPositions, StationPosition } from './session-positions.js';

export type CovarianceKind = FrameOptions['covariance'];

/** What normal equations and SINEX files have in common. */
export interface Estimates extends Pick<NormalEquations, 'sessionName' | 'simulated' | 'start' | 'stations'> {
  parameters: Omit<SinexParameter, 'solution'>[];
}

export const hasPositionEstimates = ({ parameters }: Estimates): boolean =>
  parameters.every(({ type, estimate }) => estimate !== undefined || !type.startsWith('STA'));

/** A station that was held fixed says nothing about the frame, and is left out. */
export function positionsFromEstimates(estimates: Estimates, covariance?: Float64Array): SessionPositions {
  const { sessionName, simulated, start, parameters } = estimates;
  if (parameters.some(({ type }) => type === 'VELX')) {
    throw new InputError('not-a-session', 'The file has velocities, so it is a frame and not one session.');
  }
  const indices: number[] = [];
  const stations = estimates.stations.flatMap(({ name, cdpCode, domes, eccentricityM }): StationPosition[] => {
    const own = POSITION_TYPES.map((wanted) =>
      parameters.findIndex(({ type, owner }) => type === wanted && owner === name),
    );
    if (!own.every((index) => parameters[index]?.estimate !== undefined && parameters[index].sigma)) return [];
    indices.push(...own);
    const positionM = perAxis((axis) => parameters[own[axis]].estimate!);
    const variance = (index: number): number =>
      covariance?.[index * (parameters.length + 1)] ?? parameters[index].sigma! ** 2;
    return [
      { name, cdpCode, domes, eccentricityM, positionM, sigmaM: perAxis((axis) => Math.sqrt(variance(own[axis]))) },
    ];
  });
  return {
    name: sessionName,
    mjd: toMjd(parameters[indices[0]]?.epoch ?? start),
    isNetwork: true,
    simulated,
    stations,
    covarianceM2: covariance && submatrix(covariance, parameters.length, indices),
  };
}

/** The session's own estimates serve the diagonal frame. Otherwise the equations are solved with a minimal datum. */
export function positionsFromEquations(equations: NormalEquations, kind: CovarianceKind): SessionPositions {
  if (kind === 'diagonal' && hasPositionEstimates(equations)) return positionsFromEstimates(equations);
  const { parameters, covariance } = solveEquations(equations);
  return positionsFromEstimates({ ...equations, parameters }, kind === 'full' ? covariance : undefined);
}
