import type { ProgressListener } from '../../vlbi/data/diagnostics.js';

export interface TaskContext<Question = never, Answer = never> {
  onProgress: ProgressListener;
  /** Asks the caller for more input, such as a product that is not cached or the next of many files. */
  ask(question: Question): Promise<Answer>;
}

export interface Task<Input, Output, Question = never, Answer = never> {
  moduleUrl: string;
  name: string;
  run(input: Input, context: TaskContext<Question, Answer>): Output | Promise<Output>;
}

export const definedTasks = new Map<string, Task<unknown, unknown, unknown, unknown>>();

/**
 * Declares a function that runs in a compute process, which imports its module by `import.meta.url`.
 * That module must not import Nest. Its variables survive between tasks, so it can cache.
 * Input and output travel by structured clone: plain data, maps and typed arrays, but no class instances.
 */
export function defineTask<Input, Output, Question = never, Answer = never>(
  moduleUrl: string,
  name: string,
  run: Task<Input, Output, Question, Answer>['run'],
): Task<Input, Output, Question, Answer> {
  const task = { moduleUrl, name, run };
  definedTasks.set(`${moduleUrl} ${name}`, task);
  return task;
}
