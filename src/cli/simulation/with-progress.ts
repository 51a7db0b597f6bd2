import type { ProgressListener } from '../../vlbi/data/diagnostics.js';
import { progressBar } from '../offline/progress.js';

export function withProgress<T>(work: (onProgress: ProgressListener) => T): T {
  const bar = progressBar();
  try {
    return work(bar.update);
  } finally {
    bar.clear();
  }
}
