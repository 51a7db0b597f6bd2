import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager, type SelectQueryBuilder } from 'typeorm';
import { type Caller, notFound, ref, type ResourceRef, Resources } from '../platform/index.js';
import { type AprioriEditions, findEditions } from '../vlbi/apriori/editions.js';
import type { ProductKind } from '../vlbi/apriori/product-kinds.js';
import {
  type Candidate,
  chooseProducts,
  type DateSpan,
  defaultIds,
  preferredIdsOf,
  toCandidate,
} from './product-choice.js';
import type { ProductSelection } from './product-data.js';
import { StoredProduct } from './product.entity.js';

export interface ProductRequest {
  /** The job's option `apriori`. */
  editions?: Partial<AprioriEditions>;
  /** Of the session or sessions. With it, only the daily and yearly files that reach into it are loaded. */
  span?: DateSpan;
  /** If only some kinds are needed. */
  kinds?: readonly ProductKind[];
}

/** The caller's own copy of a content goes before that of another analyst, and the shared one before both. */
function oneForEachContent(products: StoredProduct[], { ownerId }: Caller): StoredProduct[] {
  const claim = (product: StoredProduct): number => 2 * Number(product.shared) + Number(product.ownerId === ownerId);
  const weakestFirst = products.toSorted((a, b) => claim(a) - claim(b));
  return [...new Map(weakestFirst.map((product) => [product.contentHash, product])).values()];
}

/** Gives jobs their a priori products. */
@Injectable()
export class AprioriService {
  constructor(
    private readonly database: DataSource,
    private readonly resources: Resources,
  ) {}

  /** For a job's `check`: refuses an edition that does not exist, and returns the named products as needs. */
  async check(
    editions: Partial<AprioriEditions> | undefined,
    caller: Caller,
    manager?: EntityManager,
  ): Promise<ResourceRef[]> {
    const names = editions?.editions ?? [];
    if (names.length === 0) return [];
    const candidates = await this.candidates(caller, names, manager);
    findEditions(candidates, names);
    // An edition can stand for thousands of files, of which the job will record those that it uses.
    const single = names.map((name) => findEditions(candidates, [name])).filter((found) => found.length === 1);
    return single.map(([{ stored }]) => ref(StoredProduct, stored.id));
  }

  /** The input of a task, which turns it into a ProductSet with `openProducts`. */
  async select(
    { editions = {}, span, kinds }: ProductRequest,
    caller: Caller,
    manager?: EntityManager,
  ): Promise<ProductSelection> {
    const candidates = await this.candidates(caller, editions.editions ?? [], manager);
    const chosen = chooseProducts(candidates, editions, span, kinds);
    const products = chosen.map(({ stored: { id, fileName } }) => ({ id, fileName }));
    return { products, preferredIds: preferredIdsOf(chosen) };
  }

  /** Answers the `ask` of `openProducts`. */
  readonly content = async (id: string): Promise<Buffer> => {
    const product = await this.database.manager.findOne(StoredProduct, {
      where: { id },
      select: { id: true, content: true },
    });
    if (!product) throw notFound('a priori product', id);
    return product.content;
  };

  /** For `job.made`: the stored products behind the content hashes that a result records. */
  async needs(contentHashes: readonly string[], caller: Caller, manager?: EntityManager): Promise<ResourceRef[]> {
    return (await this.withContent(contentHashes, caller, manager)).map(({ id }) => ref(StoredProduct, id));
  }

  /** Of those content hashes, the products that the caller may see. */
  async withContent(
    contentHashes: readonly string[],
    caller: Caller,
    manager?: EntityManager,
  ): Promise<StoredProduct[]> {
    const query = this.resources.query(StoredProduct, caller, manager);
    return oneForEachContent(
      await query.andWhere('content_hash = ANY(:contentHashes)', { contentHashes }).getMany(),
      caller,
    );
  }

  /** The ids of the products of these kinds that the caller's jobs try first. */
  async defaults(kinds: readonly ProductKind[], caller: Caller): Promise<Set<string>> {
    const products = await this.pool(caller, []).andWhere('kind = ANY(:kinds)', { kinds }).getMany();
    return defaultIds(oneForEachContent(products, caller).map(toCandidate));
  }

  /** What admins have published, and the caller's own. Anything else counts only where it is named by its id. */
  private pool(caller: Caller, names: readonly string[], manager?: EntityManager): SelectQueryBuilder<StoredProduct> {
    const hashes = names.filter((name) => /^[\da-f]{64}/i.test(name)).map((name) => name.slice(0, 64).toLowerCase());
    const usable = '((shared AND published) OR (NOT shared AND owner_id = :ownerId) OR content_hash = ANY(:hashes))';
    return this.resources.query(StoredProduct, caller, manager).andWhere(usable, { ownerId: caller.ownerId, hashes });
  }

  private async candidates(caller: Caller, names: readonly string[], manager?: EntityManager): Promise<Candidate[]> {
    return oneForEachContent(await this.pool(caller, names, manager).getMany(), caller).map(toCandidate);
  }
}
