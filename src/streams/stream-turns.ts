import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import { type Caller, Problem, Resources } from '../platform/index.js';
import { Stream, StreamCheckpoint } from './stream.entity.js';

const MOST_ATTEMPTS = 20;
const REMEMBERED_STREAMS = 16;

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
  /** The checkpoints that this process wrote last, which are large to read again. */
  private readonly written = new Map<string, StreamCheckpoint>();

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

  private async checkpointOf(streamId: string): Promise<StreamCheckpoint | null> {
    const { manager } = this.database;
    const known = this.written.get(streamId);
    if (known && (await manager.existsBy(StreamCheckpoint, { streamId, revision: known.revision }))) return known;
    return manager.findOneBy(StreamCheckpoint, { streamId });
  }

  private remember(checkpoint: StreamCheckpoint): void {
    this.written.delete(checkpoint.streamId);
    this.written.set(checkpoint.streamId, checkpoint);
    if (this.written.size > REMEMBERED_STREAMS) this.written.delete(this.written.keys().next().value!);
  }

  private async attempt<T>(id: string, caller: Caller, work: (turn: Turn) => Promise<T>): Promise<T> {
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      // The checkpoint is read first, so that a stream that is newer than it cannot be committed.
      const checkpoint = await this.checkpointOf(id);
      const stream = await this.resources.getOwn(Stream, id, caller);
      const commit: Turn['commit'] = async (change, write) => {
        const { revision } = checkpoint!;
        const update = { ...change, revision: revision + 1 };
        const result = await this.database.transaction(async (manager) => {
          const { affected } = await manager.update(StreamCheckpoint, { streamId: id, revision }, update);
          if (!affected) throw new Overtaken();
          return write(manager);
        });
        this.remember({ ...checkpoint!, ...update });
        return result;
      };
      try {
        return await work({ stream, checkpoint: stream.status === 'open' ? checkpoint : null, commit });
      } catch (error) {
        if (!(error instanceof Overtaken)) throw error;
      }
    }
    throw new Problem(503, 'stream-busy', 'Other requests keep changing the stream. Send this one again.');
  }
}
