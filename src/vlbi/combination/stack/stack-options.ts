import { z } from 'zod';
import { aprioriEditionsSchema } from '../../apriori/editions.js';
import { BREAK_KINDS } from '../../data/frame.js';
import { isoEpochField, sourceField, stationField } from '../../data/option-fields.js';

const breakSchema = z
  .strictObject({
    station: stationField,
    epoch: isoEpochField,
    kind: z.enum(BREAK_KINDS).describe('A repair frees the position; an earthquake frees the velocity too'),
  })
  .meta({ id: 'StackBreak' });

const sourcesSchema = z
  .strictObject({
    estimate: z.boolean().default(true).describe('If false, every source is held at its a priori position'),
    minSessions: z.int().min(1).default(1).describe('A source in fewer sessions is estimated per session'),
    maxCount: z
      .int()
      .min(3)
      .max(2500)
      .default(1000)
      .describe('Beyond this many, the least observed sources are estimated per session'),
    perSession: z.array(sourceField).default([]).describe('Unstable sources, to be estimated per session'),
  })
  .meta({ id: 'StackSourceOptions' });

const datumSchema = z
  .strictObject({
    stations: z
      .array(stationField)
      .min(3)
      .optional()
      .describe('No net translation and rotation over these; by default those whose a priori motion is trusted'),
    sources: z.array(sourceField).min(3).optional().describe('No net rotation over these; by default the defining'),
  })
  .meta({ id: 'StackDatumOptions' });

export const stackOptionsSchema = z
  .strictObject({
    epoch: isoEpochField.optional().describe('The reference epoch; by default the middle of the sessions'),
    breaks: z.array(breakSchema).default([]),
    useDiscontinuities: z.boolean().default(true).describe('Also take the breaks that the a priori products list'),
    velocityTies: z
      .array(z.strictObject({ stations: z.array(stationField).min(2) }).meta({ id: 'VelocityTie' }))
      .default([])
      .describe('Stations that share one velocity'),
    minVelocitySpanYears: z
      .number()
      .min(0)
      .default(1)
      .describe('A station with a shorter history keeps its a priori velocity'),
    perSessionStations: z.array(stationField).default([]).describe('Stations to be estimated per session'),
    sources: sourcesSchema.prefault({}),
    datum: datumSchema.prefault({}),
    apriori: aprioriEditionsSchema.optional(),
  })
  .meta({ id: 'StackOptions' });

export type StackOptions = z.output<typeof stackOptionsSchema>;
