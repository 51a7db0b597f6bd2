import type { ProgressListener } from '../../vlbi/data/diagnostics.js';

const BAR_WIDTH = 24;
const REDRAW_INTERVAL_MS = 80;
const ERASE_LINE = '\r\x1b[K';

export interface ProgressBar {
  update: ProgressListener;
  /** Takes the bar off the screen, before printing and at the end. The next update brings it back. */
  clear(): void;
}

/** A bar on standard error, if that is a terminal. It needs no timer, so it moves during synchronous work too. */
export function progressBar(stream: NodeJS.WriteStream = process.stderr): ProgressBar {
  let drawnAtMs = -Infinity;
  return {
    update(fraction, stage) {
      if (!stream.isTTY || performance.now() - drawnAtMs < REDRAW_INTERVAL_MS) return;
      drawnAtMs = performance.now();
      const share = Math.min(Math.max(fraction, 0), 1);
      const bar = '█'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
      const line = `${bar} ${String(Math.floor(100 * share)).padStart(3)} %  ${stage}`;
      stream.write(ERASE_LINE + line.slice(0, (stream.columns || 80) - 1));
    },
    clear() {
      if (drawnAtMs > -Infinity) stream.write(ERASE_LINE);
      drawnAtMs = -Infinity;
    },
  };
}
