import { defineTask } from '../platform/compute/task.js';
import { type Combination, combineEquations } from '../vlbi/combination/combine.js';
import {
  type FileLabel,
  openEquations,
  type PackedEquations,
  type PreparedEquations,
  prepareEquations,
} from './stored-equations.js';

export type CombineOutput = Omit<Combination, 'equations'> & { prepared: PreparedEquations };

interface CombineInput {
  contributions: (PackedEquations & { fileName: string })[];
  options: unknown;
  label: FileLabel;
}

export const combineTask = defineTask(
  import.meta.url,
  'combine',
  ({ contributions, options, label }: CombineInput): CombineOutput => {
    const { equations, ...outcome } = combineEquations(
      contributions.map((packed) => openEquations(packed).equations),
      options,
    );
    const comments = outcome.components.map(
      ({ varianceFactor }, k) =>
        `Combined from ${contributions[k].fileName}, with the variance factor ${varianceFactor.toPrecision(6)}.`,
    );
    return { ...outcome, prepared: prepareEquations(equations, { ...label, comments }) };
  },
);
