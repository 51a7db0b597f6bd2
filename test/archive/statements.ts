import type { ApiClient } from '../support/api-client.js';

/** The setting of a test server that `statementsOfNestedQuery` needs. */
export const COUNTING = { PRELOAD: new URL('count-statements.js', import.meta.url).href };

/** Asks GraphQL for a page of solutions with all that they link to. */
export async function statementsOfNestedQuery(client: ApiClient, limit: number) {
  const query = `{ solutions(limit: ${limit}) { items {
    statistics { wrmsPs } stations { name xM } eop { xPoleMas } solutionSeries { name } normalEquations { fileName }
    storedSession { name } job { status solution { id } } } } }`;
  const { body, headers } = await client.request('POST', '/graphql', { query });
  if (body.errors) throw new Error(JSON.stringify(body.errors));
  return { items: body.data.solutions.items.length, statements: Number(headers.get('x-sql-statements')) };
}
