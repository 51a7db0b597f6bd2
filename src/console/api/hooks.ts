import { useEffect, useState } from 'preact/hooks';
import { type Query, withQuery } from '../address.js';
import { apiKey } from '../state/key.js';
import { useStore } from '../state/store.js';
import { get, getAll } from './client.js';
import { follow } from './events.js';
import type { Caller } from './types.js';

export interface Remote<T> {
  data?: T;
  error?: Error;
  reload(): void;
}

type Run<T> = (signal: AbortSignal, deliver: (data: T) => void) => Promise<void>;

/** Runs anew when the name or the key changes. While it reloads, the data at hand stay. */
function useDelivery<T>(name: string, run: Run<T>): Remote<T> {
  const subject = `${useStore(apiKey)} ${name}`;
  const [round, setRound] = useState(0);
  const [state, setState] = useState<{ subject: string; data?: T; error?: Error }>();
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const settle = (outcome: object): void => void (signal.aborted || setState({ subject, ...outcome }));
    run(signal, (data) => settle({ data })).catch((error) => settle({ error }));
    return () => controller.abort();
  }, [subject, round]);
  return { ...(state?.subject === subject && state), reload: () => setRound((count) => count + 1) };
}

/** The name stands for everything that `load` depends on. */
export const useLoad = <T>(name: string, load: (signal: AbortSignal) => Promise<T>): Remote<T> =>
  useDelivery(name, async (signal, deliver) => deliver(await load(signal)));

export const useGet = <T>(path: string, query?: Query): Remote<T> =>
  useLoad(withQuery(path, query), (signal) => get(withQuery(path, query), signal));

/** The items of all pages. */
export const useAll = <Item>(path: string, query: Query = {}): Remote<Item[]> =>
  useLoad(withQuery(path, query), (signal) => getAll(path, query, signal));

/** Null without a key. */
export const useCaller = (): Remote<Caller | null> =>
  useLoad('caller', async (signal) => (apiKey.value ? get<Caller>('/v1/me', signal) : null));

export interface Feed<Event> {
  events: Event[];
  connected: boolean;
}

/** Events come in bursts, a stream's whole past at first. They are shown after a pause, or else at these intervals. */
const PAUSE_MS = 120;
const LONGEST_BATCH_MS = 1000;

export function useEvents<Event>(path: string, isLast: (event: Event) => boolean): Remote<Feed<Event>> {
  return useDelivery(path, async (signal, deliver) => {
    const events: Event[] = [];
    let connected = true;
    let timer: number | undefined;
    let dueMs = Infinity;
    const deliverNow = (): void => {
      dueMs = Infinity;
      deliver({ events: [...events], connected });
    };
    const deliverSoon = (): void => {
      dueMs = Math.min(dueMs, performance.now() + LONGEST_BATCH_MS);
      clearTimeout(timer);
      timer = window.setTimeout(deliverNow, Math.min(PAUSE_MS, dueMs - performance.now()));
    };
    const onEvent = (event: Event): void => {
      events.push(event);
      deliverSoon();
    };
    const onConnection = (now: boolean): void => {
      connected = now;
      deliverSoon();
    };
    await follow(path, { onEvent, isLast, onConnection }, signal).catch((error) => {
      clearTimeout(timer);
      throw error;
    });
  });
}

export interface Action<Inputs extends unknown[]> {
  run(...inputs: Inputs): Promise<void>;
  busy: boolean;
  error?: Error;
}

/** Something that the user sets off, and that may take a while or fail. */
export function useAction<Inputs extends unknown[]>(act: (...inputs: Inputs) => Promise<unknown>): Action<Inputs> {
  const [state, setState] = useState<{ busy: boolean; error?: Error }>({ busy: false });
  async function run(...inputs: Inputs): Promise<void> {
    if (state.busy) return;
    setState({ busy: true });
    try {
      await act(...inputs);
      setState({ busy: false });
    } catch (error) {
      setState({ busy: false, error: error as Error });
    }
  }
  return { ...state, run };
}
