export { addProduct, addScaled, dot } from './products';
export { cholesky, solveLower, solveLowerTransposed } from './triangular';
