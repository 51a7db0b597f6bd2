import { type Address, link, parseAddress, type Query } from '../address.js';
import { Store, useStore } from './store.js';

const address = new Store(parseAddress(location.hash));
const readAddress = (): void => address.set(parseAddress(location.hash));
addEventListener('hashchange', readAddress);

export const useAddress = (): Address => useStore(address);

export function go(href: string): void {
  location.hash = href;
}

/** Goes on without leaving a step for the back button. */
export function redirect(href: string): void {
  history.replaceState(null, '', href);
  readAddress();
}

/** A page keeps its choices in the address, so that any view can be bookmarked. */
export const setQuery = (changes: Query): void =>
  redirect(link(address.value.path, { ...address.value.query, ...changes }));
