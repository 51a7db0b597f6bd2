import { LOADING_KINDS } from '../apriori/product-kinds.js';
import type { ProductSet } from '../apriori/product-set.js';
import { wholeLoadingSeries } from '../apriori/resolve-series.js';
import { discontinuitiesOf, monumentCodes } from '../apriori/station-frame.js';
import type { BreakKind } from '../data/frame.js';
import type { DisplacementSeries } from '../data/model-inputs.js';
import { type FrameView, viewOfProducts } from './frame-view.js';
import type { StationPosition } from './session-positions.js';

/** What a frame takes from the a priori products. */
export interface FrameApriori {
  reference?: FrameView;
  discontinuities(station: StationPosition): { mjd: number; kind: BreakKind }[];
  /** The non-tidal series of atmosphere, ocean and hydrology that exist for the station. */
  loading(station: StationPosition): DisplacementSeries[];
  /** Of the products that have been drawn on so far. */
  productIds: Set<string>;
}

export function frameApriori(products: ProductSet): FrameApriori {
  const reference = viewOfProducts(products);
  const productIds = new Set(reference?.productIds);
  return {
    reference,
    productIds,
    discontinuities({ name, cdpCode }) {
      const events = discontinuitiesOf(products, cdpCode ?? monumentCodes(products, name)[0]);
      if (events.length > 0) productIds.add(products.best('discontinuities')!.id);
      return events.map(({ eventMjd, kind }) => ({ mjd: eventMjd, kind }));
    },
    loading: (station) =>
      LOADING_KINDS.flatMap((kind) => {
        const found = wholeLoadingSeries(products, kind, station);
        for (const id of found?.productIds ?? []) productIds.add(id);
        return found?.series ?? [];
      }),
  };
}
