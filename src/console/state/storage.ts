// A browser may refuse storage. The console then works all the same, and forgets on reload.

type Area = 'localStorage' | 'sessionStorage';

export function recall(name: string, area: Area = 'localStorage'): string | undefined {
  try {
    return window[area].getItem(`kalvi.${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Without a value, forgets. */
export function remember(name: string, value: string | undefined, area: Area = 'localStorage'): void {
  try {
    if (value === undefined) window[area].removeItem(`kalvi.${name}`);
    else window[area].setItem(`kalvi.${name}`, value);
  } catch {
    return;
  }
}
