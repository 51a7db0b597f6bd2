import { z } from 'zod';
import { isoEpochField, sourceField, stationField, warningSchema } from '../../data/option-fields.js';

const coordinate = z.number().min(-7e6).max(7e6);

const stationSchema = z
  .object({
    name: stationField,
    xM: coordinate,
    yM: coordinate,
    zM: coordinate,
    mount: z
      .string()
      .describe('AZEL, EQUA, X-YN, X-YE or RICH')
      .regex(/^(AZEL|EQUA|X-YN|X-YE|RICH)$/),
    axisOffsetM: z.number().min(-100).max(100),
  })
  .meta({ id: 'ScheduledStation' });

const sourceSchema = z
  .object({
    name: sourceField,
    raDeg: z.number().min(0).max(360),
    decDeg: z.number().min(-90).max(90),
    fluxJy: z.number(),
  })
  .meta({ id: 'ScheduledSource' });

const pointingSchema = z
  .object({
    station: stationField,
    durationS: z.number().describe('How long the station records'),
    slewS: z.number().describe('The slew from its scan before'),
    azimuthDeg: z.number(),
    elevationDeg: z.number(),
    axis1Deg: z.number().describe('Azimuth with its cable wrap, hour angle or X, at the start'),
    axis2Deg: z.number().describe('Elevation, declination or Y, at the start'),
  })
  .meta({ id: 'ScheduledPointing' });

const observationSchema = z
  .object({ station1: stationField, station2: stationField, snrX: z.number(), snrS: z.number() })
  .meta({ id: 'ScheduledObservation' });

export const scanSchema = z
  .object({
    source: sourceField,
    start: isoEpochField,
    epoch: isoEpochField.describe('The time tag of the delays: the middle of the time in which all stations record'),
    pointings: z.array(pointingSchema),
    observations: z.array(observationSchema).min(1).describe('The baselines that reach the target SNR'),
  })
  .meta({ id: 'ScheduledScan' });

const skyCoverage = z.number().describe('The share of 25 sky cells of equal area seen in an hour, as a mean');

const stationStatisticsSchema = z
  .object({
    name: z.string(),
    scans: z.int(),
    observations: z.int(),
    skyCoverage,
    observingFraction: z.number().describe('Of the length of the session'),
    slewingFraction: z.number(),
    idleFraction: z.number().describe('Set-up included'),
  })
  .meta({ id: 'ScheduleStationStatistics' });

export const scheduleStatisticsSchema = z
  .object({
    scans: z.int(),
    subnetScans: z.int().describe('Scans that overlap another in time'),
    observations: z.int(),
    skyCoverage,
    stations: z.array(stationStatisticsSchema),
    sources: z
      .array(z.object({ name: z.string(), scans: z.int(), observations: z.int() }).meta({ id: 'SourceScans' }))
      .describe('Those that are observed'),
    baselines: z.array(
      z.object({ station1: z.string(), station2: z.string(), observations: z.int() }).meta({ id: 'BaselineScans' }),
    ),
  })
  .meta({ id: 'ScheduleStatistics' });

/** What the simulator needs of a schedule. */
export const scheduleCoreSchema = z.object({
  start: isoEpochField,
  end: isoEpochField,
  vgos: z.boolean().describe('The data rate is that of broadband observing'),
  stations: z.array(stationSchema).min(2),
  sources: z.array(sourceSchema).min(1).describe('Those that are observed'),
  scans: z.array(scanSchema).min(1).describe('In order of their start'),
});

/** The content of schedule.json. */
export const scheduleSchema = scheduleCoreSchema.extend({
  statistics: scheduleStatisticsSchema,
  warnings: z.array(warningSchema),
  aprioriProductIds: z.array(z.string()).describe('Content hashes of the catalogues used'),
  options: z.record(z.string(), z.unknown()).describe('The complete options'),
});

export type Schedule = z.infer<typeof scheduleSchema>;
export type ScheduleCore = z.infer<typeof scheduleCoreSchema>;
export type ScheduledScan = z.infer<typeof scanSchema>;
export type ScheduleStatistics = z.infer<typeof scheduleStatisticsSchema>;
