import { Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { overLimit } from '../problem.js';
import { settings } from '../settings.js';
import { ComputeProcess, type RunOptions } from './compute-process.js';
import type { Task } from './task.js';

const CONCURRENT_TASKS_PER_LANE = 2;
const SPARE_LIFETIME_MS = 600_000;

/** Aborts once the time limit of a job has passed, unless `clear` is called before. */
export function startTimeLimit(controller: AbortController): { clear(): void } {
  const seconds = settings().jobTimeLimitSeconds;
  const what = `The computation took longer than the time limit of ${seconds} s`;
  const expire = (): void => controller.abort(overLimit(422, 'time-limit', what, 'jobTimeLimitSeconds'));
  const timer = setTimeout(expire, Math.min(seconds * 1000, 2 ** 31 - 1));
  return { clear: () => clearTimeout(timer) };
}

/** Lets a few tasks run at once, and the rest in the order of their arrival. */
class Lane {
  private readonly waiting: (() => void)[] = [];
  private free = CONCURRENT_TASKS_PER_LANE;

  async enter(): Promise<void> {
    if (this.free-- <= 0) await new Promise<void>((resolve) => this.waiting.push(resolve));
  }

  leave(): void {
    this.free++;
    this.waiting.shift()?.();
  }
}

export interface RequestRunOptions<Question, Answer> extends RunOptions<Question, Answer> {
  /** For the scans of live streams, which must not wait behind uploads, statistics and exports. */
  live?: boolean;
}

/** Runs tasks off the event loop, in child processes that are used again and can be killed. */
@Injectable()
export class Compute implements OnModuleInit, OnApplicationShutdown {
  private readonly idle: ComputeProcess[] = [];
  private readonly busy = new Set<ComputeProcess>();
  private readonly requestLane = new Lane();
  private readonly liveLane = new Lane();
  private readonly retirement = setTimeout(() => this.retireSpares(), SPARE_LIFETIME_MS).unref();

  /** For work that a request waits for, such as reading an upload. A few run at once; the rest wait their turn. */
  async run<I, O, Q, A>(task: Task<I, O, Q, A>, input: I, options: RequestRunOptions<Q, A> = {}): Promise<O> {
    const lane = options.live ? this.liveLane : this.requestLane;
    await lane.enter();
    const controller = new AbortController();
    const timeLimit = startTimeLimit(controller);
    const signal = options.signal ? AbortSignal.any([options.signal, controller.signal]) : controller.signal;
    try {
      return await this.runNow(task, input, { ...options, signal });
    } finally {
      timeLimit.clear();
      lane.leave();
    }
  }

  /** For callers that bound their own concurrency and time, as the job worker does. */
  async runNow<I, O, Q, A>(task: Task<I, O, Q, A>, input: I, options: RunOptions<Q, A>): Promise<O> {
    const child = this.take();
    this.busy.add(child);
    try {
      return await child.run(task, input, options);
    } finally {
      this.busy.delete(child);
      this.retirement.refresh();
      if (child.reusable) this.idle.push(child);
      else child.kill();
    }
  }

  onModuleInit(): void {
    this.idle.push(this.take());
  }

  onApplicationShutdown(): void {
    for (const child of [...this.idle, ...this.busy]) child.kill();
  }

  /** A service that has gone quiet gives back the memory of all processes but one. */
  private retireSpares(): void {
    for (const child of this.idle.splice(0, this.idle.length - 1)) child.kill();
  }

  /** The process used last has the warmest caches. */
  private take(): ComputeProcess {
    const child = this.idle.pop() ?? new ComputeProcess(settings().jobMemoryLimitMb);
    return child.reusable ? child : this.take();
  }
}
