import { EventSourceParserStream } from 'eventsource-parser/stream';
import { ApiError, request } from './client.js';

const RETRY_MS = 2000;

export interface Follower<Event> {
  onEvent(event: Event): void;
  isLast(event: Event): boolean;
  onConnection(connected: boolean): void;
}

const isFinal = (error: unknown): boolean =>
  error instanceof ApiError && error.problem.status >= 400 && error.problem.status < 500;

/** Reads server-sent events up to the last, and resumes after a lost connection. EventSource could not send the key. */
export async function follow<Event>(path: string, follower: Follower<Event>, signal: AbortSignal): Promise<void> {
  let lastId: string | undefined;

  async function readToLast(): Promise<boolean> {
    const { body } = await request(path, { signal, headers: lastId ? { 'last-event-id': lastId } : {} });
    const reader = body!.pipeThrough(new TextDecoderStream()).pipeThrough(new EventSourceParserStream()).getReader();
    follower.onConnection(true);
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      const data = JSON.parse(next.value.data);
      if (next.value.event === 'error') throw new ApiError(data);
      lastId = next.value.id ?? lastId;
      follower.onEvent(data);
      if (follower.isLast(data)) return true;
    }
    return false;
  }

  while (!signal.aborted) {
    try {
      if (await readToLast()) return;
    } catch (error) {
      if (isFinal(error)) throw error;
    }
    if (!signal.aborted) follower.onConnection(false);
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}
