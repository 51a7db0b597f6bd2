import { openProducts, type ProductSelection } from '../apriori/product-data.js';
import { openEquations, openOutline, type PackedEquations } from '../normal-equations/stored-equations.js';
import { defineTask, type TaskContext } from '../platform/compute/task.js';
import type { StackedFrame } from '../vlbi/combination/stack/stack-result.js';
import { Stack } from '../vlbi/combination/stack/stack.js';
import type { Warning } from '../vlbi/data/diagnostics.js';

export interface StackInput {
  /** The ids of the normal equations, in portions that are fetched together. */
  batches: string[][];
  products: ProductSelection;
  options: unknown;
  /** What the imports had to repair. */
  warnings: Warning[];
}

export type StackQuestion = { product: string } | { ids: string[]; parts: (keyof PackedEquations)[] };
export type StackAnswer = Uint8Array | PackedEquations[];

type Context = TaskContext<StackQuestion, StackAnswer>;

/** Asks for the next portion before it hands out this one, so that the database works while the stack does. */
async function* fetchAhead(
  batches: string[][],
  parts: (keyof PackedEquations)[],
  { ask }: Context,
): AsyncGenerator<PackedEquations> {
  let next = ask({ ids: batches[0], parts });
  for (let k = 0; k < batches.length; k++) {
    const current = (await next) as PackedEquations[];
    if (k + 1 < batches.length) next = ask({ ids: batches[k + 1], parts });
    yield* current;
  }
}

export const stackTask = defineTask(
  import.meta.url,
  'stack',
  async ({ batches, products, options, warnings }: StackInput, context: Context): Promise<StackedFrame> => {
    const askProduct = async (product: string): Promise<Uint8Array> => (await context.ask({ product })) as Uint8Array;
    const stack = new Stack(await openProducts(products, askProduct), options);
    const count = batches.flat().length;
    let [listed, added] = [0, 0];
    for await (const { outline } of fetchAhead(batches, ['outline'], context)) {
      stack.list(openOutline(outline));
      context.onProgress((0.2 * ++listed) / count, 'listing');
    }
    for await (const packed of fetchAhead(batches, ['outline', 'numbers'], context)) {
      stack.add(openEquations(packed).equations);
      context.onProgress(0.2 + (0.6 * ++added) / count, added < count ? 'stacking' : 'solving');
    }
    return stack.solve(warnings);
  },
);
