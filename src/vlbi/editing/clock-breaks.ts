import { type ClockBreak, endsByStation, oneEndPerEpoch, USED } from '../estimation/edits.js';
import type { SmoothedFit } from '../estimation/fit.js';
import { PS_PER_M, SECONDS_PER_DAY } from '../numerics/units.js';
import { markOutlier } from './outliers.js';
import { robustScale } from './predictions.js';
import { isOn, isoAt, type Workbench } from './workbench.js';

/** A clock that is off for this many scans or fewer has outliers, not breaks. */
const LONGEST_GLITCH_SCANS = 2;
/** A break stays until its z-score falls below this part of the threshold, so that it does not come and go. */
const KEEP_FRACTION = 0.85;

export interface Jump {
  station: number;
  timeDays: number;
  sizeM: number;
  score: number;
}

/** Half-way between two scans, on a whole millisecond, so that the options can state it exactly. */
const halfWay = (fromDays: number, toDays: number): number =>
  Math.round((fromDays + toDays) * 500 * SECONDS_PER_DAY) / 1000 / SECONDS_PER_DAY;

/** The jumps in each station's clock, between its consecutive scans, that pass the test and top their neighbours. */
export function findJumps(bench: Workbench, { layout, system, smoothed }: SmoothedFit): Jump[] {
  if (!isOn(bench, 'clockBreaks')) return [];
  const { data, edits, options } = bench;
  const stateCount = smoothed.noiseSeen.length;
  const epochAt = new Map(Array.from(system.times, (time, epoch) => [time, epoch]));
  return endsByStation(data, (i) => edits.status[i] === USED).flatMap((ends, station) => {
    const { clock } = layout.stations[station];
    if (clock.state < 0 || clock.grid) return [];
    const times = oneEndPerEpoch(data, ends).map((end) => data.timeDays[end >> 1]);
    const jumps = times.slice(1).map((time, k): Jump => {
      const at = epochAt.get(time)! * stateCount + clock.state;
      const timeDays = halfWay(times[k], time);
      const known = clock.steps.some((step) => step.timeDays > times[k] && step.timeDays <= time);
      const information = known || !(smoothed.jumpInformation[at] > 1e-3) ? Infinity : smoothed.jumpInformation[at];
      return {
        station,
        timeDays,
        sizeM: smoothed.jumpScore[at] / information,
        score: Math.abs(smoothed.jumpScore[at]) / Math.sqrt(information),
      };
    });
    // A station that is noisier than its model says would draw false breaks.
    const scale = Math.max(1, robustScale(Float64Array.from(jumps, ({ score }) => score)));
    // With two stations a jump fits either clock alike; the reference is given the benefit.
    const preference = station === edits.referenceClock ? 0.999 : 1;
    return jumps
      .filter(({ score }, k) => score >= (jumps[k - 1]?.score ?? 0) && score > (jumps[k + 1]?.score ?? 0))
      .filter(({ score }) => score / scale > options.editing.clockBreaks.threshold)
      .map((jump) => ({ ...jump, score: jump.score * preference }));
  });
}

function record({ data, options, decisions }: Workbench, step: ClockBreak, score: number): void {
  decisions.set(step, {
    kind: 'clock-break',
    subject: data.stationNames[step.station],
    epoch: isoAt(data, step.timeDays),
    statistic: score,
    statisticName: 'z-score',
    threshold: options.editing.clockBreaks.threshold,
    message: `The clock jumps by ${(step.sizeM * PS_PER_M).toFixed(0)} ps.`,
  });
}

export function addClockBreak(bench: Workbench, { station, timeDays, sizeM, score }: Jump): void {
  const step = { station, timeDays, sizeM };
  bench.edits.clockBreaks.push(step);
  record(bench, step, score);
}

/**
 * Takes back, at most one per station, the found breaks that the fit does not bear out or that only fence in a glitch.
 * Call it after the fit's clocks are absorbed. Returns them.
 */
export function reviewClockBreaks(bench: Workbench, { layout, constants }: SmoothedFit): ClockBreak[] {
  const { data, edits, options, decisions } = bench;
  const scores = new Map(
    edits.clockBreaks.map((step, k) => [step, Math.abs(step.sizeM) / constants.sigma(layout.clockBreaks[k])]),
  );
  const dropped: ClockBreak[] = [];
  if (!edits.clockBreaks.some((step) => decisions.has(step))) return dropped;
  const drop = (step: ClockBreak): void => {
    edits.clockBreaks.splice(edits.clockBreaks.indexOf(step), 1);
    decisions.delete(step);
    dropped.push(step);
  };

  endsByStation(data, (i) => edits.status[i] === USED).forEach((ends, station) => {
    const steps = edits.clockBreaks.filter((step) => step.station === station).sort((a, b) => a.timeDays - b.timeDays);
    const found = steps.filter((step) => decisions.has(step)).sort((a, b) => scores.get(a)! - scores.get(b)!);
    for (const step of found) record(bench, step, scores.get(step)!);
    if (found.length === 0) return;
    if (scores.get(found[0])! < KEEP_FRACTION * options.editing.clockBreaks.threshold) return drop(found[0]);

    for (let k = 0; k <= steps.length && isOn(bench, 'outliers'); k++) {
      const [from, to] = [steps[k - 1]?.timeDays ?? -Infinity, steps[k]?.timeDays ?? Infinity];
      const inside = ends.filter((end) => data.timeDays[end >> 1] >= from && data.timeDays[end >> 1] < to);
      const fence = found.find((step) => step === steps[k - 1] || step === steps[k]);
      if (!fence || oneEndPerEpoch(data, inside).length > LONGEST_GLITCH_SCANS) continue;
      for (const end of inside) markOutlier(bench, end >> 1, scores.get(fence)!);
      // What lies beyond the glitch keeps its level.
      const other = fence === steps[k] ? steps[k - 1] : steps[k];
      if (other) other.sizeM += fence.sizeM;
      else if (k === 0) edits.clockPolynomialsM[station][0] += fence.sizeM;
      return drop(fence);
    }
  });
  return dropped;
}
