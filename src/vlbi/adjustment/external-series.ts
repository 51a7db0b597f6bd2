// Finds a station's series of zenith delays among the products.
import { findEditions } from '../apriori/editions.js';
import type { Product, ProductSet } from '../apriori/product-set.js';
import { InputError } from '../data/diagnostics.js';
import { toGeodetic } from '../data/geodesy.js';
import type { AprioriStation } from '../data/linearisation.js';
import { canonicalName } from '../data/session.js';
import type { MjdSpan } from '../formats/products/product-file.js';
import type { TroposphereStation } from '../formats/sinex-tro/troposphere-file.js';
import { median } from '../numerics/statistics.js';
import { distance } from '../numerics/vector3.js';
import { usualMaxGapDays } from '../series/compare.js';
import { firstIndexFrom, type Sample, seriesFromSamples, stepsDays, type TimeSeries } from '../series/time-series.js';
import type { ExternalZwdOption } from './external-zwd-options.js';

/** The wet delay decorrelates by millimetres over this distance. */
const SAME_SITE_M = 5000;
/** For a file without errors. */
const USUAL_SIGMA_MM = 3;
const MARGIN_DAYS = 1;

type SeriesProduct = Product<'troposphere-series'>;

export interface ExternalSeries {
  site: string;
  /** A total delay is preferred, since the station's own barometer then gives both hydrostatic parts. */
  quantity: 'total' | 'wet';
  delayMm: TimeSeries;
  sigmaMm: TimeSeries;
  stepDays: number;
  maxGapDays: number;
  /** Undefined if neither the option nor the file gives it. */
  heightDifferenceM?: number;
  productIds: string[];
}

function namedProducts(products: ProductSet, name: string, live: boolean): SeriesProduct[] {
  try {
    return findEditions(products.all('troposphere-series'), [name]);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (live) return [];
    throw new InputError(error.code, error.reason, { field: 'externalZwd.product' });
  }
}

function findSite(
  products: SeriesProduct[],
  option: ExternalZwdOption,
  station: AprioriStation,
): [SeriesProduct, TroposphereStation] | undefined {
  const sites = products.flatMap((product) =>
    product.data.stations
      .filter(({ total, wet }) => total ?? wet)
      .map((site): [SeriesProduct, TroposphereStation] => [product, site]),
  );
  // Nine-character GNSS names begin with the four characters by which people know the site.
  const isCalled = (name: string): boolean =>
    name === (option.site ?? station.name) || name.slice(0, 4) === option.site;
  const named = sites.find(([, { name }]) => isCalled(canonicalName(name)));
  if (named || option.site) return named;
  const awayM = ({ positionM }: TroposphereStation): number =>
    positionM ? distance(positionM, station.positionM) : Infinity;
  return sites.filter(([, site]) => awayM(site) < SAME_SITE_M).sort(([, a], [, b]) => awayM(a) - awayM(b))[0];
}

function samplesOf(site: TroposphereStation, quantity: 'total' | 'wet', { startMjd, endMjd }: MjdSpan): Sample[] {
  const { mjd, [quantity]: column } = site;
  const samples: Sample[] = [];
  for (let i = firstIndexFrom(mjd, startMjd); column && mjd[i] <= endMjd; i++) {
    const value = column.valueMm[i];
    if (!Number.isNaN(value)) samples.push({ mjd: mjd[i], value, sigma: column.sigmaMm?.[i] || USUAL_SIGMA_MM });
  }
  return samples;
}

/** The series around a span, joined from all the files of its edition. In `live` use, a named product may be yet to come. */
export function findExternalSeries(
  products: ProductSet,
  option: ExternalZwdOption,
  station: AprioriStation,
  span: MjdSpan,
  live = false,
): ExternalSeries | undefined {
  const wanted = option.product === undefined ? undefined : namedProducts(products, option.product, live);
  const during = (span: MjdSpan): SeriesProduct[] =>
    products.during('troposphere-series', span).filter((product) => wanted?.includes(product) ?? true);
  const around = { startMjd: span.startMjd - MARGIN_DAYS, endMjd: span.endMjd + MARGIN_DAYS };
  const found = findSite(during(span), option, station) ?? findSite(during(around), option, station);
  if (!found) return undefined;

  const [{ edition }, site] = found;
  const quantity = site.total ? 'total' : 'wet';
  const parts = during(around)
    .filter((product) => product.edition === edition)
    .flatMap(({ id, data }) =>
      data.stations
        .filter(({ name }) => name === site.name)
        .map((own) => ({ id, samples: samplesOf(own, quantity, around) })),
    );
  // Daily files repeat the sample at midnight.
  const samples = new Map(parts.flatMap((part) => part.samples).map((sample) => [sample.mjd, sample]));
  const delayMm = seriesFromSamples([...samples.values()]);
  const heightM = site.heightM ?? (site.positionM && toGeodetic(site.positionM).heightM);
  return {
    site: site.name,
    quantity,
    delayMm,
    sigmaMm: { mjd: delayMm.mjd, value: delayMm.sigma ?? [] },
    stepDays: median(stepsDays(delayMm)) || 0,
    maxGapDays: option.maxGapMin === undefined ? usualMaxGapDays(delayMm) : option.maxGapMin / 1440,
    heightDifferenceM:
      option.heightDifferenceM ?? (heightM === undefined ? undefined : heightM - toGeodetic(station.positionM).heightM),
    productIds: parts.filter((part) => part.samples.length > 0).map(({ id }) => id),
  };
}
