import type { Condition } from '../../estimation/constrained-solution.js';
import type { ReducedNormals } from '../../estimation/filter/forward.js';
import { addNormals, reduceNormals } from '../../estimation/reduce-normals.js';
import { placesOf, rearrangedNormals } from '../named-parameters.js';

/** What some sessions say of the constants that they share with others. */
export interface NamedNormals {
  names: string[];
  normals: ReducedNormals;
  /** The rows that went into it, less the parameters eliminated. */
  rows: number;
}

export type NamedCondition = Omit<Condition, 'indices'> & { names: string[] };

export const NO_NORMALS: NamedNormals = {
  names: [],
  normals: { size: 0, matrix: new Float64Array(0), vector: new Float64Array(0), squareSum: 0 },
  rows: 0,
};

export const normalsFor = (names: string[], named: NamedNormals): ReducedNormals =>
  rearrangedNormals(named.normals, placesOf(names, named.names));

export function combined(a: NamedNormals, b: NamedNormals): NamedNormals {
  const names = [...new Set([...a.names, ...b.names])];
  return { names, normals: addNormals(normalsFor(names, a), normalsFor(names, b)), rows: a.rows + b.rows };
}

export function eliminated(named: NamedNormals, goes: (name: string) => boolean): NamedNormals {
  const { names, normals, rows } = named;
  const [kept, gone] = [false, true].map((going) => [...names.keys()].filter((k) => goes(names[k]) === going));
  if (gone.length === 0) return named;
  return { names: kept.map((k) => names[k]), normals: reduceNormals(normals, kept, gone), rows: rows - gone.length };
}
