import { z } from 'zod';
import type { SolvedEquations } from '../vlbi/combination/solve-equations.js';
import { type NormalEquations, type NormalParameter, PARAMETER_UNITS } from '../vlbi/data/normal-equations.js';
import { warningSchema } from '../vlbi/data/option-fields.js';
import { toIso } from '../vlbi/time/epoch.js';

const epoch = z.string().describe('ISO 8601, UTC');

const parameterSchema = z
  .object({
    type: z.string().describe('The SINEX type'),
    owner: z.string().optional().describe("A station's IVS name or a source's IERS name"),
    epoch,
    unit: z.string(),
    apriori: z.number().describe("A position is that of the antenna's reference point"),
    estimate: z.number().optional(),
    sigma: z.number().optional().describe('Formal error'),
  })
  .meta({ id: 'NormalParameter' });

const stationSchema = z
  .object({
    name: z.string(),
    cdpCode: z.string().optional(),
    domes: z.string().optional(),
    eccentricityM: z.array(z.number()).describe('X, Y and Z from the monument to the reference point'),
    inDatum: z.boolean(),
  })
  .meta({ id: 'NormalStation' });

const sourceSchema = z
  .object({
    iersName: z.string(),
    ivsName: z.string().optional(),
    icrfDesignation: z.string().optional(),
    defining: z.boolean(),
  })
  .meta({ id: 'NormalSource' });

export const contentSchema = z
  .object({
    sessionName: z.string(),
    simulated: z.boolean(),
    start: epoch,
    end: epoch,
    stations: z.array(stationSchema),
    sources: z.array(sourceSchema),
    parameters: z.array(parameterSchema),
    matrix: z.array(z.array(z.number())).describe('N of N (x − apriori) = b, in full'),
    vector: z.array(z.number()).describe('b'),
    loadingVector: z.array(z.number()).optional().describe('Subtract it from b to undo non-tidal loading'),
    weightedSquareSum: z.number().describe('lᵀPl after the reduction'),
    observations: z.number(),
    unknowns: z.number().describe('Reduced parameters included'),
  })
  .meta({ id: 'NormalEquationsContent' });

export const estimatesSchema = z
  .object({
    constraints: z.enum(['own', 'datum']).describe('What was added to solve'),
    parameters: z.array(parameterSchema),
    residualSquareSum: z.number().describe('vᵀPv'),
    warnings: z.array(warningSchema),
  })
  .meta({ id: 'NormalEquationsEstimates' });

export type EquationsJson = z.infer<typeof contentSchema>;
export type EstimatesJson = z.infer<typeof estimatesSchema>;

const parameterJson = ({
  type,
  owner,
  epoch,
  apriori,
  estimate,
  sigma,
}: NormalParameter): EquationsJson['parameters'][number] => ({
  type,
  owner: owner || undefined,
  epoch: toIso(epoch),
  unit: PARAMETER_UNITS[type],
  apriori,
  estimate,
  sigma,
});

export function equationsJson(equations: NormalEquations): EquationsJson {
  const {
    sessionName,
    simulated,
    parameters,
    matrix,
    vector,
    loadingVector,
    weightedSquareSum,
    observations,
    unknowns,
  } = equations;
  const size = parameters.length;
  return {
    sessionName,
    simulated,
    start: toIso(equations.start),
    end: toIso(equations.end),
    stations: z.array(stationSchema).parse(equations.stations),
    sources: z.array(sourceSchema).parse(equations.sources),
    parameters: parameters.map(parameterJson),
    matrix: parameters.map((_, row) => [...matrix.subarray(row * size, (row + 1) * size)]),
    vector: [...vector],
    loadingVector: loadingVector && [...loadingVector],
    weightedSquareSum,
    observations,
    unknowns,
  };
}

export const estimatesJson = (solved: SolvedEquations, constraints: EstimatesJson['constraints']): EstimatesJson => ({
  constraints,
  parameters: solved.parameters.map(parameterJson),
  residualSquareSum: solved.residualSquareSum,
  warnings: solved.warnings,
});
