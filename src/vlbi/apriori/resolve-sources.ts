import type { SessionSource } from '../data/session.js';
import type { CatalogueSource, SourceNames } from '../formats/products/celestial-frame.js';
import { RAD_PER_ARCSEC, RAD_PER_DEG } from '../numerics/units.js';
import { distance, type Vector3 } from '../numerics/vector3.js';
import type { Product } from './product.js';
import type { Resolution, Shortfall } from './resolution.js';
import type { SessionApriori, SourceApriori } from './resolved.js';

/** A source of the right name is another one if it lies farther than this from the session's position. */
const SAME_NAME_ARCSEC = 5;
/** A source of another name is the same one if it lies nearer than this. The images of a lens are 0.3″ apart. */
const SAME_PLACE_ARCSEC = 0.05;

const NOT_IN_CATALOGUE: Shortfall = {
  kind: 'celestial-frame',
  code: 'source-not-in-frame',
  message: (names) =>
    `The celestial frame lacks ${names}. The session's own positions are used; each mas of error costs up to 200 ps unless they are estimated.`,
};

const POSITION_CONFLICT: Shortfall = {
  kind: 'celestial-frame',
  code: 'source-position-conflict',
  message: (names) =>
    `The celestial frame and the session disagree on the position of ${names}, so the name may stand for another source. The session's own position is used.`,
};

const DECLINATION_CORRECTED: Shortfall = {
  kind: 'celestial-frame',
  code: 'source-declination-corrected',
  message: (names) =>
    `The session gives a wrong declination for ${names}. Name and right ascension agree with the celestial frame, whose position is used.`,
};

const direction = ({ raRad, decRad }: Omit<SessionSource, 'name'>): Vector3 => [
  Math.cos(decRad) * Math.cos(raRad),
  Math.cos(decRad) * Math.sin(raRad),
  Math.sin(decRad),
];

const separationArcsec = (a: SessionSource, b: CatalogueSource): number =>
  distance(direction(a), direction(b)) / RAD_PER_ARCSEC;

type Catalogue = Product<'celestial-frame'>;
type Match = { part: Catalogue; entry: CatalogueSource };

function matchesByName(parts: Catalogue[], keys: (string | undefined)[]): Match[] {
  return parts.flatMap((part) =>
    keys.flatMap((key) => {
      const entry = key ? part.data.byName.get(key)?.() : undefined;
      return entry ? [{ part, entry }] : [];
    }),
  );
}

/** A designation starts with the hour of right ascension, which spares reading the rest of the catalogue. */
function matchByPlace(parts: Catalogue[], source: SessionSource): Match | undefined {
  const hour = String(Math.floor((source.raRad * 12) / Math.PI + 24) % 24).padStart(2, '0');
  for (const part of parts) {
    for (const [name, entry] of part.data.byName) {
      if (name.startsWith(`J${hour}`) && separationArcsec(source, entry()) < SAME_PLACE_ARCSEC) {
        return { part, entry: entry() };
      }
    }
  }
  return undefined;
}

/** Some converters write a negative declination wrongly, by up to 2°. */
function matchDespiteDeclination(resolution: Resolution, named: Match[], source: SessionSource): Match | undefined {
  const match = named.find(
    ({ entry }) =>
      entry.decRad < 0 &&
      separationArcsec({ ...source, decRad: entry.decRad }, entry) < SAME_PLACE_ARCSEC &&
      Math.abs(source.decRad - entry.decRad) < 2 * RAD_PER_DEG,
  );
  if (match) resolution.report(DECLINATION_CORRECTED, source.name);
  return match;
}

function resolveSource(resolution: Resolution, parts: Catalogue[], source: SessionSource): SourceApriori {
  const names: SourceNames | undefined = resolution.find('source-names', (table) => table.get(source.name)?.());
  const named = matchesByName(parts, [names?.icrfDesignation, names?.iersName, source.name]);
  const match =
    named.find(({ entry }) => separationArcsec(source, entry) < SAME_NAME_ARCSEC) ??
    matchDespiteDeclination(resolution, named, source) ??
    matchByPlace(parts, source);
  if (match) {
    const { aberrationEpochMjd } = resolution.use(match.part);
    return { name: source.name, ...match.entry, inCatalogue: true, aberrationEpochMjd };
  }
  const own = { name: source.name, raRad: source.raRad, decRad: source.decRad, inCatalogue: false, defining: false };
  if (named.length > 0) {
    resolution.report(POSITION_CONFLICT, `${source.name} (by ${separationArcsec(source, named[0].entry).toFixed(1)}″)`);
    return own;
  }
  if (parts.length > 0) resolution.report(NOT_IN_CATALOGUE, source.name);
  return { ...own, ...names };
}

export function resolveSources(resolution: Resolution): Pick<SessionApriori, 'sources' | 'celestialFrame'> {
  const catalogues = resolution.products.all('celestial-frame');
  // ICRF2 comes in two files.
  const parts = catalogues.filter(({ edition }) => edition === catalogues[0].edition);
  if (parts.length === 0) {
    const message =
      "No celestial frame is loaded. The session's own source positions are used; each mas of error costs up to 200 ps unless they are estimated.";
    resolution.warn('celestial-frame', 'celestial-frame-missing', message);
  }
  const sources = resolution.session.sources.map((source) => resolveSource(resolution, parts, source));
  return { sources, celestialFrame: parts[0]?.data.name };
}
