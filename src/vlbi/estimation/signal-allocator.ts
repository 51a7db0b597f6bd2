import {
  gaussMarkov,
  integratedRandomWalk,
  piecewiseLinear,
  type Process,
  randomWalk,
  whiteNoise,
} from './filter/processes.js';
import { type ProcessSettings, varies } from './process-settings.js';
import { type ExtraRow, Signal } from './signal.js';

/** How a quantity enters the system. */
export interface SignalShape {
  /** The system's unit (m, mas or ms) per unit of the options. */
  unit: number;
  /** The polynomial's number of coefficients. */
  terms: number;
  /** The prior error of each coefficient, in the system's unit. */
  priorSigma: number;
  /**
   * "published": the constants go into the normal equations and hold at the reference epoch.
   * "clock": they are reduced, but have to be read back. "hidden": only the series matters.
   */
  role: 'published' | 'clock' | 'hidden';
}

/** A state that is pinned at the reference epoch starts this many times freer than it moves in a day. */
const PIN_LOOSENESS = 1e4;

/** The time of the session's first and last observation, and of a midnight, in days from the reference epoch. */
export interface Timeline {
  firstDays: number;
  lastDays: number;
  midnightDays: number;
}

/** Hands out the states and constants of a system, and keeps the pseudo-observations that they need. */
export class SignalAllocator {
  readonly processes: Process[] = [];
  /** Per constant. */
  readonly priorSigma: number[] = [];
  readonly published: boolean[] = [];
  readonly extraRows: ExtraRow[] = [];
  stateCount = 0;

  constructor(
    private readonly estimator: 'kalman' | 'least-squares',
    private readonly timeline: Timeline,
  ) {}

  addConstant(priorSigma: number, published = false): number {
    this.published.push(published);
    return this.priorSigma.push(priorSigma) - 1;
  }

  addSignal(settings: ProcessSettings, shape: SignalShape): Signal {
    const signal = new Signal();
    if (settings.process === 'fixed') return signal;
    const walks = this.estimator === 'kalman' && settings.process.endsWith('random-walk');
    // A walk that starts with the prior's variance carries its own level, which saves a column.
    const carriesLevel = walks && shape.role === 'hidden';
    if (!carriesLevel) {
      signal.constant = this.priorSigma.length;
      for (; signal.terms < shape.terms; signal.terms++) this.addConstant(shape.priorSigma, shape.role === 'published');
    }
    if (!varies(settings)) {
      // The test for clock breaks needs a state to jump, even one that never moves.
      if (shape.role === 'clock') this.addState(signal, randomWalk(0));
    } else if (this.estimator === 'least-squares') {
      this.addNodes(signal, settings, shape);
    } else {
      const pinned = walks && shape.role === 'published';
      const dailyVariance = (settings.process === 'random-walk' ? settings.psd : settings.ratePsd) * shape.unit ** 2;
      const startVariance = carriesLevel ? shape.priorSigma ** 2 : pinned ? PIN_LOOSENESS * dailyVariance : 0;
      this.addState(signal, processFor(settings, shape.unit ** 2, startVariance));
      if (pinned) this.pin(signal, dailyVariance);
    }
    return signal;
  }

  private addState(signal: Signal, process: Process): void {
    signal.state = this.stateCount;
    signal.stateCount = process.initialVariance.length;
    this.stateCount += signal.stateCount;
    this.processes.push(process);
  }

  /** Holds the state at zero at the reference epoch, so that the constant is the quantity's value then. */
  private pin(signal: Signal, dailyVariance: number): void {
    if (dailyVariance === 0) return;
    const fill: ExtraRow['fill'] = (row, timeDays) => signal.addStateTo(row, timeDays, 1);
    this.extraRows.push({ timeDays: 0, fill, observed: 0, variance: dailyVariance / PIN_LOOSENESS });
  }

  private addNodes(signal: Signal, settings: ProcessSettings, { unit, role }: SignalShape): void {
    const { firstDays, lastDays, midnightDays: origin } = this.timeline;
    const interval = settings.intervalMin / 1440;
    signal.grid = { origin, interval };
    const stepVariance = (settings.relativeConstraint * unit) ** 2;
    const process = piecewiseLinear(signal.grid, stepVariance);
    if (role === 'published') {
      const dailyVariance = stepVariance / interval;
      process.initialVariance = [PIN_LOOSENESS * dailyVariance, PIN_LOOSENESS * dailyVariance + stepVariance];
      process.initialCovariance = PIN_LOOSENESS * dailyVariance;
      this.pin(signal, dailyVariance);
    }
    this.addState(signal, process);
    if (settings.absoluteConstraint === 0) return;
    // Published constants stay free of constraints, so there only the variation about them is held.
    const fill: ExtraRow['fill'] = (row, timeDays) =>
      role === 'hidden' ? signal.addTo(row, timeDays, 1) : signal.addStateTo(row, timeDays, 1);
    const variance = (settings.absoluteConstraint * unit) ** 2;
    for (let node = Math.floor((firstDays - origin) / interval); origin + (node - 1) * interval < lastDays; node++) {
      this.extraRows.push({ timeDays: origin + node * interval, fill, observed: 0, variance });
    }
  }
}

function processFor(settings: ProcessSettings, unit2: number, startVariance: number): Process {
  const [psd, ratePsd] = [settings.psd * unit2, settings.ratePsd * unit2];
  switch (settings.process) {
    case 'white-noise':
      return whiteNoise(settings.variance * unit2);
    case 'gauss-markov':
      return gaussMarkov(psd, settings.correlationTimeH / 24);
    case 'integrated-random-walk':
      // The rate starts as uncertain as a day of its noise makes it.
      return integratedRandomWalk(ratePsd, 0, [startVariance, ratePsd]);
    default:
      return randomWalk(psd, startVariance);
  }
}
