import type { Process } from './processes.js';
import { SparseRowsBuilder } from './sparse-rows.js';
import type { StateSpaceSystem } from './system.js';

/** Collects the rows of a system in order of time: add to `states` and `constants`, then call `endRow`. */
export class SystemBuilder {
  readonly states: SparseRowsBuilder;
  readonly constants: SparseRowsBuilder;
  private readonly times: number[] = [];
  private readonly firstRow: number[] = [];
  private readonly observed: number[] = [];
  private readonly variance: number[] = [];

  /** Room for the entries that are expected saves growing it. */
  constructor(stateEntries = 256, constantEntries = 256) {
    this.states = new SparseRowsBuilder(stateEntries);
    this.constants = new SparseRowsBuilder(constantEntries);
  }

  /** Returns the number of the row. Without `observed` it is a probe, whose value is minus its residual. */
  endRow(time: number, observed = 0, variance = Infinity): number {
    const latest = this.times.length > 0 ? this.times[this.times.length - 1] : -Infinity;
    if (!(time >= latest)) throw new RangeError('Rows must come in order of time');
    if (time > latest) {
      this.times.push(time);
      this.firstRow.push(this.observed.length);
    }
    this.states.endRow();
    this.constants.endRow();
    this.variance.push(variance);
    return this.observed.push(observed) - 1;
  }

  build(processes: Process[], constantCount: number): StateSpaceSystem {
    return {
      processes,
      constantCount,
      times: new Float64Array(this.times),
      firstRow: new Int32Array([...this.firstRow, this.observed.length]),
      stateRows: this.states.build(),
      constantRows: this.constants.build(),
      observed: new Float64Array(this.observed),
      variance: new Float64Array(this.variance),
    };
  }
}
