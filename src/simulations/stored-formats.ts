import { binaryFormat } from '../platform/binary-format.js';
import type { ScheduledScan } from '../vlbi/simulation/scheduling/schedule.js';
import type { Truth } from '../vlbi/simulation/truth.js';

export const scansFormat = binaryFormat<ScheduledScan[]>('schedule-scans', 1);
export const truthFormat = binaryFormat<Truth>('session-truth', 1);
