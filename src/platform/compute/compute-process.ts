import { type ChildProcess, fork } from 'node:child_process';
import { InputError, type ProgressListener } from '../../vlbi/data/diagnostics.js';
import { log } from '../log.js';
import { overLimit, Problem } from '../problem.js';
import { type FromChild, OUT_OF_MEMORY, type ToChild } from './protocol.js';
import type { Task } from './task.js';

export interface RunOptions<Question = never, Answer = never> {
  /** Aborting kills the process, and the run fails with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: ProgressListener;
  /** Answers the task's `ask`. */
  answer?: (question: Question) => Promise<Answer>;
}

const KEPT_ERROR_CHARACTERS = 8000;

/** One child process that runs tasks, one after the other. */
export class ComputeProcess {
  private readonly child: ChildProcess;
  private errorOutput = '';
  private residentMb = 0;
  private ended = false;
  private current?: { receive(message: FromChild): void; fail(error: unknown): void };

  constructor(private readonly memoryLimitMb: number) {
    this.child = fork(new URL('child.js', import.meta.url), [String(memoryLimitMb)], {
      serialization: 'advanced',
      execArgv: [`--max-old-space-size=${memoryLimitMb}`],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    this.child.stderr!.on(
      'data',
      (text) => (this.errorOutput = (this.errorOutput + text).slice(-KEPT_ERROR_CHARACTERS)),
    );
    this.child.on('message', (message: FromChild) => this.current?.receive(message));
    this.child.on('error', (err) => log.debug({ err }, 'A compute process cannot be reached'));
    this.child.on('close', (status, signal) => {
      this.ended = true;
      this.current?.fail(this.explainEnd(signal ?? `status ${status}`));
    });
  }

  /** A process that has grown large would leave the next task too little of its limit. */
  get reusable(): boolean {
    return !this.ended && this.child.connected && this.residentMb < this.memoryLimitMb / 4;
  }

  kill(): void {
    this.ended = true;
    this.child.kill('SIGKILL');
  }

  run<I, O, Q, A>(task: Task<I, O, Q, A>, input: I, { signal, onProgress, answer }: RunOptions<Q, A>): Promise<O> {
    const abandon = (error: unknown): void => {
      this.kill();
      this.current?.fail(error);
    };
    const onAbort = (): void => abandon(signal?.reason);
    const reply = async (number: number, question: Q): Promise<void> =>
      this.send({ kind: 'answer', number, answer: await answer!(question) });

    return new Promise<O>((resolve, reject) => {
      signal?.throwIfAborted();
      signal?.addEventListener('abort', onAbort);
      const receive = (message: FromChild): void => {
        if (message.kind === 'progress') return onProgress?.(message.fraction, message.stage);
        if (message.kind === 'question') return void reply(message.number, message.question as Q).catch(abandon);
        if (message.kind === 'input-error')
          return reject(new InputError(message.code, message.reason, message.position));
        if (message.kind === 'error') return abandon(computationFailed(message));
        this.residentMb = message.residentMb;
        resolve(message.output as O);
      };
      this.current = { receive, fail: reject };
      this.send({ kind: 'run', moduleUrl: task.moduleUrl, name: task.name, input });
    }).finally(() => {
      signal?.removeEventListener('abort', onAbort);
      this.current = undefined;
    });
  }

  private send(message: ToChild): void {
    this.child.send(message);
  }

  private explainEnd(cause: string): Problem {
    if (this.errorOutput.includes(OUT_OF_MEMORY)) {
      const what = `The computation needs more than the memory limit of ${this.memoryLimitMb} MB`;
      return overLimit(422, 'memory-limit', what, 'jobMemoryLimitMb');
    }
    log.warn({ cause, errorOutput: this.errorOutput }, 'A compute process ended in mid-task');
    return new Problem(503, 'compute-interrupted', `The compute process ended unexpectedly (${cause}).`);
  }
}

function computationFailed({ message, stack }: { message: string; stack?: string }): Problem {
  log.error({ err: { name: 'Error', message, stack } }, 'A computation failed');
  return new Problem(500, 'computation-failed', `The computation failed: ${message}`);
}
