import { endsByStation, USED } from '../estimation/edits.js';
import { isOn, type Workbench } from './workbench.js';

/** Among the stations that observe for long enough, takes the one with the fewest breaks and then the quietest clock. */
export function chooseReferenceClock(bench: Workbench): void {
  const { data, edits, options, decisions } = bench;
  const { clock } = edits.processes;
  const settled =
    options.referenceClock === data.stationNames[edits.referenceClock] ||
    clock[edits.referenceClock].process === 'fixed';
  if (settled || !isOn(bench, 'referenceClock')) return;

  const stations = endsByStation(data, (i) => edits.status[i] === USED).map((ends, station) => ({
    station,
    observations: ends.length,
    hours: new Set(ends.map((end) => Math.floor(24 * data.timeDays[end >> 1]))).size,
    breaks: edits.clockBreaks.filter((step) => step.station === station).length,
  }));
  const mostHours = Math.max(...stations.map(({ hours }) => hours));
  const threshold = Math.min(1, options.editing.referenceClock.threshold);
  const [best] = stations
    .filter(({ hours }) => hours > 0 && hours >= threshold * mostHours)
    .sort(
      (a, b) => a.breaks - b.breaks || clock[a.station].psd - clock[b.station].psd || b.observations - a.observations,
    );
  edits.referenceClock = best.station;
  decisions.set('reference clock', {
    kind: 'reference-clock',
    subject: data.stationNames[best.station],
    statistic: best.hours / mostHours,
    statisticName: "part of the best station's hours with data",
    threshold,
    message: `It has ${best.breaks} breaks and a noise of ${clock[best.station].psd.toPrecision(2)} cm²/d, the least among the stations that observe for long enough.`,
  });
}
