import { z } from 'zod';
import { aprioriEditionsSchema } from '../../apriori/editions.js';
import { isoEpochField, sourceField, stationField } from '../../data/option-fields.js';
import { BUILT_IN_ANTENNAS } from './built-in.js';

const MAX_STATIONS = 60;

const antennaSchema = z
  .strictObject({
    name: stationField.describe('A station of the catalogues to change, or a new one of at most eight characters.'),
    latitudeDeg: z.number().min(-90).max(90).optional().describe('Geodetic. A new station needs it.'),
    longitudeDeg: z.number().min(-180).max(360).optional().describe('East of Greenwich. A new station needs it.'),
    heightM: z.number().min(-500).max(9000).optional().describe('Above the ellipsoid.'),
    axis1RateDegPerMin: z.number().min(1).max(10_000).optional().describe('In azimuth, hour angle or X.'),
    axis2RateDegPerMin: z.number().min(1).max(10_000).optional().describe('In elevation, declination or Y.'),
    sefdXJy: z.number().min(1).max(1e6).optional().describe('System equivalent flux density in X band.'),
    sefdSJy: z.number().min(1).max(1e6).optional().describe('System equivalent flux density in S band.'),
  })
  .meta({ id: 'ScheduleAntenna' });

const fluxField = z.number().min(0.001).max(1000);

const sourceFluxSchema = z
  .strictObject({ source: sourceField.describe('The source.'), fluxJy: fluxField.describe('Its flux density.') })
  .meta({ id: 'SourceFlux' });

/** The fields that the scheduler and the simulator share. */
export const scheduleFields = {
  start: isoEpochField.default('2020-01-06T00:00:00Z').describe('The start of the session.'),
  durationHours: z.number().min(0.05).max(360).default(24).describe('The length of the session.'),
  stations: z
    .array(stationField)
    .min(2)
    .max(MAX_STATIONS)
    .optional()
    .describe('Names or two-letter codes from the sked catalogues, built-in names, or names given in "antennas".'),
  stationCount: z
    .int()
    .min(2)
    .max(BUILT_IN_ANTENNAS.length)
    .default(8)
    .describe('Without "stations": how many built-in stations observe. New "antennas" join them.'),
  antennas: z
    .array(antennaSchema)
    .max(MAX_STATIONS)
    .default([])
    .describe('Changes to antennas, and new ones, which are VGOS-like in what is not given.'),
  sources: z
    .array(sourceField)
    .min(1)
    .max(2000)
    .optional()
    .describe("The sources to choose from. By default all of sked's source catalogue, or else the built-in ones."),
  sourceCount: z.int().min(4).max(1000).default(120).describe('Without a source catalogue: how many are built in.'),
  goal: z
    .enum(['sky-coverage', 'source-coverage'])
    .default('sky-coverage')
    .describe("Spread each station's scans over its sky, or give every source a like number of scans."),
  subnets: z.boolean().default(true).describe('Parts of the network may observe different sources at once.'),
  minStationsPerScan: z.int().min(2).max(MAX_STATIONS).default(2).describe('The fewest stations in a scan.'),
  minElevationDeg: z.number().min(0).max(80).default(5).describe('Holds beside the limits and masks of each antenna.'),
  minSunDistanceDeg: z.number().min(0).max(120).default(4).describe('No source is observed closer to the Sun.'),
  minScanS: z.int().min(1).max(3600).default(30).describe('The shortest scan.'),
  maxScanS: z.int().min(1).max(3600).default(200).describe('A baseline that needs longer gives no observation.'),
  setupS: z.int().min(0).max(3600).default(10).describe('Calibration and set-up before each scan, beside the slew.'),
  scanIntervalS: z
    .int()
    .min(0)
    .max(21_600)
    .default(0)
    .describe('Scans start only at multiples of this from the start, which thins a session. 0 is as soon as possible.'),
  dataRateMbps: z
    .number()
    .min(1)
    .max(1e6)
    .optional()
    .describe('Recorded at each station. By default 8192, or 512 if a station comes from the sked catalogues.'),
  targetSnrX: z.number().min(1).max(1000).default(20).describe('The signal-to-noise ratio to reach in X band.'),
  targetSnrS: z.number().min(1).max(1000).default(15).describe('The signal-to-noise ratio to reach in S band.'),
  fluxJy: fluxField.default(0.5).describe('The correlated flux density of a source, on all baselines and both bands.'),
  sourceFluxes: z.array(sourceFluxSchema).max(2000).default([]).describe('Sources with another flux density.'),
  apriori: aprioriEditionsSchema.prefault({}),
};

export const scheduleOptionsSchema = z.strictObject(scheduleFields).meta({ id: 'ScheduleOptions' });

export type ScheduleOptions = z.output<typeof scheduleOptionsSchema>;
export type AntennaOptions = z.output<typeof antennaSchema>;
