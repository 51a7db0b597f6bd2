export type { PreparedSolution } from './prepared-solution.js';
export { SolutionStore } from './solution-store.js';
export { StoredSolution } from './solution.entity.js';
export { solutionSummarySchema } from './solutions.schemas.js';
export { presentSolution, SolutionsService } from './solutions.service.js';
export { type ResolvedSettings, SolveSettings, solveSettingsFields } from './solve-settings.js';
