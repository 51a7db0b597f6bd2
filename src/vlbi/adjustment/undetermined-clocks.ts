import type { Warning } from '../data/diagnostics.js';
import { isoAt } from '../editing/workbench.js';
import { type Edits, endsByStation, USED } from '../estimation/edits.js';
import { baselineName, baselineOf, type SessionData } from '../estimation/session-data.js';

function dropBreaks(data: SessionData, edits: Edits): Warning[] {
  const ends = endsByStation(data, (i) => edits.status[i] === USED);
  const taken = new Set<string>();
  const warnings: Warning[] = [];
  edits.clockBreaks = edits.clockBreaks.filter(({ station, timeDays }) => {
    const firstAfter = ends[station].findIndex((end) => data.timeDays[end >> 1] >= timeDays);
    const gap = `${station} ${firstAfter}`;
    if (firstAfter > 0 && !taken.has(gap)) return taken.add(gap);
    const reason =
      firstAfter > 0
        ? 'no used observation separates it from another break'
        : `the station has no used observation ${firstAfter === 0 ? 'before' : 'after'} it`;
    const message = `The clock break of ${data.stationNames[station]} at ${isoAt(data, timeDays)} is left out: ${reason}.`;
    warnings.push({ code: 'clock-break-undetermined', message });
    return false;
  });
  return warnings;
}

function dropBaselineClocks(data: SessionData, { status, baselineClocksM }: Edits): Warning[] {
  const unobserved = [...baselineClocksM.keys()].filter(
    (key) => !status.some((verdict, i) => verdict === USED && baselineOf(data, i) === key),
  );
  for (const key of unobserved) baselineClocksM.delete(key);
  return unobserved.map((key) => ({
    code: 'baseline-clock-undetermined',
    message: `The clock offset of ${baselineName(data, key)} is left out: the baseline has no used observation.`,
  }));
}

/** Drops the analyst's clock terms that a whole session cannot determine. Not for a stream, whose scans are yet to come. */
export const dropUndeterminedClocks = (data: SessionData, edits: Edits): Warning[] => [
  ...(edits.clockBreaks.length > 0 ? dropBreaks(data, edits) : []),
  ...dropBaselineClocks(data, edits),
];
