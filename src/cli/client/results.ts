import { safeFileName } from '../../platform/api/download.js';
import type { Warning } from '../../vlbi/data/diagnostics.js';
import type { Solution } from '../../vlbi/data/solution.js';
import { jsonText, writeOutputs } from '../offline/output.js';
import { route, type ServiceClient, unlessMissing } from './service-client.js';

export interface Resource {
  id: string;
  warnings?: Warning[];
}

/** A kind of resource that a job can make. */
export interface ResultKind<Document = Record<string, unknown>> {
  collection: string;
  /** Names it in a job's result. */
  idField: string;
  /** The file that the resource itself is saved as. */
  documentFile?: string;
  /** By file name, the route below the resource. */
  files(document: Document): Record<string, string>;
  describe(document: Document): string;
}

export interface Result {
  kind: ResultKind;
  document: Resource & Record<string, unknown>;
}

type Span = { start: string; end: string };
type Network = { stations: unknown[] };

const named = (...names: string[]): Record<string, string> => Object.fromEntries(names.map((name) => [name, name]));
const span = ({ start, end }: Span): string => `${start.slice(0, 10)} to ${end.slice(0, 10)}`;

export const SOLUTION: ResultKind<Pick<Solution, 'session' | 'statistics'>> = {
  collection: 'solutions',
  idField: 'solutionId',
  documentFile: 'solution.json',
  files: () => ({ ...named('observations.csv', 'residuals.csv', 'series.csv'), 'solution.snx': 'sinex' }),
  describe: ({ session, statistics: { wrmsPs, observationsUsed, observationsTotal } }) =>
    `${session.name}: WRMS ${wrmsPs.toFixed(1)} ps on ${observationsUsed} of ${observationsTotal} observations`,
};

const FRAME: ResultKind<Span & Network & { name: string; version: number; method: string; sessions: number }> = {
  collection: 'frames',
  idField: 'frameId',
  files: ({ method }) => ({
    ...named('frame.json', 'frame.csv', ...(method === 'stack' ? [] : ['series.csv', 'residuals.csv'])),
    'frame.snx': 'sinex',
    'frame.ssc': 'ssc',
  }),
  describe: (frame) =>
    `Frame ${frame.name}, version ${frame.version}: ${frame.stations.length} stations, ${frame.sessions} sessions, ${span(frame)}`,
};

const NORMAL_EQUATIONS: ResultKind<{ sessionName: string; fileName: string; parameterCount: number }> = {
  collection: 'normal-equations',
  idField: 'normalEquationsId',
  files: ({ fileName }) => ({ [fileName]: 'sinex' }),
  describe: ({ sessionName, parameterCount }) => `${sessionName}: normal equations of ${parameterCount} parameters`,
};

const SESSION: ResultKind<Span & Network & { name: string; fileName: string; observationCount: number }> = {
  collection: 'sessions',
  idField: 'sessionId',
  files: ({ fileName }) => ({ [fileName]: 'file' }),
  describe: (session) =>
    `${session.name}: ${session.stations.length} stations, ${session.observationCount} observations, ${span(session)}`,
};

const SCHEDULE: ResultKind<Resource> = {
  collection: 'schedules',
  idField: 'scheduleId',
  files: () => named('schedule.json', 'schedule.ngs'),
  describe: ({ id }) => `Schedule ${id}`,
};

const MONTE_CARLO_RUN: ResultKind<Resource> = {
  collection: 'monte-carlo-runs',
  idField: 'monteCarloRunId',
  documentFile: 'monte-carlo.json',
  files: () => ({}),
  describe: ({ id }) => `Monte Carlo run ${id}`,
};

export const RESULT_KINDS = [SOLUTION, FRAME, NORMAL_EQUATIONS, SESSION, SCHEDULE, MONTE_CARLO_RUN] as ResultKind[];

export async function readResult(client: ServiceClient, kind: ResultKind, id: string): Promise<Result> {
  return { kind, document: await client.get(route`/v1/${kind.collection}/${id}`) };
}

/** Ids are unique across kinds, so the first that knows it is the one. */
export async function findResult(client: ServiceClient, id: string): Promise<Result | undefined> {
  for (const kind of RESULT_KINDS) {
    const result = await unlessMissing(readResult(client, kind, id));
    if (result) return result;
  }
  return undefined;
}

/** Fetches all files before it writes one, and returns their names. */
export async function saveResult(client: ServiceClient, { kind, document }: Result, dir: string): Promise<string[]> {
  const files = new Map<string, string | Uint8Array>();
  for (const [name, path] of Object.entries(kind.files(document))) {
    files.set(safeFileName(name), await client.download(route`/v1/${kind.collection}/${document.id}/${path}`));
  }
  if (kind.documentFile) files.set(kind.documentFile, jsonText(document));
  writeOutputs(dir, Object.fromEntries(files));
  return [...files.keys()];
}
