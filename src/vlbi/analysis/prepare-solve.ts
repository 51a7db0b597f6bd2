import { type Adjustment, startAdjustment } from '../adjustment/adjustment.js';
import { attachExternalZwd, type ExternalZwd } from '../adjustment/external-zwd.js';
import { findEditions } from '../apriori/editions.js';
import { ProductSet } from '../apriori/product-set.js';
import type { Warning } from '../data/diagnostics.js';
import type { Session } from '../data/session.js';
import { type SessionType, sessionType } from '../data/session-span.js';
import { checkLiveOptions } from '../realtime/advance.js';
import { resolveSolveOptions } from './resolve-options.js';
import type { SolveOptions } from './solve-options.js';

export interface SolveInputs {
  options: SolveOptions;
  products: ProductSet;
  warnings: Warning[];
}

export interface PreparedSolve extends Adjustment {
  options: SolveOptions;
  external: ExternalZwd;
}

/** Completes the options and chooses the products. */
export function chooseInputs(
  { simulatedWithoutProducts }: Pick<Session, 'simulatedWithoutProducts'>,
  type: SessionType,
  products: ProductSet,
  givenOptions: unknown,
): SolveInputs {
  const { options, warnings } = resolveSolveOptions(givenOptions, type);
  if (options.mode === 'real-time') checkLiveOptions(options);
  const chosen = products.withEditions(options.apriori);
  if (!simulatedWithoutProducts) return { options, warnings, products: chosen };
  // External series observe the session; they are no part of its delay model.
  const series = options.externalZwd.length > 0 ? chosen.all('troposphere-series') : [];
  const named = findEditions(products.products, options.apriori.editions);
  const message = `The session was simulated without a priori products, so it is solved without any${named.length > 0 ? ' but those named' : ''}.`;
  return {
    options,
    products: new ProductSet([...new Set([...named, ...series])]),
    warnings: [...warnings, { code: 'simulated-without-products', message }],
  };
}

/** What the readers said of those external series that a solution uses. */
export const seriesWarnings = (products: ProductSet, usedIds: string[]): Warning[] =>
  products
    .all('troposphere-series')
    .filter((product) => usedIds.some((id) => id === product.id))
    .flatMap(({ fileName, warnings = [] }) =>
      warnings.map(({ code, message }) => ({ code, message: `${fileName}: ${message}` })),
    );

/** Runs the delay model and applies the options. Nothing is estimated yet. */
export function prepareSolve(session: Session, allProducts: ProductSet, givenOptions: unknown): PreparedSolve {
  const { options, products, warnings } = chooseInputs(session, sessionType(session), allProducts, givenOptions);
  const adjustment = startAdjustment(session, products, options);
  const external = attachExternalZwd(adjustment, products, options.externalZwd);
  adjustment.warnings.push(...warnings, ...external.warnings, ...seriesWarnings(products, external.productIds));
  return { ...adjustment, options, external };
}
