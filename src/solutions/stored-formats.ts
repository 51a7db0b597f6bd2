import { binaryFormat } from '../platform/index.js';
import type { ResidualTable, StateSeries } from '../vlbi/data/solution.js';

export const residualsFormat = binaryFormat<ResidualTable>('residuals', 1);
export const statesFormat = binaryFormat<StateSeries[]>('state-series', 1);
