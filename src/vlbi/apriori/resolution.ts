import { listNames } from '../data/name-list.js';
import { sessionSpan } from '../data/session-span.js';
import type { Session } from '../data/session.js';
import { append, type MjdSpan } from '../formats/products/product-file.js';
import { toMjd } from '../time/epoch.js';
import type { ProductKind } from './product-kinds.js';
import type { ProductSet } from './product-set.js';
import type { Product } from './product.js';
import type { AprioriWarning, ProductUse } from './resolved.js';

/** As much of a session as it takes to find its a priori values. */
export type SessionOutline = Pick<Session, 'name' | 'code' | 'stations' | 'sources' | 'scans' | 'eop'>;

/** Something that can be amiss for several stations or sources, and is then reported once for all of them. */
export interface Shortfall {
  kind: ProductKind;
  code: string;
  message: (names: string) => string;
}

/** The search for one session's values. It keeps account of the products used and of what was missing. */
export class Resolution {
  readonly span: MjdSpan;
  readonly middleMjd: number;
  private readonly used = new Set<Product>();
  private readonly stated: AprioriWarning[] = [];
  private readonly shortfalls = new Map<Shortfall, string[]>();

  constructor(
    readonly session: SessionOutline,
    readonly products: ProductSet,
  ) {
    const { start, end, middle } = sessionSpan(session);
    this.span = { startMjd: toMjd(start), endMjd: toMjd(end) };
    this.middleMjd = toMjd(middle);
  }

  use<Kind extends ProductKind>(product: Product<Kind>): Product<Kind>['data'] {
    this.used.add(product);
    return product.data;
  }

  /** The data of the default edition of a kind. */
  useBest<Kind extends ProductKind>(kind: Kind): Product<Kind>['data'] | undefined {
    const product = this.products.best(kind);
    return product && this.use(product);
  }

  /** Looks through the editions of a kind, the default first, until one has the value. */
  find<Kind extends ProductKind, Value>(
    kind: Kind,
    look: (data: Product<Kind>['data']) => Value | undefined,
  ): Value | undefined {
    for (const product of this.products.all(kind)) {
      const value = look(product.data);
      if (value === undefined) continue;
      this.use(product);
      return value;
    }
    return undefined;
  }

  has(kind: ProductKind): boolean {
    return this.products.all(kind).length > 0;
  }

  warn(kind: ProductKind, code: string, message: string): void {
    this.stated.push({ kind, code, message });
  }

  report(shortfall: Shortfall, name: string): void {
    append(this.shortfalls, shortfall, name);
  }

  warnings(): AprioriWarning[] {
    const grouped = [...this.shortfalls].map(([{ kind, code, message }, names]) => ({
      kind,
      code,
      message: message(listNames(names)),
    }));
    return [...this.stated, ...grouped];
  }

  productsUsed(): ProductUse[] {
    const uses = new Map([...this.used].map(({ id, kind, edition }) => [id, { id, kind, edition }]));
    return [...uses.values()];
  }
}
