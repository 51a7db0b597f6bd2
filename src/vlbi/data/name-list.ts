const MOST_NAMES = 20;

/** Names for a message, of which only the first are spelt out. */
export function listNames(names: readonly string[]): string {
  const rest = names.length - MOST_NAMES;
  return names.slice(0, MOST_NAMES).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}
