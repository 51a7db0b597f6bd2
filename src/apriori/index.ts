export { AprioriService, type ProductRequest } from './apriori.service.js';
export { StoredProduct } from './product.entity.js';
export { productSchema } from './apriori.schemas.js';
export { ProductStore } from './product-store.js';
