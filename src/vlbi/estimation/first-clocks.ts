import type { Edits } from './edits.js';
import { absorbClocks, fitSession } from './fit.js';
import type { EstimationOptions } from './options/estimation-options.js';
import type { ProcessSettings } from './process-settings.js';
import type { SessionData } from './session-data.js';

/**
 * The first solution: clock polynomials and known breaks alone. Clocks can be off by kilometres, and the main
 * solution keeps its digits only if it sees metres at most.
 */
export function removeFirstClocks(data: SessionData, edits: Edits, options: EstimationOptions): void {
  const fixed = (settings: ProcessSettings): ProcessSettings => ({ ...settings, process: 'fixed' });
  const { clock, zwd, gradients, positions, pole, ut1, nutation, sources } = edits.processes;
  const clocksOnly: Edits = {
    ...edits,
    processes: {
      clock: clock.map((settings) => (settings.process === 'fixed' ? settings : { ...settings, process: 'constant' })),
      zwd: zwd.map(fixed),
      gradients: gradients.map(fixed),
      positions: positions.map((axes) => axes.map(fixed)),
      pole: fixed(pole),
      ut1: fixed(ut1),
      nutation: fixed(nutation),
      sources: sources.map(fixed),
    },
  };
  absorbClocks(edits, fitSession(data, clocksOnly, options, { depth: 'constants' }));
}
