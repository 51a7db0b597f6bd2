import type { ProductSet } from '../apriori/product-set.js';
import { resolveApriori } from '../apriori/resolve.js';
import type { Linearisation } from '../data/linearisation.js';
import type { Session } from '../data/session.js';
import { evaluateDelayModel, type LinearisationPoint } from './delay-model.js';
import type { ModelOptions } from './model-options.js';

/** The computed delay of every observation, with its terms and partial derivatives. Any product may be missing. */
export function linearise(
  session: Session,
  products: ProductSet,
  options: ModelOptions,
  point: LinearisationPoint = {},
): Linearisation {
  return evaluateDelayModel(session, resolveApriori(session, products), options, point);
}
