export type Query = Record<string, string | number | boolean | undefined>;

export interface Address {
  path: string;
  segments: string[];
  query: Record<string, string | undefined>;
}

/** Empty values are left out. */
export function withQuery(path: string, query: Query = {}): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '');
  const text = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return text ? `${path}?${text}` : path;
}

/** The console's addresses lie in the fragment, so the server needs to know only one page. */
export const link = (path: string, query?: Query): string => `#${withQuery(path, query)}`;

export function parseAddress(fragment: string): Address {
  const [, path, search] = /^#?([^?]*)\??(.*)$/s.exec(fragment)!;
  const segments = path.split('/').filter(Boolean);
  return { path: `/${segments.join('/')}`, segments, query: Object.fromEntries(new URLSearchParams(search)) };
}
