import { InputError } from '../../data/diagnostics.js';

/** Beyond this, positions and Earth orientation cannot be taken to carry over. */
const LONGEST_GAP_DAYS = 7;

interface Dated {
  name: string;
  startMjd: number;
  endMjd: number;
}

/** Sorts sessions, and refuses those that do not follow each other. */
export function inOrderOfTime<Item extends Dated>(sessions: Item[]): Item[] {
  const sorted = sessions.toSorted((a, b) => a.startMjd - b.startMjd);
  sorted.slice(1).forEach((later, k) => {
    const earlier = sorted[k];
    const gapDays = later.startMjd - earlier.endMjd;
    const shorterDays = Math.min(earlier.endMjd - earlier.startMjd, later.endMjd - later.startMjd);
    if (gapDays <= LONGEST_GAP_DAYS && -gapDays < shorterDays / 2) return;
    const fault =
      gapDays > 0
        ? `lie ${gapDays.toFixed(1)} days apart, and the limit is ${LONGEST_GAP_DAYS}`
        : 'observe at the same time';
    const reason = `A continuous solution needs consecutive sessions, but ${earlier.name} and ${later.name} ${fault}.`;
    throw new InputError('sessions-not-consecutive', reason);
  });
  return sorted;
}
