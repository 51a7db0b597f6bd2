import type { Step } from './processes.js';
import { stateCountOf, type StateSpaceSystem } from './system.js';

/** A process whose transition over a step is not the identity. */
interface Move {
  state: number;
  pair: boolean;
  f00: number;
  f01: number;
  f10: number;
  f11: number;
}

/** Applies a move to `count` values or pairs of values, `stride` apart; the second of a pair lies `gap` after the first. */
function mix(values: Float64Array, move: Move, transposed: boolean, gap: number, stride: number, count: number): void {
  const { f00, f11 } = move;
  const f01 = transposed ? move.f10 : move.f01;
  const f10 = transposed ? move.f01 : move.f10;
  for (let at = move.state * gap; count > 0; count--, at += stride) {
    const first = values[at];
    if (move.pair) {
      values[at] = f00 * first + f01 * values[at + gap];
      values[at + gap] = f10 * first + f11 * values[at + gap];
    } else {
      values[at] = f00 * first;
    }
  }
}

/** The transition F and the noise Q that lead to each epoch, evaluated once for all passes. */
export class Dynamics {
  readonly stateCount: number;
  /** Epochs × states: the diagonal of Q. */
  readonly noise: Float64Array;
  /** Epochs × states, if any process has two: the entry of Q that joins a state to the next. */
  readonly crossNoise?: Float64Array;
  private readonly moves: (Move[] | undefined)[];

  constructor({ processes, times, initial }: StateSpaceSystem) {
    const stateCount = (this.stateCount = stateCountOf(processes));
    this.noise = new Float64Array(times.length * stateCount);
    if (stateCount > processes.length) this.crossNoise = new Float64Array(this.noise.length);
    this.moves = new Array<Move[] | undefined>(times.length).fill(undefined);

    const step: Step = { f00: 0.5, f01: 0.5, f10: 0.5, f11: 0.5, q00: 0.5, q01: 0.5, q11: 0.5 };
    let state = 0;
    for (const process of processes) {
      const pair = process.initialVariance.length === 2;
      for (let epoch = 0, at = state; epoch < times.length; epoch++, at += stateCount) {
        step.f00 = step.f11 = 1;
        step.f01 = step.f10 = step.q00 = step.q01 = step.q11 = 0;
        process.step(epoch > 0 ? times[epoch - 1] : (initial?.time ?? times[0]), times[epoch], step);
        const { f00, f01, f10, f11 } = step;
        if (f00 !== 1 || f01 !== 0 || f10 !== 0 || f11 !== 1) {
          (this.moves[epoch] ??= []).push({ state, pair, f00, f01, f10, f11 });
        }
        this.noise[at] = step.q00;
        if (pair) {
          this.noise[at + 1] = step.q11;
          this.crossNoise![at] = step.q01;
        }
      }
      state += process.initialVariance.length;
    }
  }

  /** Whether F differs from the identity. */
  movesAt(epoch: number): boolean {
    return this.moves[epoch] !== undefined;
  }

  /** X ← F X, or with `backward` X ← Fᵀ X. */
  moveRows(epoch: number, matrix: Float64Array, columns: number, backward: boolean): void {
    const moves = this.moves[epoch];
    if (moves) for (const move of moves) mix(matrix, move, backward, columns, 1, columns);
  }

  /** X ← F X Fᵀ, or with `backward` X ← Fᵀ X F. */
  moveSquare(epoch: number, matrix: Float64Array, backward: boolean): void {
    const moves = this.moves[epoch];
    if (!moves) return;
    this.moveRows(epoch, matrix, this.stateCount, backward);
    for (const move of moves) mix(matrix, move, backward, 1, this.stateCount, this.stateCount);
  }

  /** P ← F P Fᵀ + Q */
  predict(epoch: number, covariance: Float64Array): void {
    const { stateCount, noise, crossNoise } = this;
    this.moveSquare(epoch, covariance, false);
    for (let i = 0, at = epoch * stateCount; i < stateCount; i++, at++) {
      const diagonal = i * stateCount + i;
      covariance[diagonal] += noise[at];
      if (crossNoise?.[at]) {
        covariance[diagonal + 1] += crossNoise[at];
        covariance[diagonal + stateCount] += crossNoise[at];
      }
    }
  }
}
