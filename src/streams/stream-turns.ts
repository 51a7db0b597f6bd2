import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import { type Caller, Problem, Resources } from '../platform/index.js';
import { Stream, StreamCheckpoint } from './stream.entity.js';

const MOST_ATTEMPTS = 20;

class Overtaken extends Error {}

/** One change to a stream, which starts from what was read. */
export interface Turn {
  stream: Stream;
  /** Null once the stream is closed. */
  checkpoint: StreamCheckpoint | null;
  /** Writes in one transaction, unless another process has changed the stream since; then the turn starts again. */
  commit<T>(change: Partial<StreamCheckpoint>, write: (manager: EntityManager) => Promise<T>): Promise<T>;
}

/** Makes the changes to a stream follow each other, without holding a connection while the filter runs. */
@Injectable()
export class StreamTurns {
  private readonly queues = new Map<string, Promise<unknown>>();

  constructor(
    private readonly database: DataSource,
    private readonly resources: Resources,
  ) {}

  /** Within a process, in the order of the calls. */
  async take<T>(id: string, caller: Caller, work: (turn: Turn) => Promise<T>): Promise<T> {
    const run = (): Promise<T> => this.attempt(id, caller, work);
    const result = this.queues.get(id)?.then(run, run) ?? run();
    this.queues.set(id, result);
    try {
      return await result;
    } finally {
      if (this.queues.get(id) === result) this.queues.delete(id);
    }
  }

  private async attempt<T>(id: string, caller: Caller, work: (turn: Turn) => Promise<T>): Promise<T> {
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      // The checkpoint is read first, so that a stream that is newer than it cannot be committed.
      const checkpoint = await this.database.manager.findOneBy(StreamCheckpoint, { streamId: id });
      const stream = await this.resources.getOwn(Stream, id, caller);
      const commit: Turn['commit'] = (change, write) =>
        this.database.transaction(async (manager) => {
          const { revision } = checkpoint!;
          const { affected } = await manager.update(
            StreamCheckpoint,
            { streamId: id, revision },
            { ...change, revision: revision + 1 },
          );
          if (!affected) throw new Overtaken();
          return write(manager);
        });
      try {
        return await work({ stream, checkpoint: stream.status === 'open' ? checkpoint : null, commit });
      } catch (error) {
        if (!(error instanceof Overtaken)) throw error;
      }
    }
    throw new Problem(503, 'stream-busy', 'Other requests keep changing the stream. Send this one again.');
  }
}
