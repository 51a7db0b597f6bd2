import { recall, remember } from './storage.js';
import { Store } from './store.js';

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
const systemTheme = (): string => (systemIsDark.matches ? 'dark' : 'light');

export const theme = new Store(recall('theme') ?? systemTheme());

theme.subscribe((name) => (document.documentElement.dataset.theme = name));
systemIsDark.addEventListener('change', () => theme.set(recall('theme') ?? systemTheme()));

/** Switching back to the system's theme follows the system again. */
export function switchTheme(): void {
  const other = theme.value === 'dark' ? 'light' : 'dark';
  remember('theme', other === systemTheme() ? undefined : other);
  theme.set(other);
}
