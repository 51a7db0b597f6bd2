import {
  type DocumentNode,
  type FragmentDefinitionNode,
  type GraphQLSchema,
  Kind,
  type SelectionSetNode,
} from 'graphql';
import {
  type ComplexityEstimator,
  fieldExtensionsEstimator,
  getComplexity,
  simpleEstimator,
} from 'graphql-query-complexity';
import type { z } from 'zod';
import { shapeOf } from '../api/schema-shape.js';
import { overLimit, Problem } from '../problem.js';
import { settings } from '../settings.js';

/** The parser gives up after this many, which also bounds the time that validation takes. */
export const MAX_QUERY_TOKENS = 2000;

const MAX_SELECTIONS = 5000;
const FETCH_COST = 10;

/** A field that fetches costs more than a plain one, and what is selected in a page counts once for each item. */
export function fieldCost(input: z.ZodObject | undefined): ComplexityEstimator {
  const defaultLimit = input?.shape.limit && shapeOf(input.shape.limit, 'input').defaultValue;
  return ({ args, childComplexity }) => FETCH_COST + Math.max(1, args.limit ?? defaultLimit ?? 1) * childComplexity;
}

/** Walks a query with its fragments expanded. It needs no validation before it, and its work is bounded. */
export function assertShallow(document: DocumentNode): void {
  const { maxGraphqlDepth } = settings();
  const fragments = document.definitions.filter(
    (node): node is FragmentDefinitionNode => node.kind === Kind.FRAGMENT_DEFINITION,
  );
  const pending: { set?: SelectionSetNode; depth: number; introspection?: boolean }[] = document.definitions
    .filter((node) => node.kind === Kind.OPERATION_DEFINITION)
    .map((node) => ({ set: node.selectionSet, depth: 1 }));
  let selections = 0;
  for (const { set, depth, introspection } of pending) {
    for (const node of set?.selections ?? []) {
      if (++selections > MAX_SELECTIONS) {
        const what = `A query is limited to ${MAX_SELECTIONS} fields, counted with its fragments expanded.`;
        throw new Problem(400, 'query-cost-limit', what);
      }
      if (node.kind !== Kind.FIELD) {
        const fragment =
          node.kind === Kind.INLINE_FRAGMENT ? node : fragments.find(({ name }) => name.value === node.name.value);
        pending.push({ set: fragment?.selectionSet, depth, introspection });
      } else if (depth > maxGraphqlDepth && !introspection) {
        throw overLimit(
          400,
          'query-depth-limit',
          `The depth of a query is limited to ${maxGraphqlDepth}`,
          'maxGraphqlDepth',
        );
      } else {
        // The standard introspection query is deep, and graphql-js has its own rule against abuse of it.
        pending.push({
          set: node.selectionSet,
          depth: depth + 1,
          introspection: introspection || node.name.value.startsWith('__'),
        });
      }
    }
  }
}

export function assertAffordable(
  schema: GraphQLSchema,
  query: DocumentNode,
  { variables, operationName }: { variables?: Record<string, unknown> | null; operationName?: string | null },
): void {
  const { maxGraphqlCost } = settings();
  const estimators = [fieldExtensionsEstimator(), simpleEstimator({ defaultComplexity: 1 })];
  const cost = getComplexity({
    schema,
    query,
    estimators,
    variables: variables ?? {},
    operationName: operationName ?? undefined,
  });
  if (cost <= maxGraphqlCost) return;
  const what = `The query has a cost of ${cost}, and the limit is ${maxGraphqlCost}. Ask for smaller pages or fewer fields`;
  throw overLimit(400, 'query-cost-limit', what, 'maxGraphqlCost');
}
