import { localAxesAt } from '../data/geodesy.js';
import { SECONDS_PER_DAY } from '../numerics/units.js';
import type { Matrix3 } from '../numerics/vector3.js';
import { countUsed, type Edits } from './edits.js';
import type { EstimationOptions } from './options/estimation-options.js';
import { type ProcessSettings, varies } from './process-settings.js';
import type { SessionData } from './session-data.js';
import type { Signal } from './signal.js';
import { SignalAllocator, type SignalShape } from './signal-allocator.js';

/** In metres. */
export interface StationSignals {
  /** Whether any of its observations is used. */
  observed: boolean;
  clock: Signal;
  zwd: Signal;
  gradientNorth: Signal;
  gradientEast: Signal;
  /** X, Y and Z: constants. */
  position: Signal[];
  /** Up, east and north about that position: states. */
  motion: Signal[];
  axes: Matrix3;
}

export const EOP_NAMES = ['xPole', 'yPole', 'ut1', 'dX', 'dY'] as const;
export type EopName = (typeof EOP_NAMES)[number];

/** Where each parameter of a session lies among the states and constants. */
export interface ParameterLayout {
  allocator: SignalAllocator;
  stations: StationSignals[];
  /** In mas; UT1 in ms. */
  eop: Record<EopName, Signal>;
  /** Right ascension, not multiplied by cos δ, and declination, in mas. */
  sources: [Signal, Signal][];
  /** By baseline key. */
  baselineClocks: Map<number, number>;
  /** In the order of Edits.clockBreaks. */
  clockBreaks: number[];
  /** In the order of SessionData.externalZwd; −1 without a bias. */
  zwdBiases: number[];
}

const M_PER_CM = 0.01;

// These priors change no result that the data determine; they keep the equations regular where the data do not.
// Each is about 100 m on the Earth's surface.
const LOOSE_M = 100;
const LOOSE_MAS = 3000;
const LOOSE_MS = 200;
const ZWD_SIGMA_M = 0.5;

const HELD = { process: 'fixed' } as ProcessSettings;
const STEADY = { process: 'constant' } as ProcessSettings;

function stationSignals(
  allocator: SignalAllocator,
  { linearisation }: SessionData,
  { processes, referenceClock }: Edits,
  { estimator, parameters }: EstimationOptions,
  station: number,
  observed: boolean,
): StationSignals {
  const add = (settings: ProcessSettings, shape: Omit<SignalShape, 'unit'>): Signal =>
    allocator.addSignal(observed ? settings : HELD, { ...shape, unit: M_PER_CM });
  const isReference = station === referenceClock;
  // The filter lets every clock wander, the reference too. Classical least squares models differences to it.
  const clock = isReference && estimator === 'least-squares' ? HELD : processes.clock[station];
  const clockTerms = isReference ? 0 : parameters.clock.polynomialDegree + 1;
  const gradient = { terms: 1, priorSigma: parameters.gradients.aprioriSigmaCm * M_PER_CM, role: 'hidden' } as const;
  const local = processes.positions[station];
  const placed = local.every(({ process }) => process === 'fixed') ? HELD : STEADY;
  return {
    observed,
    clock: add(clock, { terms: clockTerms, priorSigma: LOOSE_M, role: 'clock' }),
    zwd: add(processes.zwd[station], { terms: 1, priorSigma: ZWD_SIGMA_M, role: 'hidden' }),
    gradientNorth: add(processes.gradients[station], gradient),
    gradientEast: add(processes.gradients[station], gradient),
    position: [0, 1, 2].map(() => add(placed, { terms: 1, priorSigma: LOOSE_M, role: 'published' })),
    motion: local.map((axis) => add(varies(axis) ? axis : HELD, { terms: 0, priorSigma: 0, role: 'published' })),
    axes: localAxesAt(linearisation.stations[station].positionM),
  };
}

export function layOutParameters(
  data: SessionData,
  edits: Edits,
  options: EstimationOptions,
  used = countUsed(data, edits),
): ParameterLayout {
  const { timeDays, order, linearisation } = data;
  const { parameters } = options;
  const { processes } = edits;
  const allocator = new SignalAllocator(options.estimator, {
    firstDays: timeDays[order[0]],
    lastDays: timeDays[order[order.length - 1]],
    midnightDays: -linearisation.referenceEpoch.seconds / SECONDS_PER_DAY,
  });
  const angle = (settings: ProcessSettings, rate = false, unit = 1, priorSigma = LOOSE_MAS): Signal =>
    allocator.addSignal(settings, { unit, terms: rate ? 2 : 1, priorSigma, role: 'published' });

  const stations = data.stationNames.map((_, k) =>
    stationSignals(allocator, data, edits, options, k, used.stations[k] > 0),
  );
  return {
    allocator,
    stations,
    eop: {
      xPole: angle(processes.pole, parameters.pole.rate),
      yPole: angle(processes.pole, parameters.pole.rate),
      ut1: angle(processes.ut1, parameters.ut1.rate, 1, LOOSE_MS),
      dX: angle(processes.nutation),
      dY: angle(processes.nutation),
    },
    sources: linearisation.sources.map(({ decRad }, k) => {
      const settings = used.sources[k] >= parameters.sources.minimumObservations ? processes.sources[k] : HELD;
      return [angle(settings, false, 1 / Math.cos(decRad)), angle(settings)];
    }),
    baselineClocks: new Map([...edits.baselineClocksM.keys()].map((key) => [key, allocator.addConstant(LOOSE_M)])),
    clockBreaks: edits.clockBreaks.map(({ station, timeDays }) => {
      const constant = allocator.addConstant(LOOSE_M);
      stations[station].clock.steps.push({ timeDays, constant });
      return constant;
    }),
    zwdBiases: data.externalZwd.map(({ estimateBias }) => (estimateBias ? allocator.addConstant(ZWD_SIGMA_M) : -1)),
  };
}
