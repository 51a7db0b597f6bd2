import { readdirSync, readFileSync } from 'node:fs';
import { loadProductFolder } from '../src/vlbi/apriori/product-folder.js';
import type { ProductSet } from '../src/vlbi/apriori/product-set.js';
import type { Session } from '../src/vlbi/data/session.js';
import type { Solution } from '../src/vlbi/data/solution.js';
import { readSessionAt } from '../src/vlbi/formats/read-session.js';
import { readTable, type TableRow, type TableSpec } from '../src/vlbi/formats/table.js';
import { benchData } from './report.js';

let products: ProductSet | undefined;

export const realProducts = (): ProductSet => (products ??= loadProductFolder(benchData('apriori')));

/** `path` is below the folder of sessions. */
export const realSession = (path: string): Session => readSessionAt(benchData('sessions', path));

export const realSessionPaths = (folder: string): string[] =>
  readdirSync(benchData('sessions', folder))
    .sort()
    .map((file) => `${folder}/${file}`);

/** A table of other programs' results. */
export const expectedRows = <const Spec extends TableSpec>(file: string, spec: Spec): TableRow<Spec>[] =>
  readTable(readFileSync(benchData('expected', file)), spec);

type Position = Pick<Solution['stations'][number], 'name' | 'xM' | 'yM' | 'zM'>;

/** The absolute differences in length of all baselines that two sets of positions share. */
export function baselineDifferencesMm(ours: Position[], theirs: Position[]): number[] {
  const lengthM = (a: Position, b: Position): number => Math.hypot(a.xM - b.xM, a.yM - b.yM, a.zM - b.zM);
  const pairs = ours.flatMap((own) => theirs.filter(({ name }) => name === own.name).map((other) => [own, other]));
  return pairs.flatMap(([a, theirA], k) =>
    pairs.slice(0, k).map(([b, theirB]) => 1000 * Math.abs(lengthM(a, b) - lengthM(theirA, theirB))),
  );
}
