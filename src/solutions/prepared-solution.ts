// The form in which a result travels from a compute process to the database. Nothing here loads Nest.
import { type FileLabel, type PreparedEquations, prepareEquations } from '../normal-equations/stored-equations.js';
import type { SolveResult } from '../vlbi/data/solution.js';

export interface PreparedSolution extends Omit<SolveResult, 'normalEquations'> {
  equations: PreparedEquations;
}

/** Writes the SINEX, so call it in a compute process. */
export const prepareSolution = ({ normalEquations, ...result }: SolveResult, label?: FileLabel): PreparedSolution => ({
  ...result,
  equations: prepareEquations(normalEquations, label),
});
