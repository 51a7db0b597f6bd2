import { EventEmitter } from 'node:events';
import { Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import pg from 'pg';
import { DataSource, type EntityManager } from 'typeorm';
import { urlOf } from './database/data-source.js';
import { log } from './log.js';

const CHANNEL = 'kalvi_changes';
const RECONNECT_MS = 300;

/**
 * Tells every process that something has changed, through LISTEN and NOTIFY. A notice carries no data:
 * listeners read the database again, so one that was missed in an outage loses nothing.
 */
@Injectable()
export class Changes implements OnModuleInit, OnApplicationShutdown {
  private readonly topics = new EventEmitter().setMaxListeners(0);
  private client?: pg.Client;
  private stopped = false;

  constructor(private readonly database: DataSource) {}

  /** Within a transaction, the notice goes out on commit. */
  async announce(topics: string | string[], manager: EntityManager = this.database.manager): Promise<void> {
    await manager.query('SELECT pg_notify($1, topic) FROM unnest($2::text[]) topic', [CHANNEL, [topics].flat()]);
  }

  /** Returns the function that stops listening. */
  listen(topic: string, listener: () => void): () => void {
    this.topics.on(topic, listener);
    return () => this.topics.off(topic, listener);
  }

  /** Yields at once, then after each change until the signal aborts. Changes that pile up count as one. */
  async *watch(topic: string, signal: AbortSignal): AsyncGenerator<void> {
    let changed: boolean;
    let wake = (): void => {};
    const notice = (): void => {
      changed = true;
      wake();
    };
    const stopListening = this.listen(topic, notice);
    signal.addEventListener('abort', notice);
    try {
      while (!signal.aborted) {
        changed = false;
        yield;
        if (!changed) await new Promise<void>((resolve) => (wake = resolve));
      }
    } finally {
      stopListening();
      signal.removeEventListener('abort', notice);
    }
  }

  async onModuleInit(): Promise<void> {
    await this.connect();
  }

  async onApplicationShutdown(): Promise<void> {
    this.stopped = true;
    await this.client?.end();
  }

  private async connect(): Promise<void> {
    if (this.stopped) return;
    const client = (this.client = new pg.Client({ connectionString: urlOf(this.database), keepAlive: true }));
    client.on('notification', ({ payload }) => this.topics.emit(payload ?? ''));
    client.on('error', (err) => log.warn({ err }, 'Lost the connection that listens for changes'));
    client.once('end', () => setTimeout(() => void this.connect(), RECONNECT_MS).unref());
    try {
      await client.connect();
      await client.query(`LISTEN ${CHANNEL}`);
      for (const topic of this.topics.eventNames()) this.topics.emit(topic);
    } catch {
      void client.end();
    }
  }
}
