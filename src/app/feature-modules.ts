import 'reflect-metadata';
import type { DynamicModule, Type } from '@nestjs/common';
import { JobMutationsModule } from '../jobs/job-mutations.js';
import { importClasses } from '../platform/discover.js';

/** Imports every src/NAME/NAME.module.ts, which declares its operations and job types. Call it once. */
export async function importFeatureModules(): Promise<(Type | DynamicModule)[]> {
  const modules = await importClasses(/^(?!platform\/)([^/]+)\/\1\.module\.js$/);
  return [...modules, JobMutationsModule.forDeclaredTypes()];
}
