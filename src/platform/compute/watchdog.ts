// A thread of the compute process, which stays awake while the main thread computes.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { OUT_OF_MEMORY } from './protocol.js';

const INTERVAL_MS = 50;
const { limitBytes, parentPid } = workerData as { limitBytes: number; parentPid: number };

setInterval(() => {
  // The resident size counts typed arrays and WebAssembly memory, which V8's heap limit does not.
  const overLimit = process.memoryUsage.rss() > limitBytes;
  if (overLimit) writeSync(2, `${OUT_OF_MEMORY}\n`);
  if (overLimit || process.ppid !== parentPid) process.kill(process.pid, 'SIGKILL');
}, INTERVAL_MS);
