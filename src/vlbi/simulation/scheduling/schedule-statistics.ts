import { mean } from '../../numerics/statistics.js';
import { RAD_PER_DEG } from '../../numerics/units.js';
import type { ScheduleCore, ScheduledScan, ScheduleStatistics } from './schedule.js';
import { skyCoverage } from './sky-coverage.js';

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

const secondsOf = (iso: string): number => Date.parse(iso) / 1000;

function baselineStatistics({ scans }: ScheduleCore): ScheduleStatistics['baselines'] {
  const baselines = new Map<string, ScheduleStatistics['baselines'][number]>();
  for (const scan of scans) {
    for (const { station1, station2 } of scan.observations) {
      const key = `${station1} ${station2}`;
      const baseline = baselines.get(key) ?? { station1, station2, observations: 0 };
      baseline.observations++;
      baselines.set(key, baseline);
    }
  }
  return [...baselines.keys()].sort().map((key) => baselines.get(key)!);
}

function stationStatistics(
  name: string,
  schedule: ScheduleCore,
  baselines: ScheduleStatistics['baselines'],
): ScheduleStatistics['stations'][number] {
  const startS = secondsOf(schedule.start);
  const sessionS = secondsOf(schedule.end) - startS;
  const pointings = schedule.scans.flatMap((scan) =>
    scan.pointings
      .filter(({ station }) => station === name)
      .map((pointing) => ({
        ...pointing,
        timeS: secondsOf(scan.start) - startS,
        azimuthRad: pointing.azimuthDeg * RAD_PER_DEG,
        elevationRad: pointing.elevationDeg * RAD_PER_DEG,
      })),
  );
  const observingFraction = sum(pointings.map(({ durationS }) => durationS)) / sessionS;
  const slewingFraction = sum(pointings.map(({ slewS }) => slewS)) / sessionS;
  const own = baselines.filter(({ station1, station2 }) => station1 === name || station2 === name);
  return {
    name,
    scans: pointings.length,
    observations: sum(own.map(({ observations }) => observations)),
    skyCoverage: skyCoverage(pointings, sessionS),
    observingFraction,
    slewingFraction,
    idleFraction: 1 - observingFraction - slewingFraction,
  };
}

function countOverlapping(scans: ScheduledScan[]): number {
  let latestEndS = -Infinity;
  return scans.filter((scan, at) => {
    const startS = secondsOf(scan.start);
    const endS = startS + Math.max(...scan.pointings.map(({ durationS }) => durationS));
    const overlaps = startS < latestEndS || (at + 1 < scans.length && secondsOf(scans[at + 1].start) < endS);
    latestEndS = Math.max(latestEndS, endS);
    return overlaps;
  }).length;
}

const countObservations = (scans: ScheduledScan[]): number => sum(scans.map(({ observations }) => observations.length));

export function scheduleStatistics(schedule: ScheduleCore): ScheduleStatistics {
  const baselines = baselineStatistics(schedule);
  const stations = schedule.stations.map(({ name }) => stationStatistics(name, schedule, baselines));
  const sources = schedule.sources.map(({ name }) => {
    const scans = schedule.scans.filter(({ source }) => source === name);
    return { name, scans: scans.length, observations: countObservations(scans) };
  });
  return {
    scans: schedule.scans.length,
    subnetScans: countOverlapping(schedule.scans),
    observations: countObservations(schedule.scans),
    skyCoverage: mean(stations.map((station) => station.skyCoverage)),
    stations,
    sources,
    baselines,
  };
}
