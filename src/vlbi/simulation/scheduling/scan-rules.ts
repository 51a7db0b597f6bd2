import type { ScheduleOptions } from './schedule-options.js';
import { type PerBand, Sensitivity } from './sensitivity.js';

/** The options as the search and the fitting of scans both apply them. Times are seconds from the session's start. */
export class ScanRules {
  readonly sensitivity: Sensitivity;
  readonly sessionS: number;

  constructor(
    readonly options: ScheduleOptions,
    dataRateMbps: number,
  ) {
    this.sensitivity = new Sensitivity(dataRateMbps, { x: options.targetSnrX, s: options.targetSnrS });
    this.sessionS = options.durationHours * 3600;
  }

  /** The first time at which a scan may start. */
  startFrom(readyS: number): number {
    const stepS = this.options.scanIntervalS || 1;
    return Math.ceil(readyS / stepS) * stepS;
  }

  /** How long a baseline must record, or 0 if it cannot reach its target. */
  baselineS(fluxJy: number, sefd1: PerBand, sefd2: PerBand): number {
    const neededS = Math.ceil(this.sensitivity.neededS(fluxJy, sefd1, sefd2));
    return neededS > this.options.maxScanS ? 0 : Math.max(neededS, this.options.minScanS);
  }
}
