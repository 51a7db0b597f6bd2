/*
 * Inside Kalvi, options come from JSON, so these functions take `unknown` and check it. The library gives the same
 * functions the types of their options; the checks still run.
 */
import type { z } from 'zod';
import * as plan from './analysis/plan-solve.js';
import * as continuous from './analysis/solve-continuous.js';
import type { SolveOptionsInput } from './analysis/solve-options.js';
import * as solve from './analysis/solve-session.js';
import type { ProductSet } from './apriori/product-set.js';
import * as adjust from './combination/adjust.js';
import * as combine from './combination/combine.js';
import type { stackOptionsSchema } from './combination/stack/stack-options.js';
import type { StackedFrame } from './combination/stack/stack-result.js';
import * as stack from './combination/stack/stack.js';
import type { ProgressListener } from './data/diagnostics.js';
import type { Frame, FrameResult } from './data/frame.js';
import type { NormalEquations } from './data/normal-equations.js';
import type { Session } from './data/session.js';
import type { SolveResult } from './data/solution.js';
import * as compare from './frames/compare-frames.js';
import * as filter from './frames/filter-frame.js';
import type { frameOptionsSchema } from './frames/frame-options.js';
import { viewOfFrame } from './frames/frame-view.js';
import type { SessionPositions } from './frames/session-positions.js';
import * as monteCarlo from './simulation/monte-carlo/run-monte-carlo.js';
import type { MonteCarloSummary } from './simulation/monte-carlo/summary.js';
import * as schedule from './simulation/scheduling/make-schedule.js';
import type { scheduleOptionsSchema } from './simulation/scheduling/schedule-options.js';
import type { Schedule } from './simulation/scheduling/schedule.js';
import * as simulate from './simulation/simulate.js';
import type { SimulationInput } from './simulation/simulation-options.js';

export type SolveOptions = SolveOptionsInput;
export type CombineOptions = z.input<typeof combine.combineOptionsSchema>;
export type StackOptions = z.input<typeof stackOptionsSchema>;
export type FrameOptions = z.input<typeof frameOptionsSchema>;
export type FrameComparisonOptions = z.input<typeof compare.comparisonOptionsSchema>;
export type ScheduleOptions = z.input<typeof scheduleOptionsSchema>;
export type SimulationOptions = SimulationInput;
export type MonteCarloRequest = z.input<z.ZodObject<typeof monteCarlo.monteCarloFields>>;

export interface Listeners {
  onProgress?: ProgressListener;
}

/** Edits and solves a session. Invalid options and unsolvable sessions throw an InputError. */
export const solveSession: (
  session: Session,
  products: ProductSet,
  options?: SolveOptions,
  listeners?: Listeners,
) => SolveResult = solve.solveSession;

/** Solves consecutive sessions as one, and returns a result for each, in the order given. */
export const solveContinuous: (
  sessions: Session[],
  products: ProductSet,
  options?: SolveOptions,
  listeners?: Listeners,
) => SolveResult[] = continuous.solveContinuous;

/** What a solution would use and what it lacks, without solving. */
export const planSolve: (session: Session, products: ProductSet, options?: SolveOptions) => plan.SolvePlan =
  plan.planSolve;

/** Moves normal equations to another epoch or other a priori values, and fixes or reduces parameters. */
export const adjustEquations: (equations: NormalEquations, adjustments: adjust.Adjustments) => NormalEquations =
  adjust.adjustEquations;

/** Combines several analyses of one session. */
export const combineEquations: (contributions: NormalEquations[], options?: CombineOptions) => combine.Combination =
  combine.combineEquations;

/** The global solution of many sessions: positions, velocities and sources. */
export const stackEquations: (
  sessions: NormalEquations[],
  products?: ProductSet,
  options?: StackOptions,
) => StackedFrame = stack.stackEquations;

/** A terrestrial reference frame by Kalman filter and smoother. */
export const filterFrame = (
  sessions: SessionPositions[],
  products: ProductSet,
  options?: FrameOptions,
  { onProgress }: Listeners = {},
): FrameResult => filter.filterFrame(sessions, products, options, onProgress);

/** The Helmert transformation from one frame to another, and what it leaves. */
export const compareFrames = (from: Frame, to: Frame, options?: FrameComparisonOptions): compare.FrameComparison =>
  compare.compareFrames(viewOfFrame(from), viewOfFrame(to), options);

/** An observing schedule. Without sked's catalogues among the products, the network is the built-in one. */
export const makeSchedule: (products: ProductSet, options?: ScheduleOptions, listeners?: Listeners) => Schedule =
  schedule.makeSchedule;

/** A session and its truth. `plan` is a session whose scans to repeat, or `planOfSchedule(schedule)`. */
export const simulateSession: (
  products: ProductSet,
  options?: SimulationOptions,
  context?: simulate.SimulationContext,
) => simulate.Simulation = simulate.simulateSession;

/** Consecutive sessions, through which the troposphere and the stations' motion go on. */
export const simulateCampaign: (
  products: ProductSet,
  options: SimulationOptions,
  sessions: number,
) => simulate.Simulation[] = simulate.simulateCampaign;

/** Simulates and solves many realisations, and sums up their errors. */
export const runMonteCarlo: (
  products: ProductSet,
  request: MonteCarloRequest,
  context?: simulate.SimulationContext,
) => MonteCarloSummary = monteCarlo.runMonteCarlo;
