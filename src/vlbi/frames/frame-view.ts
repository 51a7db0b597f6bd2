import type { ProductSet } from '../apriori/product-set.js';
import { linearPositionM, StationFrame } from '../apriori/station-frame.js';
import {
  eccentricityOf,
  isoToMjd,
  postSeismicOffsetM,
  segmentAt,
  segmentStateAt,
  type StationState,
} from '../data/frame-motion.js';
import type { Frame } from '../data/frame.js';
import type { FrameSite } from '../formats/products/terrestrial-frame.js';
import { add, subtract } from '../numerics/vector3.js';

export interface StationIdentity {
  name: string;
  cdpCode?: string;
}

/** A monument in the linear part of a frame, with any post-seismic model added. */
export interface SecularState extends StationState {
  /** Whether an earthquake has broken or bent its motion, at any time. */
  shaken: boolean;
}

/** What comparison and alignment need of a frame, whether it is one of ours or an a priori product. */
export interface FrameView {
  stations: StationIdentity[];
  /** The reference epoch. */
  mjd: number;
  /** Undefined where the frame lacks the station. */
  stateAt(station: StationIdentity, mjd: number): SecularState | undefined;
}

export function viewOfFrame({ stations, breaks, epoch }: Pick<Frame, 'stations' | 'breaks' | 'epoch'>): FrameView {
  const quaked = new Set(breaks.filter(({ kind }) => kind === 'earthquake').map(({ station }) => station));
  return {
    stations,
    mjd: isoToMjd(epoch),
    stateAt({ name, cdpCode }, mjd) {
      const station =
        stations.find((one) => one.name === name) ?? stations.find((one) => cdpCode && one.cdpCode === cdpCode);
      if (!station) return undefined;
      const state = segmentStateAt(segmentAt(station, mjd), mjd);
      const positionM = subtract(add(state.positionM, postSeismicOffsetM(station, mjd)), eccentricityOf(station));
      return { ...state, positionM, shaken: quaked.has(station.name) || Boolean(station.postSeismic?.length) };
    },
  };
}

/** The IVS name where a list of codes gives one. The ITRF's own site names are places, which several antennas share. */
function identityOf({ name, cdpCode }: FrameSite, sites: FrameSite[], products: ProductSet): StationIdentity {
  const listed = [...(products.best('station-codes')?.data ?? [])].find(
    ([, codes]) => cdpCode && codes.cdpCode === cdpCode,
  );
  const isShared = sites.filter((site) => site.name === name).length > 1;
  return { name: listed?.[0] ?? (isShared ? `${name}_${cdpCode}` : name), cdpCode };
}

/** The default terrestrial frame of a set of products, if it has one, and the products that make it up. */
export function viewOfProducts(products: ProductSet): (FrameView & { productIds: string[] }) | undefined {
  const frame = StationFrame.of(products);
  if (!frame) return undefined;
  const { sites } = frame.data;
  return {
    productIds: [frame.product, frame.postSeismic].flatMap((product) => product?.id ?? []),
    stations: sites.map((site) => identityOf(site, sites, products)),
    mjd: sites[0].segments[0].epochMjd,
    stateAt({ name, cdpCode }, mjd) {
      const site = sites.find((one) => cdpCode && one.cdpCode === cdpCode) ?? frame.sitesNamed(name)[0];
      if (!site) return undefined;
      const { segment } = frame.segmentAt(site, mjd);
      const { velocityMPerYear, sigmaM, sigmaMPerYear } = segment;
      const positionM = add(linearPositionM(segment, mjd), frame.postSeismicM(site, mjd));
      return { positionM, velocityMPerYear, sigmaM, sigmaMPerYear, shaken: frame.postSeismicTerms(site).length > 0 };
    },
  };
}
