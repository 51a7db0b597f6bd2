import type { Warning } from '../../data/diagnostics.js';
import type { NormalSource, NormalStation } from '../../data/normal-equations.js';
import type { Epoch } from '../../time/epoch.js';

/** In the units of PARAMETER_UNITS where the type is one of those. Positions are those of the reference point. */
export interface SinexParameter {
  type: string;
  /** A station's name, a source's IERS name, or empty. */
  owner: string;
  /** Counts the segments of a station with breaks. */
  solution: number;
  epoch: Epoch;
  apriori?: number;
  estimate?: number;
  sigma?: number;
  /** The constraint code of its estimate: 0 is tight, 1 significant, 2 none. */
  constraint?: number;
}

/** Σ coefficient · (x − a priori)[index] = value ± sigma, with indices counted from 0. */
export interface SinexConstraint {
  /** Such as NNT_POS. */
  label: string;
  indices: number[];
  coefficients: number[];
  value: number;
  sigma: number;
}

export interface SinexStatistics {
  observations?: number;
  unknowns?: number;
  degreesOfFreedom?: number;
  weightedSquareSum?: number;
  residualSquareSum?: number;
  varianceFactor?: number;
}

/** What a SINEX file says, whichever program wrote it. */
export interface SinexFile {
  agency: string;
  software?: string;
  contact?: string;
  /** From the file's text, else from its name, else its date. */
  sessionName: string;
  simulated: boolean;
  start: Epoch;
  end: Epoch;
  /** A station whose IVS name the file does not give is named by its code. */
  stations: NormalStation[];
  sources: NormalSource[];
  parameters: SinexParameter[];
  statistics: SinexStatistics;
  /** The constraints behind the estimates, as Calc/Solve lists them. */
  constraints: SinexConstraint[];
  /** The labels of those that it lists without coefficients, since they are inside N. */
  innerConstraints: string[];
  /** Whether NUT_X and NUT_Y are declared to be totals rather than offsets from the model. */
  totalNutation: boolean;
  hasNormalEquations: boolean;
  /** Matrices are read when they are first asked for. Both are full and by rows. */
  readonly normals?: { matrix: Float64Array; vector: Float64Array; loadingVector?: Float64Array };
  readonly covariance?: Float64Array;
  warnings: Warning[];
}
