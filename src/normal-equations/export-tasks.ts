// What a request waits for while normal equations are changed or solved on their way out.
import { defineTask } from '../platform/compute/task.js';
import {
  adjustEquations,
  type Adjustments,
  describeAdjustments,
  isAdjusted,
  type UnknownNames,
} from '../vlbi/combination/adjust.js';
import { datumConditions, type DatumChoice, solveEquations } from '../vlbi/combination/solve-equations.js';
import { InputError } from '../vlbi/data/diagnostics.js';
import { type EstimatesJson, equationsJson, estimatesJson } from './equations-json.js';
import { type FileLabel, gzipSinex, openEquations, type PackedEquations, sinexWithLabel } from './stored-equations.js';

interface Export {
  packed: PackedEquations;
  adjustments: Adjustments;
}

interface SinexExport extends Export {
  label: FileLabel;
  created: Date;
  unknownNames: UnknownNames;
}

/** Gives the file gzipped, as it is stored. */
export const adjustedSinexTask = defineTask(
  import.meta.url,
  'adjusted sinex',
  ({ packed, adjustments, label, created, unknownNames }: SinexExport): Uint8Array => {
    const equations = adjustEquations(openEquations(packed).equations, adjustments, unknownNames);
    const comments = [...(label.comments ?? []), ...describeAdjustments(adjustments)];
    return gzipSinex(sinexWithLabel(equations, { ...label, comments }, created));
  },
);

export const jsonTask = defineTask(import.meta.url, 'json', ({ packed, adjustments }: Export): string =>
  JSON.stringify(equationsJson(adjustEquations(openEquations(packed).equations, adjustments))),
);

export const estimatesTask = defineTask(
  import.meta.url,
  'estimates',
  ({
    packed,
    adjustments,
    datum,
    wanted,
  }: Export & { datum: DatumChoice; wanted?: 'own' | 'datum' }): EstimatesJson => {
    const { equations, constraints } = openEquations(packed);
    const ownApply = constraints.length > 0 && !isAdjusted(adjustments) && !datum.stations && !datum.sources;
    if (wanted === 'own' && !ownApply) {
      const reason = 'The file lists no constraints, or an adjustment or a datum is asked for that they do not fit.';
      throw new InputError('invalid-option', reason, { field: 'constraints' });
    }
    if (ownApply && wanted !== 'datum') return estimatesJson(solveEquations(equations, constraints), 'own');
    const adjusted = adjustEquations(equations, adjustments);
    return estimatesJson(solveEquations(adjusted, datumConditions(adjusted, datum)), 'datum');
  },
);
