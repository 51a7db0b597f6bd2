import { z } from 'zod';
import { isoEpochField, sourceField, stationField } from '../../data/option-fields.js';
import { parseIso, secondsBetween } from '../../time/epoch.js';
import { parameterOptionsSchema } from './parameter-options.js';

const listOf = <Item extends z.ZodType>(item: Item, description: string, most = 2000): z.ZodDefault<z.ZodArray<Item>> =>
  z.array(item).max(most).default([]).describe(description);

const pair = { station1: stationField, station2: stationField };
const joinsTwo = ({ station1, station2 }: Record<keyof typeof pair, string>): boolean => station1 !== station2;
const TWO_STATIONS = 'A baseline joins two different stations';
const baselineSchema = z.strictObject(pair).refine(joinsTwo, TWO_STATIONS).meta({ id: 'BaselineName' });
const span = {
  start: isoEpochField.optional().describe('From the beginning if absent.'),
  end: isoEpochField.optional().describe('Inclusive; to the end if absent.'),
};
const millimetres = z.number().min(0).max(1e12);

function runsForward({ start = '', end = '' }: { start?: string; end?: string }): boolean {
  const [from, to] = [start, end].map(parseIso);
  return !from || !to || secondsBetween(from, to) >= 0;
}
const BACKWARD_SPAN = { path: ['end'], message: 'The span ends before it starts' };

const excludeSchema = z
  .strictObject({
    stations: listOf(stationField, 'Stations to leave out.'),
    baselines: listOf(baselineSchema, 'Baselines to leave out.'),
    sources: listOf(sourceField, 'Sources to leave out.'),
    spans: listOf(
      z
        .strictObject({
          ...span,
          station: stationField.optional(),
          otherStation: stationField.optional().describe('With `station`, limits the span to their baseline.'),
          source: sourceField.optional(),
        })
        .refine(runsForward, BACKWARD_SPAN)
        .refine(({ station, otherStation }) => !otherStation || (station && station !== otherStation), {
          path: ['otherStation'],
          message: `${TWO_STATIONS}, given as station and otherStation`,
        })
        .meta({ id: 'ExcludedSpan' }),
      'Times to leave out, for all observations or for a station, a baseline or a source.',
      20_000,
    ),
    observations: listOf(z.int().min(1), 'Observations to leave out, counted from 1 in file order.', 1_000_000),
  })
  .meta({ id: 'Exclusions' });

const noiseSchema = z
  .strictObject({
    addedMm: millimetres
      .default(5)
      .describe('Added in quadrature to each observation. Giving it stops the reweighting.'),
    elevationMm: millimetres.default(0).describe('Added at each end, times the wet mapping function.'),
    byStation: listOf(
      z
        .strictObject({
          station: stationField,
          addedMm: millimetres.optional(),
          elevationMm: millimetres.optional(),
          extraMm: millimetres
            .optional()
            .describe('Added in quadrature on top of the given or estimated noise, to down-weight the station.'),
        })
        .meta({ id: 'StationNoise' }),
      "A station's own values. Its `addedMm` replaces its half of the common variance; that or `elevationMm` stops its reweighting.",
    ),
    byBaseline: listOf(
      z
        .strictObject({ ...pair, addedMm: millimetres })
        .refine(joinsTwo, TWO_STATIONS)
        .meta({ id: 'BaselineNoise' }),
      "Added on a baseline, beyond its stations' noise.",
    ),
  })
  .meta({ id: 'ObservationNoise' });

const datumSchema = z
  .strictObject({
    stations: z
      .array(stationField)
      .max(500)
      .optional()
      .describe('No net translation and rotation over these. By default, those with a valid position in the frame.'),
    withoutStations: listOf(stationField, 'Stations to keep out of the default datum.'),
    fixedStations: listOf(stationField, 'Stations held at their a priori positions.'),
    sources: z
      .array(sourceField)
      .max(5000)
      .optional()
      .describe('No net rotation over these, where they are estimated. By default, the defining sources.'),
    declinationShift: z.boolean().default(false).describe('Forbid a common shift in declination as well.'),
  })
  .meta({ id: 'DatumOptions' });

/** What is estimated from which observations, and what the analyst has decided. */
export const estimationFields = {
  estimator: z.enum(['kalman', 'least-squares']).default('kalman'),
  adaptive: z.boolean().default(false).describe('Trust the prediction less where the innovations are too large.'),
  parameters: parameterOptionsSchema.prefault({}),
  datum: datumSchema.prefault({}),
  noise: noiseSchema.prefault({}),
  elevationCutoffDeg: z.number().min(0).max(89).default(5),
  respectQualityFlags: z
    .boolean()
    .default(true)
    .describe(
      'Leave out the observations that the file marks as bad. Those without an ionosphere correction stay out regardless.',
    ),
  exclude: excludeSchema.prefault({}),
  referenceClock: stationField.optional().describe('Chosen from the data if absent.'),
  clockBreaks: listOf(
    z.strictObject({ station: stationField, epoch: isoEpochField }).meta({ id: 'ClockBreakOption' }),
    'Clock breaks to estimate, beside those that are found.',
    300,
  ),
  baselineClocks: listOf(baselineSchema, 'Baseline clock offsets to estimate, beside those that are found.', 1000),
  cable: listOf(
    z.strictObject({ station: stationField, use: z.enum(['apply', 'ignore', 'invert']) }).meta({ id: 'CableOption' }),
    "What to do with a station's cable calibration.",
  ),
  badPressure: listOf(
    z
      .strictObject({ station: stationField, ...span })
      .refine(runsForward, BACKWARD_SPAN)
      .meta({ id: 'BadPressureSpan' }),
    "Pressure readings to replace by interpolation between the station's good ones, or by the model.",
    20_000,
  ),
};

export type EstimationOptions = z.output<z.ZodObject<typeof estimationFields>>;
