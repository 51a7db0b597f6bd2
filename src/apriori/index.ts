export { AprioriService, type ProductRequest } from './apriori.service.js';
export { StoredProduct } from './product.entity.js';
