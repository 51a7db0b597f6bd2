import { type Condition, ConstrainedSolution, holdAtZero } from './constrained-solution.js';
import type { ReducedNormals } from './filter/forward.js';
import { EOP_NAMES, type ParameterLayout } from './parameter-layout.js';
import type { SessionData } from './session-data.js';

const MAS_PER_MS = 15.04;
/** An Earth orientation parameter with a larger formal error is beyond the network. */
const UNDETERMINED_MAS = 5;
/** How well an a priori series knows it. */
const APRIORI_EOP_SIGMA_MAS = 0.3;

export interface SolvedConstants {
  constants: ConstrainedSolution;
  /** All that was imposed: the datum and the priors of the published parameters. */
  conditions: Condition[];
  /** Whether Earth orientation had to lean on its a priori values. */
  eopConstrained: boolean;
}

/** Gives the reduced parameters their priors, which stay inside the normal equations that are published. */
export function addReducedPriors(normals: ReducedNormals, { allocator }: ParameterLayout): void {
  allocator.priorSigma.forEach((sigma, index) => {
    if (!allocator.published[index]) normals.matrix[index * normals.size + index] += sigma ** -2;
  });
}

export function solveConstants(
  normals: ReducedNormals,
  { linearisation }: SessionData,
  { allocator, eop }: ParameterLayout,
  datum: Condition[],
): SolvedConstants {
  const priors = allocator.priorSigma.flatMap((sigma, index) =>
    allocator.published[index] ? [holdAtZero(index, sigma)] : [],
  );
  const conditions = [...datum, ...priors];
  const constants = new ConstrainedSolution(normals, conditions);
  if (linearisation.eopOrigin === 'none') return { constants, conditions, eopConstrained: false };

  const leaning = EOP_NAMES.flatMap((name) => {
    const masPerUnit = name === 'ut1' ? MAS_PER_MS : 1;
    return Array.from({ length: eop[name].terms }, (_, k) => eop[name].constant + k)
      .filter((index) => constants.sigma(index) * masPerUnit > UNDETERMINED_MAS)
      .map((index) => holdAtZero(index, APRIORI_EOP_SIGMA_MAS / masPerUnit));
  });
  if (leaning.length === 0) return { constants, conditions, eopConstrained: false };
  conditions.push(...leaning);
  return { constants: new ConstrainedSolution(normals, conditions), conditions, eopConstrained: true };
}
