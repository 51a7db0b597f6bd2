import { type Query, withQuery } from '../address.js';
import { apiKey } from '../state/key.js';
import type { Page, ProblemDocument } from './types.js';

/** The status is 0 where the server was not reached. */
export class ApiError extends Error {
  constructor(readonly problem: Pick<ProblemDocument, 'status' | 'detail'> & Partial<ProblemDocument>) {
    super(problem.detail);
  }
}

/** Relative to the console, so that both may lie under a prefix of a proxy. */
export const apiUrl = (path: string): string => new URL(`..${path}`, location.href).href;

async function refusal(response: Response): Promise<ApiError> {
  const { status, statusText } = response;
  const problem = await response.json().catch(() => ({}));
  return new ApiError({ status, detail: `The server answered ${status} ${statusText}.`, ...problem });
}

export async function request(path: string, init: RequestInit = {}, key = apiKey.value): Promise<Response> {
  const headers = { ...(key && { authorization: `Bearer ${key}` }), ...init.headers };
  const response = await fetch(apiUrl(path), { ...init, headers }).catch(() => {
    throw new ApiError({ status: 0, detail: 'The server cannot be reached.' });
  });
  if (!response.ok) throw await refusal(response);
  return response;
}

export const get = async <T>(path: string, signal?: AbortSignal): Promise<T> =>
  (await request(path, { signal })).json();

export async function post<T>(path: string, body: object = {}, signal?: AbortSignal): Promise<T> {
  const headers = { 'content-type': 'application/json' };
  return (await request(path, { method: 'POST', headers, body: JSON.stringify(body), signal })).json();
}

export async function upload<T>(path: string, file: File): Promise<T> {
  const body = new FormData();
  body.set('file', file);
  return (await request(path, { method: 'POST', body })).json();
}

export async function allPages<Item>(pageAt: (cursor?: string) => Promise<Page<Item>>): Promise<Item[]> {
  let page = await pageAt();
  let items = page.items;
  while (page.nextCursor) {
    page = await pageAt(page.nextCursor);
    items = items.concat(page.items);
  }
  return items;
}

export const getAll = <Item>(path: string, query: Query, signal?: AbortSignal): Promise<Item[]> =>
  allPages((cursor) => get(withQuery(path, { ...query, cursor }), signal));

export async function graphql<T>(query: string, variables: object, signal?: AbortSignal): Promise<T> {
  const { data, errors } = await post<{ data: T; errors?: Error[] }>('/graphql', { query, variables }, signal);
  if (errors) throw new ApiError({ status: 400, detail: errors[0].message });
  return data;
}
