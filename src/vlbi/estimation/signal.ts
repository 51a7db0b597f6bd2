import { gridPosition, type NodeGrid } from './filter/processes.js';
import type { SystemBuilder } from './filter/system-builder.js';

/** One quantity as a function of time: a polynomial and steps among the constants, plus a stochastic state. */
export class Signal {
  /** The index of the polynomial's first coefficient. */
  constant = -1;
  terms = 0;
  readonly steps: { timeDays: number; constant: number }[] = [];
  state = -1;
  stateCount = 0;
  /** Set where the state is a pair of nodes. */
  grid?: NodeGrid;

  get estimated(): boolean {
    return this.terms > 0 || this.state >= 0;
  }

  /** Adds `weight` times the quantity to the row being built. */
  addTo(row: SystemBuilder, timeDays: number, weight: number): void {
    for (let k = 0, term = weight; k < this.terms; k++, term *= timeDays) row.constants.add(this.constant + k, term);
    for (const step of this.steps) if (timeDays >= step.timeDays) row.constants.add(step.constant, weight);
    this.addStateTo(row, timeDays, weight);
  }

  addStateTo(row: SystemBuilder, timeDays: number, weight: number): void {
    if (this.grid) {
      const position = gridPosition(this.grid, timeDays);
      const elapsed = position - Math.floor(position);
      row.states.add(this.state, weight * (1 - elapsed));
      row.states.add(this.state + 1, weight * elapsed);
    } else if (this.state >= 0) {
      row.states.add(this.state, weight);
    }
  }
}

/** A row that is not a delay: a pseudo-observation, an external one, or without a variance a probe. */
export interface ExtraRow {
  timeDays: number;
  fill(row: SystemBuilder, timeDays: number): void;
  observed?: number;
  variance?: number;
}
