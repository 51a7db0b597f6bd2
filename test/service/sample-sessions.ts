import { ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { writeNgs } from '../../src/vlbi/formats/ngs/write-ngs.js';
import { simulateSession } from '../../src/vlbi/simulation/simulate.js';

/** A day of a few hundred observations, which solves in a fraction of a second. */
export const SMALL_SIMULATION = { stationCount: 4, sourceCount: 20, scanIntervalS: 1200 };

export function smallSession(options: object = {}) {
  const { session, truth } = simulateSession(new ProductSet(), { ...SMALL_SIMULATION, ...options });
  return { ngs: writeNgs(session), name: session.name, truth };
}
