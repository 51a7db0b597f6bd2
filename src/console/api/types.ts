// The shapes of the API's replies. Only types are imported, so none of the server is in the bundle.
import type { z } from 'zod';
import type { productSchema } from '../../apriori/apriori.schemas.js';
import type { callerSchema } from '../../auth/keys.schemas.js';
import type { frameDetailSchema, frameSummarySchema } from '../../frames/frames.schemas.js';
import type { JOB_STATUSES } from '../../jobs/job.entity.js';
import type { solutionSeriesSchema } from '../../normal-equations/solution-series.schemas.js';
import type { ProblemDocument } from '../../platform/problem.js';
import type * as statistics from '../../series/statistics/statistics.schemas.js';
import type { sessionSchema } from '../../sessions/sessions.schemas.js';
import type { solutionDocumentSchema, statesSchema } from '../../solutions/solutions.schemas.js';
import type { streamSchema } from '../../streams/streams.schemas.js';

export type { BaselinePoint, EopPoint, PositionPoint } from '../../series/series.schemas.js';
export type { Residual, SolutionSummary } from '../../solutions/solutions.schemas.js';
export type { NumberedEvent as StreamEvent } from '../../streams/streams.schemas.js';
export type { StationPoint } from '../../vlbi/frames/station-points.js';
export type { LiveEstimate } from '../../vlbi/realtime/stream-events.js';
export type { ProblemDocument };

export type Allan = z.infer<typeof statistics.allanSchema>;
export type BaselineRepeatability = z.infer<typeof statistics.baselineRepeatabilitySchema>;
export type Caller = z.infer<typeof callerSchema>;
export type Frame = z.infer<typeof frameDetailSchema>;
export type FrameSummary = z.infer<typeof frameSummarySchema>;
export type PositionRepeatability = z.infer<typeof statistics.positionRepeatabilitySchema>;
export type Product = z.infer<typeof productSchema>;
export type Session = z.infer<typeof sessionSchema>;
export type SideBySide = z.infer<typeof statistics.sideBySideSchema>;
export type Solution = z.infer<typeof solutionDocumentSchema>;
export type SolutionSeries = z.infer<typeof solutionSeriesSchema>;
export type StateSeries = z.infer<typeof statesSchema>['items'][number];
export type Stream = z.infer<typeof streamSchema>;

export interface Page<Item> {
  items: Item[];
  nextCursor?: string | null;
}

export interface Owned {
  id: string;
  ownerId: string;
  published: boolean;
  createdAt: string;
}

/** The server puts this schema together from its job types as it starts, so there is no type to import. */
export interface Job extends Owned {
  type: string;
  status: (typeof JOB_STATUSES)[number];
  progress: number;
  stage?: string;
  request: Record<string, unknown>;
  result?: Record<string, unknown>;
  error?: ProblemDocument;
  children?: { total: number; finished: number; failed: number };
  startedAt?: string;
  finishedAt?: string;
  solutionId?: string;
  frameId?: string;
  sessionId?: string;
}
