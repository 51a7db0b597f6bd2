import type { ProgressListener } from '../../vlbi/data/diagnostics.js';
import { decompress } from '../../vlbi/formats/containers/index.js';
import { type Failure, printFailure, printJson, printLine, toFailure } from '../offline/output.js';
import { progressBar } from '../offline/progress.js';
import type { ClientFlags } from './flags.js';
import { Mirror, type MirroredItem } from './mirror.js';
import { type Query, route, ServiceClient, ServiceError, unlessMissing } from './service-client.js';

export interface PullFlags extends ClientFlags {
  out?: string;
  series?: string;
  from?: string;
  to?: string;
  station?: string;
  sessionType?: string;
  published?: boolean;
  /** False with --no-simulated. */
  simulated: boolean;
  all?: boolean;
}

interface Changes {
  items: MirroredItem[];
  cursor: string;
  more: boolean;
}

interface Outcome extends Pick<MirroredItem, 'id' | 'sha256'> {
  file: string;
  status: 'new' | 'updated' | 'unchanged' | 'withdrawn' | 'failed';
  error?: Failure;
}

const PAGE_SIZE = 500;

function filterOf({ series, from, to, station, sessionType, published, simulated }: PullFlags): Query {
  return { solutionSeries: series, from, to, station, sessionType, published, simulated: simulated && undefined };
}

/** A cursor holds for one service, one filter, and what one caller may see. The key itself is not written down. */
async function selectionOf(client: ServiceClient, filter: Query): Promise<string> {
  const caller = client.hasKey ? await client.get<{ role: string; ownerId: string }>('/v1/me') : undefined;
  return JSON.stringify({ url: client.url, role: caller?.role, ownerId: caller?.ownerId, ...filter });
}

async function pullItem(client: ServiceClient, mirror: Mirror, item: MirroredItem): Promise<Outcome> {
  const { id, sha256, fileName } = item;
  const fetchFile = async (): Promise<Uint8Array> =>
    decompress(await client.download(route`/v1/normal-equations/${id}/sinex`, { gzip: true }));
  try {
    const held = await unlessMissing(mirror.update(item, fetchFile));
    return { id, sha256, file: fileName, status: 'withdrawn', ...held };
  } catch (error) {
    if (error instanceof ServiceError && (error.code === 'unreachable' || error.status === 401)) throw error;
    return { id, sha256, file: fileName, status: 'failed', error: toFailure(error, fileName) };
  }
}

async function* pullChanges(
  client: ServiceClient,
  dir: string,
  flags: PullFlags,
  onProgress: ProgressListener,
): AsyncGenerator<Outcome> {
  const filter = filterOf(flags);
  const selection = await selectionOf(client, filter);
  const mirror = new Mirror(dir, client.url);
  let cursor = flags.all ? undefined : mirror.cursor(selection);
  // After a failure the saved cursor stays before it, so that the next run comes by again.
  let complete = true;
  for (let more = true; more;) {
    const query = { ...filter, latestOnly: true, limit: PAGE_SIZE, cursor };
    const page = await client.get<Changes>('/v1/normal-equations/changes', query);
    mirror.reserve(page.items);
    for (const [index, item] of page.items.entries()) {
      onProgress(index / page.items.length, item.fileName);
      const outcome = await pullItem(client, mirror, item);
      complete &&= outcome.status !== 'failed';
      yield outcome;
    }
    ({ cursor, more } = page);
    if (complete) mirror.advance(selection, cursor);
    mirror.save();
  }
}

export async function runPull(dir: string, flags: PullFlags): Promise<void> {
  const bar = progressBar();
  const files: Outcome[] = [];
  try {
    for await (const outcome of pullChanges(new ServiceClient(flags), dir, flags, bar.update)) {
      files.push(outcome);
      if (outcome.status === 'unchanged') continue;
      bar.clear();
      if (outcome.error) printFailure(outcome.error);
      else if (!flags.json) printLine(`${outcome.status.padEnd(9)}  ${outcome.file}`);
    }
  } finally {
    bar.clear();
  }
  if (flags.json) printJson({ files });
  else if (files.every(({ status }) => status === 'unchanged')) printLine(`${dir} is up to date.`);
}
