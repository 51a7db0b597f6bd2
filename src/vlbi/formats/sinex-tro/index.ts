export * from './read-sinex-tro.js';
export * from './troposphere-file.js';
export * from './write-sinex-tro.js';
