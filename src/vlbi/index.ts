/// <reference types="node" preserve="true" />
/*
 * The library: `import { readSession, solveSession } from 'kalvi'`. Whatever is exported here is kept for good,
 * so it lists entry points and the types that they take and return, and nothing that they are built from.
 */

// Solving, combining, frames and simulation, with the types of their options
export * from './entry-points.js';

// Errors, warnings and time
export { InputError, type InputPosition, type ProgressListener, type Warning } from './data/diagnostics.js';
export { VERSION } from './data/version.js';
export { type Epoch, epochFromIso, epochFromMjd, toIso as epochToIso, toMjd as epochToMjd } from './time/epoch.js';

// Sessions
export type { Observations, Scan, Session, SessionSource, SessionStation } from './data/session.js';
export { writeNgs } from './formats/ngs/write-ngs.js';
export { readSession, readSessionAt, type ReadSessionOptions } from './formats/read-session.js';

// A priori products
export { loadProductFolder, type ProductFolder } from './apriori/product-folder.js';
export type { ProductKind } from './apriori/product-kinds.js';
export { parseProduct, type Product, ProductSet } from './apriori/product-set.js';

// Solutions
export type { SolvePlan } from './analysis/plan-solve.js';
export type { ResidualTable, Solution, SolveResult, StateSeries } from './data/solution.js';
export {
  observationsCsv as writeObservationsCsv,
  residualsCsv as writeResidualsCsv,
  seriesCsv as writeSeriesCsv,
} from './formats/solution-csv.js';

// Normal equations and SINEX
export type { Adjustments } from './combination/adjust.js';
export type { Combination } from './combination/combine.js';
export { type ImportedEquations, importSinex } from './combination/import-sinex.js';
export type { StackedFrame } from './combination/stack/stack-result.js';
export type { NormalEquations, NormalParameter } from './data/normal-equations.js';
export {
  readSinexTro,
  type TroposphereFile,
  type TroposphereStation,
  writeSinexTro,
} from './formats/sinex-tro/index.js';
export { readSinex, type SinexFile, type SinexHeader, writeSinex } from './formats/sinex/index.js';

// Reference frames
export { type StationState, stationStateAt } from './data/frame-motion.js';
export type { Frame, FrameResult, FrameSeries, FrameStation } from './data/frame.js';
export type { HelmertFit } from './data/helmert-parameters.js';
export { writeFrameCsv, writeFrameSinex, writeFrameSsc } from './formats/frame-export/index.js';
export type { FrameComparison } from './frames/compare-frames.js';
export { readPositions } from './frames/read-positions.js';
export type { SessionPositions } from './frames/session-positions.js';
export { fitHelmert, type HelmertPair } from './series/helmert.js';

// Statistics of series
export { type AllanOptions, type AllanPoint, allanVariance, fitPowerLaw, type PowerLaw } from './series/allan.js';
export { compareSeries, type SeriesComparison } from './series/compare.js';
export { lombScargle, type Periodogram, type PeriodogramOptions } from './series/lomb-scargle.js';
export {
  baselineRepeatability,
  type BaselineRepeatability,
  type BaselineSample,
  positionRepeatability,
  type PositionSample,
  repeatability,
  type Repeatability,
} from './series/repeatability.js';
export type { TimeSeries } from './series/time-series.js';

// Schedules and simulation
export type { MonteCarloSummary } from './simulation/monte-carlo/summary.js';
export { planOfSchedule } from './simulation/observing-plan.js';
export type { Schedule } from './simulation/scheduling/schedule.js';
export type { Simulation, SimulationContext } from './simulation/simulate.js';
export type { Truth } from './simulation/truth.js';
