import { Injectable } from '@nestjs/common';
import { Any, DataSource, type EntityManager, type QueryDeepPartialEntity } from 'typeorm';
import { binaryFormat, type Call, type Caller, newResource, notFound } from '../platform/index.js';
import { type Frame, type FrameResult, frameSchema, type FrameSeries, type FrameStation } from '../vlbi/data/frame.js';
import { FrameContent, type FrameRecipe, StoredFrame, StoredFrameStation } from './frame.entity.js';

const seriesFormat = binaryFormat<FrameSeries>('frame-series', 1);

/** Postgres takes 65,535 parameters in a statement. */
const STATIONS_PER_INSERT = 1000;

export interface NewFrame {
  /** Fields that `Frame` lacks are kept, and come back in frame.json. */
  result: FrameResult;
  owner: Pick<Caller, 'ownerId'>;
  name?: string;
  jobId?: string;
  /** The latest version, if this is to follow it. */
  previous?: StoredFrame;
  keepCurrent?: boolean;
  recipe?: FrameRecipe;
}

/** Changes to the versions of one frame take turns, until the transaction ends. */
export async function lockLineage(manager: EntityManager, lineageId: string): Promise<void> {
  await manager.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [`frame ${lineageId}`]);
}

function splitFrame({ stations, ...rest }: Frame): Pick<FrameContent, 'document' | 'extras'> & Pick<Frame, 'stations'> {
  const part = (known: boolean): object =>
    Object.fromEntries(Object.entries(rest).filter(([key]) => key in frameSchema.shape === known));
  return { stations, document: part(true) as FrameContent['document'], extras: part(false) };
}

/** Writes and reads the frames of both methods. Whatever takes a StoredFrame trusts that the caller may see it. */
@Injectable()
export class FrameStore {
  constructor(private readonly database: DataSource) {}

  /** Within a job's `store`. Follow it with `job.made(ref(StoredFrame, id))`. */
  async save(manager: EntityManager, { result, owner, previous, ...given }: NewFrame): Promise<StoredFrame> {
    const { method, simulated, epoch, start, end, sessions } = result.frame;
    const { stations, document, extras } = splitFrame(result.frame);
    const resource = newResource(owner);
    const row: StoredFrame = {
      ...{ ...resource, method, simulated, epoch, start, end, sessions },
      lineageId: previous?.lineageId ?? resource.id,
      version: (previous?.version ?? 0) + 1,
      name: given.name ?? previous?.name ?? `${method} ${start.slice(0, 10)} to ${end.slice(0, 10)}`,
      jobId: given.jobId ?? null,
      keepCurrent: given.keepCurrent ?? previous?.keepCurrent ?? false,
      stationNames: stations.map(({ name }) => name),
    };
    await manager.insert(StoredFrame, row);
    if (previous && previous.keepCurrent !== row.keepCurrent) {
      await manager.update(StoredFrame, { lineageId: row.lineageId }, { keepCurrent: row.keepCurrent });
    }
    const content = { frameId: row.id, document, extras, recipe: given.recipe ?? null };
    await manager.insert(FrameContent, content as QueryDeepPartialEntity<FrameContent>);
    const seriesOf = new Map(result.series.map((series) => [series.station, seriesFormat.encode(series)]));
    const rows = stations.map((one) => ({
      frameId: row.id,
      name: one.name,
      document: one,
      series: seriesOf.get(one.name) ?? null,
    }));
    for (let first = 0; first < rows.length; first += STATIONS_PER_INSERT) {
      await manager.insert(StoredFrameStation, rows.slice(first, first + STATIONS_PER_INSERT));
    }
    return row;
  }

  /** All but the stations, with one statement for all frames of a request. */
  async document({ id }: Pick<StoredFrame, 'id'>, call: Call): Promise<FrameContent['document']> {
    const document = await call.batch('frame document', id, async (ids) => {
      const rows = await this.database.manager.findBy(FrameContent, { frameId: Any([...ids]) });
      return ids.map((one) => rows.find(({ frameId }) => frameId === one)?.document);
    });
    if (!document) throw notFound('frame', id);
    return document;
  }

  stations({ id }: Pick<StoredFrame, 'id'>, call: Call): Promise<FrameStation[]> {
    return call.batch('frame stations', id, async (ids) => {
      const select = { frameId: true, name: true, document: true };
      const rows = await this.database.manager.find(StoredFrameStation, {
        where: { frameId: Any([...ids]) },
        select,
        order: { name: 'ASC' },
      });
      return ids.map((one) => rows.filter(({ frameId }) => frameId === one).map(({ document }) => document));
    });
  }

  async frame(stored: StoredFrame, call: Call): Promise<Frame> {
    const [document, stations] = await Promise.all([this.document(stored, call), this.stations(stored, call)]);
    return { ...document, stations };
  }

  async station(
    { id }: Pick<StoredFrame, 'id'>,
    name: string,
    call: Call,
  ): Promise<{ station: FrameStation; series?: FrameSeries }> {
    const row = await call.batch(`frame station ${name}`, id, async (ids) => {
      const rows = await this.database.manager.findBy(StoredFrameStation, { frameId: Any([...ids]), name });
      return ids.map((one) => rows.find(({ frameId }) => frameId === one));
    });
    if (!row) throw notFound('station of the frame', name);
    return { station: row.document, series: row.series ? seriesFormat.decode(row.series) : undefined };
  }

  /** Everything, as it was saved. */
  async result({ id }: StoredFrame): Promise<FrameResult> {
    const { manager } = this.database;
    const content = await manager.findOne(FrameContent, {
      where: { frameId: id },
      select: { frameId: true, document: true, extras: true },
    });
    if (!content) throw notFound('frame', id);
    const rows = await manager.find(StoredFrameStation, { where: { frameId: id }, order: { name: 'ASC' } });
    return {
      frame: { ...content.document, stations: rows.map(({ document }) => document), ...content.extras },
      series: rows.flatMap(({ series }) => (series ? seriesFormat.decode(series) : [])),
    };
  }

  async recipe({ id }: StoredFrame, manager = this.database.manager): Promise<FrameRecipe | null> {
    const content = await manager.findOne(FrameContent, {
      where: { frameId: id },
      select: { frameId: true, recipe: true },
    });
    return content?.recipe ?? null;
  }

  /** The newest version, whoever may see it. */
  latest({ lineageId }: Pick<StoredFrame, 'lineageId'>, manager = this.database.manager): Promise<StoredFrame | null> {
    return manager.findOne(StoredFrame, { where: { lineageId }, order: { version: 'DESC' } });
  }
}
