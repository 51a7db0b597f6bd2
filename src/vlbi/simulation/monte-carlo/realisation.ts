import { z } from 'zod';
import { solveSession } from '../../analysis/solve-session.js';
import type { ProductSet } from '../../apriori/product-set.js';
import { InputError } from '../../data/diagnostics.js';
import { localAxesAt } from '../../data/geodesy.js';
import { type Solution, solutionSchema } from '../../data/solution.js';
import { distance, rotate, subtract, type Vector3 } from '../../numerics/vector3.js';
import type { Simulation } from '../scenario.js';
import type { Truth } from '../truth.js';

export const estimatorField = solutionSchema.shape.estimator;
export type Estimator = z.infer<typeof estimatorField>;

const EOP_SIGMAS = {
  xPoleMas: 'sigmaXPoleMas',
  yPoleMas: 'sigmaYPoleMas',
  ut1MinusUtcMs: 'sigmaUt1Ms',
  lodMs: 'sigmaLodMs',
  dXMas: 'sigmaDXMas',
  dYMas: 'sigmaDYMas',
} as const;

type EopQuantity = keyof typeof EOP_SIGMAS;

export const EOP_QUANTITIES = Object.keys(EOP_SIGMAS) as EopQuantity[];
export const POSITION_QUANTITIES = ['upMm', 'eastMm', 'northMm'] as const;

const errorSchema = z
  .object({
    quantity: z.enum([...POSITION_QUANTITIES, 'lengthMm', ...EOP_QUANTITIES]),
    owners: z.array(z.string()).describe('A station, the two of a baseline, or none'),
    error: z.number().describe('Estimate minus truth'),
    sigma: z.number(),
  })
  .meta({ id: 'RealisationError' });

export const realisationSchema = z
  .object({
    seed: z.int(),
    estimator: estimatorField,
    failure: z.string().optional().describe('Why it could not be solved'),
    wrmsPs: z.number().optional(),
    chi2PerDof: z.number().optional(),
    errors: z.array(errorSchema).describe('Of what was estimated'),
  })
  .meta({ id: 'Realisation' });

export type Realisation = z.infer<typeof realisationSchema>;
export type EstimateError = z.infer<typeof errorSchema>;

const positionOf = ({ xM, yM, zM }: Truth['stations'][number]): Vector3 => [xM, yM, zM];

function errorsOf({ stations, baselines, eop }: Solution, truth: Truth): EstimateError[] {
  const trueM = (name: string): Vector3 => positionOf(truth.stations.find((station) => station.name === name)!);
  const ofStations = stations.flatMap((station) => {
    const errorM = rotate(localAxesAt(trueM(station.name)), subtract(positionOf(station), trueM(station.name)));
    const sigmasMm = [station.sigmaUpMm, station.sigmaEastMm, station.sigmaNorthMm];
    return POSITION_QUANTITIES.map((quantity, axis) => ({
      quantity,
      owners: [station.name],
      error: 1000 * errorM[axis],
      sigma: sigmasMm[axis],
    }));
  });
  const ofBaselines = baselines.map(({ station1, station2, lengthM, sigmaLengthM }) => ({
    quantity: 'lengthMm' as const,
    owners: [station1, station2],
    error: 1000 * (lengthM - distance(trueM(station1), trueM(station2))),
    sigma: 1000 * sigmaLengthM,
  }));
  const ofEop = EOP_QUANTITIES.map((quantity) => ({
    quantity,
    owners: [],
    error: eop[quantity] - truth.eop[quantity],
    sigma: eop[EOP_SIGMAS[quantity]],
  }));
  return [...ofStations, ...ofBaselines, ...ofEop].filter(({ sigma }) => sigma > 0);
}

/** Solves a simulated session and compares with its truth. One that cannot be solved gives the reason. */
export function solveRealisation(
  { session, truth }: Simulation,
  products: ProductSet,
  solveOptions: object,
  label: { seed: number; estimator: Estimator },
): Realisation {
  try {
    const { solution } = solveSession(session, products, { ...solveOptions, estimator: label.estimator });
    const { wrmsPs, chi2PerDof } = solution.statistics;
    return { ...label, wrmsPs, chi2PerDof, errors: errorsOf(solution, truth) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...label, failure: error.message, errors: [] };
  }
}
