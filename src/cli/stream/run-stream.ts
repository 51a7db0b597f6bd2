import { setTimeout as sleep } from 'node:timers/promises';
import type { Acknowledgement } from '../../streams/streams.schemas.js';
import { solveOptionsSchema } from '../../vlbi/analysis/solve-options.js';
import { InputError, type Warning } from '../../vlbi/data/diagnostics.js';
import { parseOptions } from '../../vlbi/data/option-fields.js';
import type { Session } from '../../vlbi/data/session.js';
import { readSessionAt } from '../../vlbi/formats/read-session.js';
import { groupIntoScans, observationsOf } from '../../vlbi/realtime/live-scans.js';
import { marksOf } from '../../vlbi/realtime/opening.js';
import { announcementOf, openingOf, scanToJson } from '../../vlbi/realtime/scan-json.js';
import { secondsBetween } from '../../vlbi/time/epoch.js';
import type { ClientFlags } from '../client/flags.js';
import { route, ServiceClient } from '../client/service-client.js';
import { onPath } from '../offline/file-errors.js';
import { readOptionsFlag } from '../offline/inputs.js';
import { printJson, printLine, printNotice, printWarnings } from '../offline/output.js';
import { progressBar } from '../offline/progress.js';

export interface StreamFlags extends ClientFlags {
  options?: string;
  speed?: number;
  stream?: string;
  keepOpen?: boolean;
}

interface Stream {
  id: string;
  name: string;
  scanCount: number;
  lateScanCount: number;
  warnings: Warning[];
  sessionId?: string;
  jobId?: string;
}

async function feed(
  client: ServiceClient,
  id: string,
  session: Session,
  { speed, json }: StreamFlags,
): Promise<Pick<Acknowledgement, 'events' | 'estimate'>> {
  const scans = groupIntoScans(observationsOf(session));
  const { stations, sources } = announcementOf(session);
  const first = { newStations: stations, newSources: sources, marks: marksOf(session) };
  const outcome: Pick<Acknowledgement, 'events' | 'estimate'> = { events: [] };
  const bar = progressBar();
  let dueMs = performance.now();
  try {
    for (const [k, scan] of scans.entries()) {
      // The scans are in order of time, so no gap between them can make another late.
      const body = { ...scanToJson(scan), afterGap: true, ...(k === 0 && first) };
      const reply = await client.post<Acknowledgement>(route`/v1/streams/${id}/scans`, body, { repeatable: true });
      outcome.events.push(...reply.events);
      outcome.estimate = reply.estimate;
      if (!json && reply.events.length > 0) {
        bar.clear();
        for (const { epoch, message } of reply.events) printLine(`${epoch}  ${message}`);
      }
      bar.update((k + 1) / scans.length, `scan ${k + 1} of ${scans.length}`);
      if (!speed || k + 1 === scans.length || reply.scans[0].status === 'duplicate') continue;
      dueMs += (1000 * secondsBetween(scan[0].epoch, scans[k + 1][0].epoch)) / speed;
      await sleep(Math.max(0, dueMs - performance.now()));
    }
  } finally {
    bar.clear();
  }
  return outcome;
}

export async function runStream(file: string, flags: StreamFlags): Promise<void> {
  if (flags.stream && flags.options) {
    throw new InputError('invalid-option', 'A stream keeps the options that it was opened with.', {
      field: '--options',
    });
  }
  const client = new ServiceClient(flags);
  const options = readOptionsFlag(flags.options);
  const session = onPath(file, () => readSessionAt(file, parseOptions(solveOptionsSchema, options).input));
  const { id } = await (flags.stream
    ? client.get<Stream>(route`/v1/streams/${flags.stream}`)
    : client.post<Stream>('/v1/streams', { ...openingOf(session), options }));
  printNotice(`Feeding stream ${id}. Its events are at ${client.url}${route`/v1/streams/${id}/events`}.`);

  const outcome = await feed(client, id, session, flags);
  const stream = await (flags.keepOpen
    ? client.get<Stream>(route`/v1/streams/${id}`)
    : client.post<Stream>(route`/v1/streams/${id}/close`, {}, { repeatable: true }));
  if (flags.json) return printJson({ stream, ...outcome });
  printWarnings([...session.warnings, ...stream.warnings]);
  const { observationsUsed, observationsRejected } = outcome.estimate!;
  const late = stream.lateScanCount > 0 ? ` (${stream.lateScanCount} late)` : '';
  printLine(
    `${stream.name}: ${stream.scanCount} scans${late}, ${observationsUsed} observations used and ${observationsRejected} rejected.`,
  );
  printLine(
    stream.jobId
      ? `It is now session ${stream.sessionId}, which job ${stream.jobId} smooths.`
      : `Stream ${id} stays open.`,
  );
}
