export { StoredEquations } from './normal-equations.entity.js';
export { type EquationsFilter, filterSchema, normalEquationsSchema } from './normal-equations.schemas.js';
export { NormalEquationsService } from './normal-equations.service.js';
export { SolutionSeries } from './solution-series.entity.js';
export { solutionSeriesSchema } from './solution-series.schemas.js';
export { seriesLabel, SolutionSeriesService } from './solution-series.service.js';
export type { FileLabel, PreparedEquations } from './stored-equations.js';
