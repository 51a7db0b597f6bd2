import { recall, remember } from './storage.js';
import { Store } from './store.js';

export const apiKey = new Store(recall('key', 'sessionStorage') ?? recall('key'));

/** The key lasts as long as the tab, unless it is kept. */
export function setKey(key: string | undefined, keep = false): void {
  remember('key', key, 'sessionStorage');
  remember('key', keep ? key : undefined);
  apiKey.set(key);
}
