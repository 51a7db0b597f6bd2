import { lexicographicSortSchema, printSchema } from 'graphql';
import { buildGraphqlSchema } from '../platform/graphql/schema.js';
import { buildOpenApi } from '../platform/rest/openapi.js';
import { importFeatureModules } from './feature-modules.js';

/** The descriptions of both interfaces, by file name. It needs no database. */
export async function describeApi(): Promise<Record<string, string>> {
  await importFeatureModules();
  return {
    'openapi.json': `${JSON.stringify(buildOpenApi(), null, 2)}\n`,
    'schema.graphql': `${printSchema(lexicographicSortSchema(buildGraphqlSchema()))}\n`,
  };
}
