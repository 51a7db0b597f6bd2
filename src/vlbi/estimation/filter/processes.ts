/** The transition F and noise Q of one or two states over one step. It arrives as F = I, Q = 0. */
export interface Step {
  f00: number;
  f01: number;
  f10: number;
  f11: number;
  q00: number;
  q01: number;
  q11: number;
}

/** One or two stochastic states that start at zero. Time has whatever unit the system's epochs have. */
export interface Process {
  /** One entry per state. */
  initialVariance: [number] | [number, number];
  /** Between the two states. */
  initialCovariance?: number;
  step(from: number, to: number, step: Step): void;
}

export const whiteNoise = (variance: number): Process => ({
  initialVariance: [variance],
  step(from, to, step) {
    if (to === from) return;
    step.f00 = 0;
    step.q00 = variance;
  },
});

export const randomWalk = (psd: number, initialVariance = 0): Process => ({
  initialVariance: [initialVariance],
  step(from, to, step) {
    step.q00 = psd * (to - from);
  },
});

/** A value and its rate. `valuePsd` adds a plain random walk to the value, as a clock has both. */
export const integratedRandomWalk = (
  ratePsd: number,
  valuePsd = 0,
  initialVariance: [number, number] = [0, 0],
): Process => ({
  initialVariance,
  step(from, to, step) {
    const dt = to - from;
    step.f01 = dt;
    step.q00 = (ratePsd * dt ** 3) / 3 + valuePsd * dt;
    step.q01 = (ratePsd * dt ** 2) / 2;
    step.q11 = ratePsd * dt;
  },
});

/** First order, stationary from the start. */
export const gaussMarkov = (psd: number, correlationTime: number): Process => ({
  initialVariance: [(psd * correlationTime) / 2],
  step(from, to, step) {
    step.f00 = Math.exp((from - to) / correlationTime);
    step.q00 = ((psd * correlationTime) / 2) * (1 - step.f00 ** 2);
  },
});

/** The first state is the signal and the second its quadrature. The rotation is exact for uneven steps. */
export const oscillator = (period: number, psd: number, initialVariance: number): Process => ({
  initialVariance: [initialVariance, initialVariance],
  step(from, to, step) {
    const angle = (2 * Math.PI * (to - from)) / period;
    step.f00 = step.f11 = Math.cos(angle);
    step.f01 = Math.sin(angle);
    step.f10 = -step.f01;
    step.q00 = step.q11 = psd * (to - from);
  },
});

/** Nodes lie at origin + n · interval. */
export interface NodeGrid {
  origin: number;
  interval: number;
}

/** The number of the node before `time` plus the fraction of the interval that has elapsed. */
export const gridPosition = ({ origin, interval }: NodeGrid, time: number): number =>
  Math.round(((time - origin) / interval) * 1e9) / 1e9;

/**
 * The two nodes on either side of the present epoch in a piecewise-linear function whose neighbouring nodes differ by
 * zero with the given variance. Filtering it eliminates the nodes one by one, which is exactly the constrained
 * least-squares adjustment. The first node is zero, so a constant has to carry the level.
 */
export const piecewiseLinear = (grid: NodeGrid, relativeVariance: number): Process => ({
  initialVariance: [0, relativeVariance],
  step(from, to, step) {
    const nodesPassed = Math.floor(gridPosition(grid, to)) - Math.floor(gridPosition(grid, from));
    if (nodesPassed === 0) return;
    step.f00 = 0;
    step.f01 = 1;
    step.q00 = step.q01 = (nodesPassed - 1) * relativeVariance;
    step.q11 = nodesPassed * relativeVariance;
  },
});
