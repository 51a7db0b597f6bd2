import { readdirSync } from 'node:fs';
import type { Type } from '@nestjs/common';

const ROOT = new URL('../', import.meta.url);

/** The classes exported by the built files whose path matches, in the order of their paths. */
export async function importClasses(pattern: RegExp): Promise<Type[]> {
  const paths = readdirSync(ROOT, { recursive: true, encoding: 'utf8' }).map((path) => path.replaceAll('\\', '/'));
  const classes: Type[] = [];
  for (const path of paths.filter((candidate) => pattern.test(candidate)).sort()) {
    const exported: unknown[] = Object.values(await import(new URL(path, ROOT).href));
    classes.push(...exported.filter((value): value is Type => typeof value === 'function' && !!value.prototype));
  }
  return classes;
}
