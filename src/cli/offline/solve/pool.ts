import { availableParallelism, totalmem } from 'node:os';
import { Worker } from 'node:worker_threads';
import { failedOn, type FileOutcome, type SolveSettings } from './solve-file.js';
import type { WorkerMessage } from './worker.js';

/** Files are named by their index. */
export interface SolveListener {
  notice(message: string): void;
  progress(index: number, fraction: number): void;
  outcome(index: number, outcome: FileOutcome): void;
}

/** About what the largest sessions need. */
const BYTES_PER_THREAD = 600 * 2 ** 20;

export function defaultThreadCount(): number {
  const memoryBytes = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(1, Math.min(availableParallelism(), Math.floor(memoryBytes / BYTES_PER_THREAD)));
}

/** Works through the queue until it is empty or the thread dies. A death fails only the file in hand. */
function runThread(
  queue: [index: number, file: string][],
  settings: SolveSettings,
  listener: SolveListener,
): Promise<void> {
  let [index, file] = queue.shift()!;
  const worker = new Worker(new URL('./worker.js', import.meta.url), { workerData: settings });
  worker.postMessage(file);
  let busy = true;
  worker.on('message', (message: WorkerMessage) => {
    if ('notice' in message) return listener.notice(message.notice);
    if ('fraction' in message) return listener.progress(index, message.fraction);
    const finished = index;
    busy = queue.length > 0;
    if (busy) {
      [index, file] = queue.shift()!;
      worker.postMessage(file);
    } else void worker.terminate();
    listener.outcome(finished, message.outcome);
  });
  return new Promise((resolve) => {
    let cause: unknown = new Error('The thread that was solving it ended.');
    worker.on('error', (error) => (cause = error));
    worker.on('exit', () => {
      if (busy) listener.outcome(index, failedOn(file, cause));
      resolve();
    });
  });
}

/** Each thread reads the a priori products once, and takes the next file when it is free. */
export async function solveInThreads(
  files: string[],
  settings: SolveSettings,
  threads: number,
  listener: SolveListener,
): Promise<void> {
  const queue = [...files.entries()];
  const keepThreadRunning = async (): Promise<void> => {
    while (queue.length > 0) await runThread(queue, settings, listener);
  };
  await Promise.all(Array.from({ length: threads }, keepThreadRunning));
}
