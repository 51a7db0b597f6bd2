import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { OwnedResource, Resource } from '../platform/index.js';
import type { ProductKind } from '../vlbi/apriori/product-kinds.js';

/** The id is the content's hash; that of an analyst's upload has the owner after it, so that each has their own. */
@Resource('apriori_product')
@Index(['createdAt', 'id'])
@Index(['contentHash'])
@Index(['kind', 'end'])
export class StoredProduct extends OwnedResource {
  @Column('text')
  contentHash!: string;

  @Column('text')
  kind!: ProductKind;

  @Column('text')
  format!: string;

  @Column('text')
  edition!: string;

  @Column('text')
  fileName!: string;

  @Column('integer')
  sizeBytes!: number;

  @Column('integer')
  entries!: number;

  @Column('jsonb')
  preference!: number[];

  @Column({ name: 'starts_at', type: 'timestamptz', precision: 3, nullable: true })
  start!: Date | null;

  @Column({ name: 'ends_at', type: 'timestamptz', precision: 3, nullable: true })
  end!: Date | null;

  /** It came from an admin, and serves everybody's jobs while it is published. */
  @Column('boolean')
  shared!: boolean;

  /** An admin has made it the default of its kind. */
  @Column('boolean', { default: false })
  preferred!: boolean;

  /** Unpacked. */
  @Column('bytea', { select: false })
  content!: Buffer;
}

/** What an address gave when it was last fetched. */
@Entity('apriori_download')
export class StoredDownload {
  @PrimaryColumn('text')
  url!: string;

  @Column('text')
  @ForeignKey(() => StoredProduct, { onDelete: 'CASCADE' })
  productId!: string;

  @Column('text', { nullable: true })
  etag!: string | null;

  @Column('text', { nullable: true })
  lastModified!: string | null;
}
