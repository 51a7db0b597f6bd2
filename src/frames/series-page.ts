import { decodeCursor, encodeCursor, type Page } from '../platform/index.js';
import { InputError } from '../vlbi/data/diagnostics.js';
import { inputIndices, isoToMjd } from '../vlbi/data/frame-motion.js';
import type { FrameSeries, FrameStation } from '../vlbi/data/frame.js';
import { dataSpanMjd, inputPoint, type StationPoint, stationPointAt } from '../vlbi/frames/station-points.js';
import type { SeriesRange } from './frames.schemas.js';

/** For a frame that has no series of its own. */
const DEFAULT_STEP_DAYS = 7;

interface Points {
  count: number;
  at(index: number): StationPoint;
}

function pointsOf(station: FrameStation, series: FrameSeries | undefined, { from, to, stepDays }: SeriesRange): Points {
  if (series && !stepDays) {
    const [fromMjd, toMjd] = [from ? isoToMjd(from) : -Infinity, to ? isoToMjd(to) : Infinity];
    const indices = inputIndices(series).filter((i) => series.mjd[i] >= fromMjd && series.mjd[i] < toMjd);
    return { count: indices.length, at: (index) => inputPoint(station, series, indices[index]) };
  }
  const [firstMjd, lastMjd] = dataSpanMjd(station);
  const [fromMjd, step] = [from ? isoToMjd(from) : firstMjd, stepDays ?? DEFAULT_STEP_DAYS];
  const count = to ? Math.ceil((isoToMjd(to) - fromMjd) / step - 1e-9) : Math.floor((lastMjd - fromMjd) / step) + 1;
  return { count, at: (index) => stationPointAt(station, series, fromMjd + index * step) };
}

/** A frame never changes, so the cursor is simply a count. */
export function seriesPage(
  station: FrameStation,
  series: FrameSeries | undefined,
  range: SeriesRange,
): Page<StationPoint> {
  const first = range.cursor ? Number(decodeCursor(range.cursor, 1)[0]) : 0;
  if (!Number.isSafeInteger(first) || first < 0) {
    throw new InputError('invalid-option', 'This is not a cursor of this list.', { field: 'cursor' });
  }
  const { count, at } = pointsOf(station, series, range);
  const end = Math.min(count, first + range.limit);
  const items = Array.from({ length: Math.max(0, end - first) }, (_, i) => at(first + i));
  return { items, nextCursor: end < count ? encodeCursor([end]) : null };
}
