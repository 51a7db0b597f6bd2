const MONTH_NAMES = 'january february march april may june july august september october november december'.split(' ');

/** From 1, for an English name or at least its first three letters; 0 for anything else. */
export const monthNumber = (name: string): number =>
  name.length < 3 ? 0 : 1 + MONTH_NAMES.findIndex((month) => month.startsWith(name.toLowerCase()));
