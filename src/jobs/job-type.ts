import { Injectable, type Type } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import type { z } from 'zod';
import type { Task } from '../platform/compute/task.js';
import type { Caller, ResourceRef } from '../platform/index.js';
import type { ProgressListener } from '../vlbi/data/diagnostics.js';
import type { Job, Priority } from './job.entity.js';

export interface JobTypeSpec {
  /** In kebab-case: the `type` of a request. */
  name: string;
  summary: string;
  /** The fields of a request, besides those that all jobs have. */
  request: z.ZodObject;
  /** What `store` returns. A job also shows the fields that end in `Id` at its top level. */
  result: z.ZodObject;
  /** The least role that may submit it. By default, analyst. */
  access?: 'analyst' | 'admin';
  /** Made only as the child of another job, so that its request is no part of the API. */
  internal?: boolean;
}

/** A request to the job service: the type, that type's fields, and what all jobs may have. */
export interface Submission extends Record<string, unknown> {
  type: string;
  priority?: Priority;
  idempotencyKey?: string;
  publish?: boolean;
}

export interface SubmittedJob<Request> {
  /** Validated, with defaults filled in. */
  request: Request;
  /** As it was sent. Pass options on from here, since presets are merged under them. */
  given: Record<string, unknown>;
  caller: Caller;
  /** Read through this: the submission may be part of a transaction that has just made the inputs. */
  manager: EntityManager;
}

export interface JobCheck {
  /** The inputs. They cannot be deleted while the job is unfinished, nor while what it made exists. */
  needs?: ResourceRef[];
  /** Unless the request names one. */
  priority?: Priority;
}

export interface RunningJob<Request> extends SubmittedJob<Request> {
  id: string;
  parentId: string | null;
  /** Aborts when the job is cancelled, over its time, or handed back. */
  signal: AbortSignal;
  onProgress: ProgressListener;
  /** Runs a task in a compute process, under the job's limits. Its progress is the job's. */
  compute<I, O, Q, A>(task: Task<I, O, Q, A>, input: I, answer?: (question: Q) => Promise<A>): Promise<O>;
  /** All finished, in the order in which `children` gave them. */
  finishedChildren(): Promise<Job[]>;
  /** Call in `store`: records that the resource needs the job's inputs and these, and publishes it if that was asked. */
  made(resource: ResourceRef, alsoNeeds?: ResourceRef[]): void;
}

/** InputError and Problem fail a job for good. A lost connection or process has it run again. */
export interface JobHandler<Request = never, Output = unknown> {
  /** At submission, so that a mistake is a 4xx. It must be quick. */
  check(job: SubmittedJob<Request>): Promise<JobCheck> | JobCheck;
  /** For `validateOnly`, after `check`: what the job would use and what is missing. */
  plan?(job: SubmittedJob<Request>): Promise<unknown>;
  /** Fans out. `run` and `store` follow once all children have finished, well or badly. */
  children?(job: RunningJob<Request>): Promise<Submission[]> | Submission[];
  /** Loads the inputs and computes. It may be run more than once, so it must not write. */
  run(job: RunningJob<Request>): Promise<Output>;
  /** Commits together with the job's final state, exactly once. Returns the job's result. */
  store(job: RunningJob<Request>, output: Output, manager: EntityManager): Promise<object> | object;
}

export type DeclaredJobType = JobTypeSpec & { handler: Type<JobHandler<unknown>> };

export const jobTypes = new Map<string, DeclaredJobType>();

/** Those that clients may submit. */
export const publicJobTypes = (): DeclaredJobType[] => [...jobTypes.values()].filter(({ internal }) => !internal);

/** Declares the one handler of a job type. List the class among its module's providers. */
export function JobType(spec: JobTypeSpec): (handler: Type<JobHandler>) => void {
  return (handler) => {
    if (jobTypes.has(spec.name)) throw new Error(`The job type ${spec.name} has two handlers.`);
    Injectable()(handler);
    jobTypes.set(spec.name, { ...spec, handler: handler as Type<JobHandler<unknown>> });
  };
}
