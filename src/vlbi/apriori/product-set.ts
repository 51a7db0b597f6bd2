import type { MjdSpan } from '../formats/products/product-file.js';
import { type AprioriEditions, rankEditions, restrictToEditions } from './editions.js';
import type { ProductKind } from './product-kinds.js';
import type { Product } from './product.js';

export { parseProduct, type Product } from './product.js';

/** The a priori products that a computation may use. It may hold several editions of a kind, or nothing. */
export class ProductSet {
  private readonly ranked = new Map<ProductKind, Product[]>();

  constructor(
    readonly products: readonly Product[] = [],
    /** Products that somebody has made the default of their kind. */
    private readonly preferredIds: readonly string[] = [],
  ) {}

  /** Every edition of a kind, the default first. */
  all<Kind extends ProductKind>(kind: Kind): readonly Product<Kind>[] {
    if (!this.ranked.has(kind)) {
      const ofKind = this.products.filter((product) => product.kind === kind);
      this.ranked.set(kind, rankEditions(ofKind, this.preferredIds));
    }
    return this.ranked.get(kind) as Product<Kind>[];
  }

  /** The default edition of a kind. */
  best<Kind extends ProductKind>(kind: Kind): Product<Kind> | undefined {
    return this.all(kind)[0];
  }

  /** The editions of a kind that reach into a span. */
  during<Kind extends ProductKind>(kind: Kind, { startMjd, endMjd }: MjdSpan): Product<Kind>[] {
    return this.all(kind).filter(({ span }) => !span || (span.startMjd <= endMjd && span.endMjd >= startMjd));
  }

  /** The set that a job asks for. */
  withEditions(choice: Partial<AprioriEditions> = {}): ProductSet {
    if (!choice.editions?.length && !choice.without?.length) return this;
    return new ProductSet(restrictToEditions(this.products, choice), this.preferredIds);
  }
}
