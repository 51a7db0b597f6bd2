import { LOADING_KINDS } from '../apriori/product-kinds.js';
import type { ProductSet } from '../apriori/product-set.js';
import { wholeLoadingSeries } from '../apriori/resolve-series.js';
import { discontinuitiesOf, monumentCodes, StationFrame } from '../apriori/station-frame.js';
import type { BreakKind } from '../data/frame.js';
import type { DisplacementSeries } from '../data/model-inputs.js';
import { isSameEvent } from './breaks.js';
import { type FrameView, viewOfProducts } from './frame-view.js';
import type { StationPosition } from './session-positions.js';

/** What a frame takes from the a priori products. */
export interface FrameApriori {
  reference?: FrameView;
  /** From the list of discontinuities, and the earthquakes of the reference's post-seismic model. */
  discontinuities(station: StationPosition): { mjd: number; kind: BreakKind }[];
  /** The non-tidal series of atmosphere, ocean and hydrology that exist for the station. */
  loading(station: StationPosition): DisplacementSeries[];
  /** Of the products that have been drawn on so far. */
  productIds: Set<string>;
}

export function frameApriori(products: ProductSet): FrameApriori {
  const reference = viewOfProducts(products);
  const postSeismic = StationFrame.of(products)?.postSeismic;
  const productIds = new Set(reference?.productIds);
  return {
    reference,
    productIds,
    discontinuities(station) {
      const cdpCode = station.cdpCode ?? monumentCodes(products, station.name)[0];
      const listed = discontinuitiesOf(products, cdpCode).map(({ eventMjd, kind }) => ({ mjd: eventMjd, kind }));
      if (listed.length > 0) productIds.add(products.best('discontinuities')!.id);
      const terms = postSeismic?.data.terms.get(cdpCode) ?? [];
      const quakes = [...new Set(terms.map(({ eventMjd }) => eventMjd))].map((mjd) => ({
        mjd,
        kind: 'earthquake' as const,
      }));
      return [...quakes, ...listed.filter((event) => !quakes.some((quake) => isSameEvent(quake, event)))];
    },
    loading: (station) =>
      LOADING_KINDS.flatMap((kind) => {
        const found = wholeLoadingSeries(products, kind, station);
        for (const id of found?.productIds ?? []) productIds.add(id);
        return found?.series ?? [];
      }),
  };
}
