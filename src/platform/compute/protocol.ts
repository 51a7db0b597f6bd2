import type { InputPosition } from '../../vlbi/data/diagnostics.js';

export type ToChild =
  | { kind: 'run'; moduleUrl: string; name: string; input: unknown }
  | { kind: 'answer'; number: number; answer: unknown };

export type FromChild =
  | { kind: 'progress'; fraction: number; stage: string }
  | { kind: 'question'; number: number; question: unknown }
  | { kind: 'done'; output: unknown; residentMb: number }
  | { kind: 'input-error'; code: string; reason: string; position: InputPosition }
  | { kind: 'error'; message: string; stack?: string };

/** What the watchdog writes to standard error before it kills its process. V8 says the like when its heap is full. */
export const OUT_OF_MEMORY = 'out of memory';
