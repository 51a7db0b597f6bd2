import { type Adjustment, startAdjustment } from '../adjustment/adjustment.js';
import { ProductSet } from '../apriori/product-set.js';
import type { Session } from '../data/session.js';
import { sessionType } from '../data/session-span.js';
import { resolveSolveOptions } from './resolve-options.js';
import type { SolveOptions } from './solve-options.js';

/** Completes the options, chooses the products and runs the delay model. */
export function prepareSolve(
  session: Session,
  products: ProductSet,
  givenOptions: unknown,
): Adjustment & { options: SolveOptions } {
  const { options, warnings } = resolveSolveOptions(givenOptions, sessionType(session));
  const chosen = session.simulatedWithoutProducts ? new ProductSet() : products.withEditions(options.apriori);
  const adjustment = startAdjustment(session, chosen, options);
  adjustment.warnings.push(...warnings);
  if (session.simulatedWithoutProducts) {
    const message = 'The session was simulated without a priori products, so it is solved without any.';
    adjustment.warnings.push({ code: 'simulated-without-products', message });
  }
  return { ...adjustment, options };
}
