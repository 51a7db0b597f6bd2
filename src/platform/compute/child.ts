// The main module of a compute process: it runs one task at a time for its parent.
import { constants, getPriority, setPriority } from 'node:os';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../vlbi/data/diagnostics.js';
import type { FromChild, ToChild } from './protocol.js';
import { definedTasks, type TaskContext } from './task.js';

const PROGRESS_INTERVAL_MS = 100;

// The API and Postgres go first where they share the machine. On Linux, only threads made after this inherit it.
setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));

const send = (message: FromChild): void => void process.send!(message);
const awaitedAnswers = new Map<number, (answer: unknown) => void>();
let questions = 0;

function createContext(): TaskContext<unknown, unknown> {
  let reportedAt = -Infinity;
  return {
    onProgress(fraction, stage) {
      if (performance.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
      reportedAt = performance.now();
      send({ kind: 'progress', fraction, stage });
    },
    ask: (question) =>
      new Promise((resolve) => {
        awaitedAnswers.set(++questions, resolve);
        send({ kind: 'question', number: questions, question });
      }),
  };
}

async function run({ moduleUrl, name, input }: ToChild & { kind: 'run' }): Promise<void> {
  try {
    await import(moduleUrl);
    const output = await definedTasks.get(`${moduleUrl} ${name}`)!.run(input, createContext());
    send({ kind: 'done', output, residentMb: process.memoryUsage.rss() / 2 ** 20 });
  } catch (thrown) {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    if (!(error instanceof InputError)) return send({ kind: 'error', message: error.message, stack: error.stack });
    send({ kind: 'input-error', code: error.code, reason: error.reason, position: error.position });
  }
}

const workerData = { limitBytes: Number(process.argv[2]) * 2 ** 20, parentPid: process.ppid };
new Worker(new URL('watchdog.js', import.meta.url), { workerData }).unref();

// A signal to the whole process group is the parent's to act on: it finishes the task or hands it back.
process.on('SIGINT', () => {}).on('SIGTERM', () => {});
process.on('disconnect', () => process.exit());
process.on('message', (message: ToChild) => {
  if (message.kind === 'run') return void run(message);
  awaitedAnswers.get(message.number)?.(message.answer);
  awaitedAnswers.delete(message.number);
});
