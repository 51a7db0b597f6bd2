import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import {
  ADMIN,
  type Caller,
  Compute,
  containerLimits,
  contentHash,
  log,
  newResource,
  Problem,
  Resources,
  ServiceRole,
  settings,
  type Upload,
} from '../platform/index.js';
import { listProductFiles, readProductFile } from '../vlbi/apriori/product-folder.js';
import { InputError, type Warning } from '../vlbi/data/diagnostics.js';
import { asBuffer } from '../vlbi/formats/text.js';
import { type CheckedProduct, checkProductTask } from './product-data.js';
import { StoredProduct } from './product.entity.js';

export type SavedProduct = StoredProduct & { isNew: boolean };

/** Adds products to the archive. None is ever changed. */
@Injectable()
export class ProductStore implements OnApplicationBootstrap {
  constructor(
    private readonly database: DataSource,
    private readonly resources: Resources,
    private readonly compute: Compute,
    private readonly role: ServiceRole,
  ) {}

  /** The service listens only after the import, so that its first job has the products. */
  async onApplicationBootstrap(): Promise<void> {
    const { aprioriDir } = settings();
    if (!aprioriDir || !this.role.servesApi) return;
    const counts = { added: 0, known: 0, skipped: 0 };
    for (const fileName of listProductFiles(aprioriDir)) counts[await this.importFile(aprioriDir, fileName)]++;
    log.info({ folder: aprioriDir, ...counts }, 'Imported the a priori products');
  }

  /** Nothing is stored unless every row of the file can be read. */
  async upload({ bytes, fileName }: Upload, caller: Caller): Promise<SavedProduct & { warnings: Warning[] }> {
    const checked = await this.compute.run(checkProductTask, { bytes, fileName, limits: containerLimits() });
    return { ...(await this.save(this.database.manager, checked, caller)), warnings: checked.warnings };
  }

  /** An admin's product is shared and published; anyone else's is their own. A known content is returned as it is. */
  async save(manager: EntityManager, checked: CheckedProduct, caller: Caller): Promise<SavedProduct> {
    const common = await manager.findOneBy(StoredProduct, { id: checked.contentHash, published: true });
    if (common) return { ...common, isNew: false };
    const shared = caller.role === 'admin';
    const id = shared ? checked.contentHash : `${checked.contentHash}-${caller.ownerId}`;
    const row = {
      ...newResource(caller),
      ...checked,
      id,
      shared,
      published: shared,
      content: asBuffer(checked.content),
    };
    const insertion = manager.createQueryBuilder().insert().into(StoredProduct).values(row).orIgnore().returning('id');
    const isNew = (await insertion.updateEntity(false).execute()).raw.length > 0;
    return { ...(await manager.findOneByOrFail(StoredProduct, { id })), isNew };
  }

  /** Makes a product the default of its kind, or leaves the choice to the rule again. */
  setPreferred(id: string, preferred: boolean, caller: Caller): Promise<StoredProduct> {
    return this.database.transaction(async (manager) => {
      const product = await this.resources.get(StoredProduct, id, caller, manager);
      if (preferred && !(product.shared && product.published)) {
        const detail =
          'Only a published product that an admin has uploaded can be the default. Upload its file as admin.';
        throw new Problem(409, 'product-not-shared', detail);
      }
      await manager.query(`SELECT pg_advisory_xact_lock(hashtext('apriori default'))`);
      if (preferred) await manager.update(StoredProduct, { kind: product.kind, preferred }, { preferred: false });
      await manager.update(StoredProduct, { id }, { preferred });
      return { ...product, preferred };
    });
  }

  private async importFile(dir: string, fileName: string): Promise<'added' | 'known' | 'skipped'> {
    try {
      const bytes = readProductFile(dir, fileName);
      if (await this.database.manager.existsBy(StoredProduct, { id: contentHash(bytes) })) return 'known';
      const { warnings } = await this.upload({ bytes, fileName }, ADMIN);
      if (warnings.length > 0) log.warn({ fileName, warnings }, 'An a priori product was read with warnings');
      return 'added';
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      log.warn({ reason: error.message }, 'A file among the a priori products is skipped');
      return 'skipped';
    }
  }
}
