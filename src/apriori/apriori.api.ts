import {
  Api,
  type Call,
  Download,
  type IdInput,
  idInput,
  Operation,
  type Page,
  pageOf,
  paginate,
  resourceApi,
  Resources,
  safeFileName,
} from '../platform/index.js';
import { PRODUCT_KINDS } from '../vlbi/apriori/product-kinds.js';
import type { Warning } from '../vlbi/data/diagnostics.js';
import { epochFromIso, toDate } from '../vlbi/time/epoch.js';
import {
  listProductsInput,
  type ProductFilter,
  productSchema,
  uploadedProductSchema,
  uploadProductInput,
} from './apriori.schemas.js';
import { AprioriService } from './apriori.service.js';
import { ProductStore } from './product-store.js';
import { StoredProduct } from './product.entity.js';

type ShownProduct = StoredProduct & { isDefault: boolean };

const DEFAULT_OPERATION = { graphql: 'mutation', access: 'admin', input: idInput, output: productSchema } as const;

@Api('A priori products', 'Earth orientation, reference frames, loading and the other inputs of the delay model')
export class AprioriApi extends resourceApi({
  entity: StoredProduct,
  name: 'AprioriProduct',
  path: '/v1/apriori',
  output: productSchema.pick({ id: true, contentHash: true, published: true }).meta({ id: 'AprioriProductState' }),
}) {
  constructor(
    private readonly apriori: AprioriService,
    private readonly store: ProductStore,
    private readonly resources: Resources,
  ) {
    super();
  }

  @Operation({
    name: 'uploadAprioriProduct',
    rest: 'POST /v1/apriori',
    access: 'analyst',
    summary: 'Upload an a priori product',
    description: "An admin's upload serves everybody's jobs. An analyst's is private, and serves only their own.",
    upload: "A product in its provider's format, recognised by content, packed or not",
    input: uploadProductInput,
    output: uploadedProductSchema,
    status: 201,
    otherReplies: { 200: { description: 'This content is stored already' } },
  })
  async upload(_input: object, call: Call): Promise<ShownProduct & { warnings: Warning[] }> {
    const { warnings, ...product } = await this.store.upload(call.upload!, call.caller);
    if (!product.isNew) call.reply.status = 200;
    call.reply.headers.Location = `/v1/apriori/${product.id}`;
    return { ...(await this.show(product, call)), warnings };
  }

  @Operation({
    name: 'aprioriProducts',
    rest: 'GET /v1/apriori',
    graphql: 'query',
    access: 'public',
    summary: 'List a priori products',
    input: listProductsInput,
    output: pageOf(productSchema),
  })
  async list(filter: ProductFilter, { caller }: Call): Promise<Page<ShownProduct>> {
    const { kind, edition, covers, isDefault } = filter;
    const defaults = await this.apriori.defaults(kind ? [kind] : PRODUCT_KINDS, caller);
    const query = this.resources.query(StoredProduct, caller);
    if (kind) query.andWhere({ kind });
    if (edition) query.andWhere('upper(edition) = upper(:edition)', { edition });
    if (covers) {
      query.andWhere('(starts_at IS NULL OR :epoch BETWEEN starts_at AND ends_at)', {
        epoch: toDate(epochFromIso(covers)),
      });
    }
    if (isDefault !== undefined) query.andWhere('(id = ANY(:ids)) = :isDefault', { ids: [...defaults], isDefault });
    const page = await paginate(query, filter);
    return { ...page, items: page.items.map((product) => ({ ...product, isDefault: defaults.has(product.id) })) };
  }

  @Operation({
    name: 'aprioriProduct',
    rest: 'GET /v1/apriori/:id',
    graphql: 'query',
    access: 'public',
    summary: 'Read an a priori product, by its id or its content hash',
    input: idInput,
    output: productSchema,
  })
  async read({ id }: IdInput, call: Call): Promise<ShownProduct> {
    return this.show(await this.find(id, call), call);
  }

  @Operation({
    name: 'downloadAprioriProduct',
    rest: 'GET /v1/apriori/:id/file',
    access: 'public',
    summary: 'Download the file of an a priori product, unpacked',
    input: idInput,
    produces: ['application/octet-stream'],
  })
  async download({ id }: IdInput, call: Call): Promise<Download> {
    const product = await this.find(id, call);
    const fileName = safeFileName(product.fileName);
    const options = { contentType: 'application/octet-stream', fileName, etag: product.contentHash };
    return new Download(() => this.apriori.content(product.id), options);
  }

  @Operation({
    ...DEFAULT_OPERATION,
    name: 'setDefaultAprioriProduct',
    rest: 'POST /v1/apriori/:id/default',
    summary: 'Make a product the default of its kind',
  })
  async setDefault({ id }: IdInput, call: Call): Promise<ShownProduct> {
    return this.show(await this.store.setPreferred(id, true, call.caller), call);
  }

  @Operation({
    ...DEFAULT_OPERATION,
    name: 'unsetDefaultAprioriProduct',
    rest: 'DELETE /v1/apriori/:id/default',
    summary: 'Let the newest edition be the default again',
  })
  async unsetDefault({ id }: IdInput, call: Call): Promise<ShownProduct> {
    return this.show(await this.store.setPreferred(id, false, call.caller), call);
  }

  private async find(id: string, { caller }: Call): Promise<StoredProduct> {
    const [byContent] = await this.apriori.withContent([id], caller);
    return byContent ?? this.resources.get(StoredProduct, id, caller);
  }

  private async show(product: StoredProduct, { caller }: Call): Promise<ShownProduct> {
    return { ...product, isDefault: (await this.apriori.defaults([product.kind], caller)).has(product.id) };
  }
}
