import { z } from 'zod';

type Test = z.ZodObject<{ enabled: z.ZodDefault<z.ZodBoolean>; threshold: z.ZodDefault<z.ZodNumber> }, z.core.$strict>;

const test = (id: string, threshold: number, meaning: string, least = 2): Test =>
  z
    .strictObject({
      enabled: z.boolean().default(true),
      threshold: z.number().min(least).max(1e6).default(threshold).describe(meaning),
    })
    .meta({ id });

const noiseSchema = z
  .strictObject({
    enabled: z.boolean().default(true),
    threshold: z
      .number()
      .min(0.001)
      .max(1)
      .default(0.03)
      .describe('Reweighting ends when χ² per degree of freedom is this near 1.'),
    per: z.enum(['station', 'baseline']).default('station').describe('What the added noise belongs to.'),
    byElevation: z.boolean().default(true).describe('Add noise that grows with the wet mapping function, per station.'),
  })
  .meta({ id: 'NoiseEditing' });

export const editingOptionsSchema = z
  .strictObject({
    enabled: z.boolean().default(true).describe('The switch for all parts at once.'),
    clockBreaks: test('ClockBreakEditing', 6, 'The z-score of a jump in a clock.').prefault({}),
    outliers: test('OutlierEditing', 5, 'The normalised residual of an observation.').prefault({}),
    baselineClocks: test('BaselineClockEditing', 4, 'The z-score of an offset on one baseline.').prefault({}),
    cable: test('CableEditing', 6, 'The root of the fall in χ² when the cable is ignored or inverted.').prefault({}),
    pressure: test('PressureEditing', 4, 'In hPa, how far a reading may lie from those around it.', 0.1).prefault({}),
    noise: noiseSchema.prefault({}),
    referenceClock: test(
      'ReferenceClockEditing',
      0.5,
      "The part of the best station's hours with data that a reference clock needs.",
      0,
    ).prefault({}),
    datum: test('DatumEditing', 5, "The root of χ² of a station's position against its a priori.").prefault({}),
  })
  .meta({ id: 'EditingOptions' });

export type EditingOptions = z.output<typeof editingOptionsSchema>;
