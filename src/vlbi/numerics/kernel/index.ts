export { addProduct, addScaled, clear, dot, scale } from './products';
export { addOuter, addVectorProduct, gatherRows, scatterColumns, scatterRows } from './rank-one';
export { cholesky, solveLower, solveLowerTransposed } from './triangular';
