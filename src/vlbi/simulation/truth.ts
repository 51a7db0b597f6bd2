import { z } from 'zod';
import { warningSchema } from '../data/option-fields.js';

const epoch = z.string().describe('ISO 8601, UTC');
const column = z.array(z.number());

const seriesSchema = z
  .object({
    station: z.string(),
    mjd: column.describe("The station's scans"),
    zwdMm: column.describe('Straight up; the slant delays of a turbulent troposphere scatter about it'),
    clockPs: column.describe("The clock's own error, breaks included. A solution gives differences to its reference"),
    upMm: column.describe('True minus a priori position'),
    eastMm: column.describe('True minus a priori position'),
    northMm: column.describe('True minus a priori position'),
  })
  .meta({ id: 'TrueSeries' });

const eopSchema = z
  .object({
    epoch,
    xPoleMas: z.number(),
    yPoleMas: z.number(),
    ut1MinusUtcMs: z.number(),
    lodMs: z.number(),
    dXMas: z.number(),
    dYMas: z.number(),
    xPoleRateMasPerDay: z.number(),
    yPoleRateMasPerDay: z.number(),
  })
  .meta({ id: 'TrueEop' });

/** The content of truth.json. Positions and EOP are totals at the middle of the session, as in a solution. */
export const truthSchema = z.object({
  session: z
    .object({ name: z.string(), start: epoch, end: epoch, observations: z.int(), simulated: z.boolean() })
    .meta({ id: 'SimulatedSession' }),
  stations: z.array(
    z.object({ name: z.string(), epoch, xM: z.number(), yM: z.number(), zM: z.number() }).meta({ id: 'TruePosition' }),
  ),
  eop: eopSchema,
  sources: z.array(z.object({ name: z.string(), raDeg: z.number(), decDeg: z.number() }).meta({ id: 'TrueSource' })),
  clockBreaks: z.array(z.object({ station: z.string(), epoch, sizePs: z.number() }).meta({ id: 'TrueClockBreak' })),
  outliers: z.array(
    z
      .object({ observation: z.int().describe('Its place in the file, counted from 1'), sizePs: z.number() })
      .meta({ id: 'TrueOutlier' }),
  ),
  series: z.array(seriesSchema),
  warnings: z.array(warningSchema),
  aprioriProductIds: z.array(z.string()).describe('Content hashes of the a priori products used'),
  options: z.record(z.string(), z.unknown()).describe('The complete options'),
});

export type Truth = z.infer<typeof truthSchema>;
export type TrueSeries = z.infer<typeof seriesSchema>;
