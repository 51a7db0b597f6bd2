const MOST_NAMES = 12;

/** For a warning: the first few names and how many more there are. */
export function nameList(names: string[]): string {
  const more = names.length - MOST_NAMES;
  return names.slice(0, MOST_NAMES).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
