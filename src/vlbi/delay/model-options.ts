import { z } from 'zod';
import { stationField } from '../data/option-fields.js';

const on = (description: string): z.ZodDefault<z.ZodBoolean> => z.boolean().default(true).describe(description);

/** The switches that can also be turned off at single stations. */
const stationSwitches = {
  postSeismic: on("The terrestrial frame's model of motion after earthquakes."),
  solidTide: on('The solid Earth tide, permanent part included.'),
  poleTide: on('The deformation caused by polar motion.'),
  oceanLoading: on('Ocean tide loading.'),
  oceanPoleTide: on('Loading by the ocean pole tide.'),
  atmosphericTides: on('Loading by the S1 and S2 atmospheric tides.'),
  nonTidalLoading: on('Non-tidal atmosphere, ocean and hydrology loading, where series of it are loaded.'),
  axisOffset: on("The offset between the antenna's axes."),
  thermalExpansion: on('Thermal expansion of the antenna and its foundation.'),
  gravitationalDeformation: on('The sag of the antenna under its own weight.'),
  hydrostaticDelay: on('The hydrostatic delay of the troposphere.'),
  barometer: on("The station's own pressure readings. Without them the pressure comes from a model."),
  aprioriGradients: on('Mean tropospheric gradients.'),
};

export type StationSwitch = keyof typeof stationSwitches;

const offAtSchema = z
  .strictObject({
    model: z.enum(Object.keys(stationSwitches) as StationSwitch[]).describe('The switch to turn off.'),
    stations: z.array(stationField).max(500).describe('The stations at which it is off.'),
  })
  .meta({ id: 'ModelOffAt' });

export const modelOptionsSchema = z
  .strictObject({
    gravitationalDelay: on('The gravitational delay of the Sun, the Moon, the Earth and the planets.'),
    galacticAberration: on('The drift of ICRF3 sources toward the galactic centre.'),
    celestialPoleOffsets: on('The observed offsets dX and dY of the celestial pole.'),
    oceanTideEop: on('Diurnal and semi-diurnal ocean tides in polar motion and UT1.'),
    libration: on('Libration in polar motion and UT1.'),
    zonalTides: on('Take the zonal tides out of UT1 before it is interpolated, and restore them afterwards.'),
    ...stationSwitches,
    thermalLag: on('The antenna follows the air temperature 2 h late, and its foundation 6 h late.'),
    offAt: z.array(offAtSchema).max(100).default([]).describe('Models that are off at some stations only.'),
    mappingFunction: z
      .enum(['auto', 'vmf3', 'vmf1', 'gpt3', 'gpt2', 'nmf'])
      .default('auto')
      .describe('"auto" takes, for each station, the first of the others that the a priori products allow.'),
    referencePole: z
      .enum(['secular', 'iers2010'])
      .default('secular')
      .describe('The pole from which the pole tides are counted: "secular" goes with ITRF2020.'),
    eopInterpolation: z
      .enum(['lagrange', 'linear'])
      .default('lagrange')
      .describe('How daily Earth orientation is interpolated: through four days, or two.'),
  })
  .meta({ id: 'ModelOptions' });

export type ModelOptions = z.output<typeof modelOptionsSchema>;

export const isOnAt = (options: ModelOptions, model: StationSwitch, station: string): boolean =>
  options[model] && !options.offAt.some((off) => off.model === model && off.stations.includes(station));
