// The positions of a stream's stations and sources: as announced, or else by name from the frames.
import type { ProductSet } from '../apriori/product-set.js';
import { StationFrame } from '../apriori/station-frame.js';
import { InputError } from '../data/diagnostics.js';
import type { SessionSource, SessionStation } from '../data/session.js';
import { isOnEarth, NOT_ON_EARTH } from '../formats/products/terrestrial-frame.js';
import type { Catalogue } from '../formats/session/index-observations.js';
import { quoted } from '../formats/text.js';
import { RAD_PER_DEG } from '../numerics/units.js';
import type { Announcement, SourceEntry, StationEntry } from './scan-json.js';

const unknown = (kind: string, name: string, frame: string, fields: string): InputError =>
  new InputError(`unknown-${kind}`, `No ${frame} frame has the ${kind} ${quoted(name)}. Give its ${fields}.`);

function placeStation({ name, xM, yM, zM, mount, axisOffsetM }: StationEntry, products: ProductSet): SessionStation {
  if ((xM ?? yM ?? zM) === undefined) {
    const positionM = StationFrame.of(products)?.sitesNamed(name)[0]?.segments.at(-1)?.positionM;
    if (!positionM) throw unknown('station', name, 'terrestrial', 'xM, yM and zM');
    return { name, positionM, mount, axisOffsetM };
  }
  const positionM = [xM ?? NaN, yM ?? NaN, zM ?? NaN] as const;
  if (isOnEarth(positionM)) return { name, positionM, mount, axisOffsetM };
  throw new InputError('invalid-position', `${name} needs xM, yM and zM. ${NOT_ON_EARTH}`);
}

function placeSource({ name, raDeg, decDeg }: SourceEntry, products: ProductSet): SessionSource {
  if (raDeg !== undefined && decDeg !== undefined)
    return { name, raRad: raDeg * RAD_PER_DEG, decRad: decDeg * RAD_PER_DEG };
  if ((raDeg ?? decDeg) !== undefined) throw new InputError('invalid-position', `${name} needs both raDeg and decDeg.`);
  const designations = products.all('source-names').flatMap(({ data }) => data.get(name)?.().icrfDesignation ?? []);
  const [entry] = products
    .all('celestial-frame')
    .flatMap(({ data }) => [...designations, name].flatMap((key) => data.byName.get(key)?.() ?? []));
  if (!entry) throw unknown('source', name, 'celestial', 'raDeg and decDeg');
  return { name, raRad: entry.raRad, decRad: entry.decRad };
}

/** Adds what is new. A name keeps the position that it had first. */
export function extendCatalogue(catalogue: Catalogue, { stations, sources }: Announcement, products: ProductSet): void {
  const extend = <Entry extends { name: string }, Placed extends { name: string }>(
    list: Placed[],
    entries: Entry[],
    place: (entry: Entry, products: ProductSet) => Placed,
  ): void => {
    const known = new Set(list.map(({ name }) => name));
    for (const entry of entries) {
      if (!known.has(entry.name)) list.push(place(entry, products));
      known.add(entry.name);
    }
  };
  extend(catalogue.stations, stations, placeStation);
  extend(catalogue.sources, sources, placeSource);
}
