import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { AprioriService, ProductStore, type StoredProduct } from '../apriori/index.js';
import {
  type Call,
  type Caller,
  Compute,
  Download,
  type Page,
  paginate,
  Problem,
  Resources,
  safeFileName,
  visibleSql,
} from '../platform/index.js';
import { InputError } from '../vlbi/data/diagnostics.js';
import type { FrameComparison } from '../vlbi/frames/compare-frames.js';
import { FRAME_PRODUCT_KINDS, FrameInputs } from './frame-inputs.js';
import { FrameStore, lockLineage } from './frame-store.js';
import { StoredFrame } from './frame.entity.js';
import { type ComparedFrame, comparisonTask, type ExportFile, exportTask, productTask } from './frame.tasks.js';
import type { ComparisonInput, ExportInput, FrameFilter } from './frames.schemas.js';

const CONTENT_TYPES: Record<string, string | undefined> = { json: 'application/json', csv: 'text/csv' };

const titleOf = ({ name, version }: StoredFrame): string => `${name} v${version}`;

@Injectable()
export class FramesService {
  constructor(
    private readonly database: DataSource,
    private readonly resources: Resources,
    private readonly compute: Compute,
    private readonly store: FrameStore,
    private readonly inputs: FrameInputs,
    private readonly apriori: AprioriService,
    private readonly products: ProductStore,
  ) {}

  get(id: string, caller: Caller): Promise<StoredFrame> {
    return this.resources.get(StoredFrame, id, caller);
  }

  list(filter: FrameFilter, caller: Caller): Promise<Page<StoredFrame>> {
    const query = this.resources.query(StoredFrame, caller);
    for (const key of ['method', 'lineageId', 'published'] as const) {
      if (filter[key] !== undefined) query.andWhere({ [key]: filter[key] });
    }
    if (filter.station) query.andWhere(':station = ANY(frame.station_names)', { station: filter.station });
    if (filter.latestOnly) {
      query.andWhere(`NOT EXISTS (SELECT FROM frame newer WHERE newer.lineage_id = frame.lineage_id
        AND newer.version > frame.version AND ${visibleSql('newer', caller)})`);
    }
    return paginate(query, filter);
  }

  /** The newest version that the caller may see. */
  async latest(id: string, caller: Caller): Promise<StoredFrame> {
    const { lineageId } = await this.get(id, caller);
    return this.resources
      .query(StoredFrame, caller)
      .andWhere({ lineageId })
      .orderBy('frame.version', 'DESC')
      .limit(1)
      .getOneOrFail();
  }

  /** The change holds for all versions. */
  change(
    id: string,
    changes: Partial<Pick<StoredFrame, 'name' | 'keepCurrent'>>,
    caller: Caller,
  ): Promise<StoredFrame> {
    return this.database.transaction(async (manager) => {
      const { lineageId, method } = await this.resources.getOwn(StoredFrame, id, caller, manager);
      if (changes.keepCurrent && method === 'stack') {
        throw new Problem(409, 'not-extendable', 'A stacked frame cannot be extended; stack it again.');
      }
      await lockLineage(manager, lineageId);
      if (Object.keys(changes).length > 0) await manager.update(StoredFrame, { lineageId }, changes);
      return this.resources.get(StoredFrame, id, caller, manager);
    });
  }

  async download(file: ExportFile, { id, toleranceMm }: ExportInput, caller: Caller): Promise<Download> {
    const frame = await this.get(id, caller);
    const name = titleOf(frame);
    const write = async (): Promise<string> =>
      this.compute.run(exportTask, { file, name, toleranceMm, result: await this.store.result(frame) });
    const contentType = CONTENT_TYPES[file.split('.')[1]] ?? 'text/plain';
    return new Download(write, { contentType, fileName: safeFileName(`${name.replace(/[\s/\\]+/g, '-')}-${file}`) });
  }

  async saveAsProduct(
    { id, toleranceMm }: ExportInput,
    caller: Caller,
  ): Promise<StoredProduct & { isDefault: boolean }> {
    const frame = await this.get(id, caller);
    const product = await this.compute.run(productTask, {
      name: titleOf(frame),
      toleranceMm,
      result: await this.store.result(frame),
    });
    // What an admin saves is published, which a private frame must not become in passing.
    const saver: Caller = frame.published ? caller : { ...caller, role: 'analyst' };
    const saved = await this.products.save(this.database.manager, product, saver);
    return { ...saved, isDefault: (await this.apriori.defaults([saved.kind], caller)).has(saved.id) };
  }

  async compare(input: ComparisonInput, call: Call): Promise<FrameComparison> {
    const { frameId, edition, referenceFrameId, referenceEdition, ...options } = input;
    if (Boolean(frameId) === Boolean(edition)) {
      throw new InputError('invalid-option', 'Give either frameId or edition.', { field: 'frameId' });
    }
    if (referenceFrameId && referenceEdition) {
      throw new InputError('invalid-option', 'Give referenceFrameId or referenceEdition, not both.', {
        field: 'referenceEdition',
      });
    }
    const from = await this.compared(frameId, edition, call);
    const to = await this.compared(referenceFrameId, referenceEdition, call);
    return this.compute.run(comparisonTask, { from, to, options }, { answer: this.inputs.answer });
  }

  private async compared(frameId: string | undefined, edition: string | undefined, call: Call): Promise<ComparedFrame> {
    if (frameId) return { frame: await this.store.frame(await this.get(frameId, call.caller), call) };
    const request = { editions: { editions: edition ? [edition] : [] }, kinds: FRAME_PRODUCT_KINDS };
    return { edition, products: await this.apriori.select(request, call.caller) };
  }
}
