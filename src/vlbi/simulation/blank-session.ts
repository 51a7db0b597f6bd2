import { toGeodetic } from '../data/geodesy.js';
import { allocateObservations, type Observations, type Session } from '../data/session.js';
import { RAD_PER_ARCSEC } from '../numerics/units.js';
import { toMjd } from '../time/epoch.js';
import { standardPressureHpa } from '../troposphere/weather.js';
import type { ObservingPlan } from './observing-plan.js';

const roundTo = (value: number, step: number): number => Math.round(value / step) * step;

/** Mild weather with a daily cycle, so that no sensor looks stuck. */
function fillWeather(observations: Observations, { stations, scans }: ObservingPlan): void {
  const places = stations.map(({ positionM }) => toGeodetic(positionM));
  for (let end = 0; end < 2 * observations.count; end++) {
    const { latitudeRad, longitudeRad, heightM } = places[observations.station[end]];
    const mjd = toMjd(scans[observations.scan[end >> 1]].epoch);
    const solarTimeRad = 2 * Math.PI * (mjd % 1) + longitudeRad;
    const afternoon = Math.cos(solarTimeRad - 3.7);
    const pressureWaveHpa =
      2 * Math.sin((2 * Math.PI * mjd) / 4.3 + 5 * longitudeRad) + 0.5 * Math.cos(2 * solarTimeRad + 1);
    const meanC = 27 - 32 * Math.sin(latitudeRad) ** 2 - 0.0045 * heightM;
    observations.temperatureC[end] = roundTo(meanC + 4 * afternoon, 0.01);
    observations.pressureHpa[end] = roundTo(standardPressureHpa(heightM) + pressureWaveHpa, 0.01);
    observations.relativeHumidity[end] = roundTo(0.6 - 0.15 * afternoon, 0.001);
  }
}

/**
 * The session before it has delays. It holds only what NGS cards carry, rounded as they round it, so that whoever
 * reads the file computes the same model as the simulator.
 */
export function blankSession(plan: ObservingPlan): Session {
  const observations = allocateObservations(plan.observations.count);
  observations.scan.set(plan.observations.scan);
  observations.station.set(plan.observations.station);
  for (const column of ['delayS', 'ionosphereS', 'ionosphereSigmaS', 'cableS'] as const) observations[column].fill(0);
  fillWeather(observations, plan);
  return {
    name: 'simulated',
    format: 'ngs',
    simulated: true,
    vgos: plan.vgos,
    stations: plan.stations.map(({ name, positionM: [x, y, z], mount = 'AZEL', axisOffsetM = 0 }) => ({
      name,
      positionM: [roundTo(x, 1e-4), roundTo(y, 1e-4), roundTo(z, 1e-4)],
      mount,
      axisOffsetM: roundTo(axisOffsetM, 1e-4),
    })),
    sources: plan.sources.map(({ name, raRad, decRad }) => ({
      name,
      raRad: roundTo(raRad, 15e-6 * RAD_PER_ARCSEC),
      decRad: roundTo(decRad, 1e-5 * RAD_PER_ARCSEC),
    })),
    scans: plan.scans,
    observations,
    warnings: [],
  };
}
