import type { Epoch } from '../../time/epoch.js';
import { checkObservationCount } from '../session/index-observations.js';
import { timeTag } from '../session/time-tag.js';
import type { NetcdfFile } from './netcdf.js';

/** The epochs of a TimeUTC file. */
export function readTimeTags(file: NetcdfFile): Epoch[] {
  const count = file.size('Second');
  checkObservationCount(count, { file: file.path });
  const [seconds, ymdhm] = [file.numbers('Second'), file.numbers('YMDHM', 5 * count)];
  const epochs: Epoch[] = [];
  for (let i = 0, at = 0; i < count; i++, at += 5) {
    const parts = [ymdhm[at], ymdhm[at + 1], ymdhm[at + 2], ymdhm[at + 3], ymdhm[at + 4], seconds[i]];
    const repeated =
      i > 0 && seconds[i] === seconds[i - 1] && parts.every((part, k) => k === 5 || part === ymdhm[at + k - 5]);
    const epoch = repeated ? epochs[i - 1] : timeTag(parts);
    if (!epoch) throw file.error(`Row ${i + 1} holds ${parts.join(' ')}, which is not a date and time.`, 'YMDHM');
    epochs.push(epoch);
  }
  return epochs;
}
