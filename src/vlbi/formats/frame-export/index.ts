export * from './csv.js';
export type { FrameExportOptions } from './pieces.js';
export * from './sinex.js';
export * from './ssc.js';
