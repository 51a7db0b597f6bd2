import { existsSync, writeFileSync } from 'node:fs';
import { defineTask } from '../../../dist/platform/compute/task.js';
import { InputError } from '../../../dist/vlbi/data/diagnostics.js';

const pause = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

const BEHAVIOURS = {
  succeed() {},
  /** Blocks its thread, as a computation does, until the file appears. */
  block({ file }, { onProgress }) {
    if (file) writeFileSync(`${file}.awaited`, '');
    while (!(file && existsSync(file))) {
      onProgress(0.5, 'blocked');
      pause(20);
    }
  },
  'fill-typed-arrays'() {
    for (const kept = []; kept.length < 100; pause(5)) kept.push(new Float64Array(2 ** 20).fill(1));
  },
  'fill-wasm'() {
    for (const kept = []; kept.length < 100; pause(5)) {
      kept.push(new Uint8Array(new WebAssembly.Memory({ initial: 128 }).buffer).fill(1));
    }
  },
  'bad-input'() {
    throw new InputError('bad-card', 'The card is not a card.', { line: 7 });
  },
  bug() {
    throw new TypeError('undefined is not a station');
  },
  /** Every time, or with a file only the first time. */
  crash({ file }) {
    if (file && existsSync(file)) return;
    if (file) writeFileSync(file, '');
    process.kill(process.pid, 'SIGKILL');
  },
};

export const probeTask = defineTask(import.meta.url, 'probe', async (request, context) => {
  BEHAVIOURS[request.behaviour](request, context);
  return { pid: process.pid, answer: await context.ask(20) };
});
