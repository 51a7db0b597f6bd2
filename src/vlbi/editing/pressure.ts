import { endsByStation } from '../estimation/edits.js';
import { median } from '../numerics/statistics.js';
import { isOn, isoAt, type Workbench } from './workbench.js';

const ZHD_M_PER_HPA = 0.0022768;
/** Weather changes the pressure no faster than this, short of a hurricane's eye. */
const FASTEST_HPA_PER_DAY = 72;
/** Nor does it take the pressure further from its climatological value for hours. */
const FURTHEST_FROM_MODEL_HPA = 65;

interface Reading {
  end: number;
  timeDays: number;
  /** From the model. */
  departureHpa: number;
}

/** By how much two readings differ beyond what weather can do between them. */
const unexplainedHpa = (a: Reading, b: Reading): number =>
  Math.abs(a.departureHpa - b.departureHpa) - FASTEST_HPA_PER_DAY * Math.abs(a.timeDays - b.timeDays);

const levelHpa = (run: Reading[]): number => Math.abs(median(run.map(({ departureHpa }) => departureHpa)));

function unbrokenRuns(readings: Reading[], thresholdHpa: number): Reading[][] {
  const runs: Reading[][] = [];
  readings.forEach((reading, k) => {
    if (k === 0 || unexplainedHpa(readings[k - 1], reading) > thresholdHpa) runs.push([]);
    runs[runs.length - 1].push(reading);
  });
  return runs;
}

/** The runs that do not join the longest plausible one, each with its departure in hPa. */
function strayRuns(runs: Reading[][], thresholdHpa: number): Map<Reading[], number> {
  const stray = new Map(
    runs.filter((run) => levelHpa(run) > FURTHEST_FROM_MODEL_HPA).map((run) => [run, levelHpa(run)]),
  );
  const plausible = runs.filter((run) => !stray.has(run));
  const longest = plausible.reduce((best, run, k) => (run.length > plausible[best].length ? k : best), 0);
  for (const step of plausible.length > 0 ? [1, -1] : []) {
    const [near, far] = step === 1 ? [0, -1] : [-1, 0];
    let trusted = plausible[longest];
    for (let k = longest + step; k >= 0 && k < plausible.length; k += step) {
      const jumpHpa = unexplainedHpa(trusted.at(far)!, plausible[k].at(near)!);
      if (jumpHpa > thresholdHpa) stray.set(plausible[k], jumpHpa);
      else trusted = plausible[k];
    }
  }
  return stray;
}

/** Marks spikes, steps and impossible levels in each barometer's readings, and gaps between them. */
export function screenPressure(bench: Workbench): void {
  if (!isOn(bench, 'pressure')) return;
  const { data, edits, decisions } = bench;
  const { threshold } = bench.options.editing.pressure;
  const { zhdM, modelZhdM } = data.linearisation.sight;
  endsByStation(data, () => true).forEach((ends, station) => {
    const replace = (bad: number[], statistic: number, message: string): void => {
      for (const end of bad) edits.badPressure[end] = 1;
      const [subject, epoch] = [data.stationNames[station], isoAt(data, data.timeDays[bad[0] >> 1])];
      const statisticName = 'departure in hPa';
      decisions.set(`pressure ${bad[0]}`, {
        kind: 'pressure',
        subject,
        epoch,
        statistic,
        statisticName,
        threshold,
        message,
      });
    };
    // Where the delay model had no reading to take, it took its own pressure.
    const open = ends.filter((end) => !edits.badPressure[end] && zhdM[end] > 0);
    const gaps = open.filter((end) => zhdM[end] === modelZhdM[end]);
    const readings = open
      .filter((end) => zhdM[end] !== modelZhdM[end])
      .map((end) => ({
        end,
        timeDays: data.timeDays[end >> 1],
        departureHpa: (zhdM[end] - modelZhdM[end]) / ZHD_M_PER_HPA,
      }));

    for (const [run, departureHpa] of strayRuns(unbrokenRuns(readings, threshold), threshold)) {
      const last = isoAt(data, run[run.length - 1].timeDays);
      replace(
        run.map(({ end }) => end),
        departureHpa,
        `The readings up to ${last} are ${departureHpa.toFixed(1)} hPa off and were replaced.`,
      );
    }
    if (gaps.length > 0 && readings.length > 0) {
      replace(gaps, levelHpa(readings), 'Gaps in the readings were bridged from those around them.');
    }
  });
}
