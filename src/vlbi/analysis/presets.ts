import type { z } from 'zod';
import type { adjustmentFields } from '../adjustment/adjustment-options.js';

export const PRESET_NAMES = ['standard', 'intensive', 'vgos', 'book'] as const;
export type PresetName = (typeof PRESET_NAMES)[number];

export interface Preset {
  name: PresetName;
  description: string;
  /** What differs from the defaults. A job's own options override these. */
  options: z.input<z.ZodObject<typeof adjustmentFields>>;
}

const fixed = { process: 'fixed' } as const;

export const PRESETS: Preset[] = [
  {
    name: 'standard',
    description: 'A 24-hour S/X session: positions and all EOP, with the noise estimated from the data.',
    options: {},
  },
  {
    name: 'intensive',
    description: 'A session of up to four hours: UT1, with positions, pole, nutation, sources and gradients fixed.',
    options: {
      parameters: {
        positions: fixed,
        pole: fixed,
        nutation: fixed,
        sources: fixed,
        gradients: fixed,
        ut1: { rate: false },
        clock: { estimateNoise: false },
        zwd: { estimateNoise: false },
      },
      editing: { baselineClocks: { threshold: 6 } },
    },
  },
  {
    name: 'vgos',
    description: 'A 24-hour broadband session: as standard, starting from less added noise.',
    options: { noise: { addedMm: 2 } },
  },
  {
    name: 'book',
    description: 'The settings of Soja (2016): fixed process noise, 5 mm of added noise, and all sources estimated.',
    options: {
      parameters: {
        clock: { psdCm2PerDay: 26, estimateNoise: false },
        zwd: { psdCm2PerDay: 19, estimateNoise: false },
        gradients: { process: 'random-walk', psdCm2PerDay: 0.02, estimateNoise: false },
        sources: { select: 'all' },
      },
      noise: { addedMm: 5, elevationMm: 0 },
      editing: { noise: { enabled: false } },
    },
  },
];
