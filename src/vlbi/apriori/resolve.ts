import type { ProductSet } from './product-set.js';
import { Resolution, type SessionOutline } from './resolution.js';
import { type EopSource, resolveEop } from './resolve-eop.js';
import { openFrame } from './resolve-position.js';
import { resolveVmfGrids } from './resolve-series.js';
import { resolveSources } from './resolve-sources.js';
import { resolveStation } from './resolve-station.js';
import type { SessionApriori } from './resolved.js';
import { findSessionCode } from './session-code.js';

export type * from './resolved.js';

function resolveSubdailyEop(resolution: Resolution): SessionApriori['subdailyEop'] {
  const terms = resolution.useBest('subdaily-eop');
  if (!terms) {
    const message =
      'No table of ocean tides in Earth orientation is loaded. They are left out, which adds up to 1 mas in the pole and 0.07 ms in UT1, or about 20 ps of noise.';
    resolution.warn('subdaily-eop', 'subdaily-eop-missing', message);
  }
  return terms;
}

/** Finds what the products hold for a session. Whatever they lack gets a fallback and a warning, never an error. */
export function resolveApriori(session: SessionOutline, products: ProductSet, keptEop?: EopSource): SessionApriori {
  const resolution = new Resolution(session, products);
  const earthOrientation = resolveEop(resolution, keptEop);
  const frame = openFrame(resolution);
  const stations = session.stations.map((station) => resolveStation(resolution, frame, station));
  const twoLetterCodes = stations.map(({ twoLetterCode }) => twoLetterCode);
  return {
    ...earthOrientation,
    subdailyEop: resolveSubdailyEop(resolution),
    terrestrialFrame: frame?.data.name,
    stations,
    ...resolveSources(resolution),
    gpt: resolution.useBest('gpt'),
    vmf3Coefficients: resolution.useBest('vmf3-coefficients'),
    vmfGrids: resolveVmfGrids(resolution),
    sessionCode: session.code ?? findSessionCode(resolution, twoLetterCodes),
    products: resolution.productsUsed(),
    warnings: resolution.warnings(),
  };
}
