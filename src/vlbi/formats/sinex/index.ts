export * from './blocks.js';
export * from './file-names.js';
export * from './numbers.js';
export * from './time.js';
export * from './vocabulary.js';
export * from './write-parts.js';
export * from './write-sinex.js';
