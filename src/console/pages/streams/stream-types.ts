import type { LiveEstimate, LiveEvent } from '../../../vlbi/realtime/stream-events.js';
import type { Owned } from '../../api/types.js';

export type { LiveEstimate };
export type StreamEvent = LiveEvent & { sequence: number };

export interface Stream extends Owned {
  name: string;
  status: 'open' | 'closed';
  simulated: boolean;
  stationNames: string[];
  scanCount: number;
  observationCount: number;
  start?: string;
  end?: string;
  warnings: { code: string; message: string }[];
  sessionId?: string;
  jobId?: string;
}
