import { postSeismicMm } from '../data/frame-motion.js';
import { localAxesAt } from '../data/geodesy.js';
import type { Discontinuity } from '../formats/products/frame-sinex.js';
import type { PostSeismicTerm } from '../formats/products/post-seismic.js';
import type { FrameSegment, FrameSite, TerrestrialFrame } from '../formats/products/terrestrial-frame.js';
import { DAYS_PER_YEAR } from '../numerics/units.js';
import { add, distance, rotateBack, scale, type Vector3, ZERO_VECTOR } from '../numerics/vector3.js';
import type { ProductSet } from './product-set.js';
import type { Product } from './product.js';

export const linearPositionM = ({ positionM, velocityMPerYear, epochMjd }: FrameSegment, mjd: number): Vector3 =>
  add(positionM, scale(velocityMPerYear, (mjd - epochMjd) / DAYS_PER_YEAR));

export const jumpM = (before: FrameSegment, after: FrameSegment, mjd: number): number =>
  distance(linearPositionM(before, mjd), linearPositionM(after, mjd));

/** Up to this size, a jump does no harm if it is misdated, and has no motion of note after it. */
export const SMALL_JUMP_M = 0.02;
/** The first and last observation of a segment are known only as a session's start, middle or end. */
const DATA_LIMIT_SLACK_DAYS = 1;
/** Lists of discontinuities and frames date the same event up to a day apart. */
const SAME_EVENT_DAYS = 2;

const daysOutside = ({ startMjd, endMjd }: FrameSegment, mjd: number): number =>
  Math.max(startMjd - mjd, mjd - endMjd, 0);

const frames = new WeakMap<ProductSet, StationFrame>();

/** The default terrestrial frame of a set of products, with what belongs to it. */
export class StationFrame {
  readonly data: TerrestrialFrame;
  /** Only the model that was fitted together with this frame. */
  readonly postSeismic?: Product<'post-seismic'>;
  private readonly sitesByName = new Map<string, readonly FrameSite[]>();

  private constructor(
    readonly product: Product<'terrestrial-frame'>,
    private readonly products: ProductSet,
  ) {
    this.data = product.data;
    if (this.data.needsPostSeismic) {
      this.postSeismic = products.all('post-seismic').find(({ data }) => data.frameName === this.data.name);
    }
  }

  static of(products: ProductSet): StationFrame | undefined {
    const product = products.best('terrestrial-frame');
    if (product && !frames.has(products)) frames.set(products, new StationFrame(product, products));
    return frames.get(products);
  }

  /** The sites that an IVS name can stand for, by the name itself or by any monument code that the lists give it. */
  sitesNamed(name: string): readonly FrameSite[] {
    if (!this.sitesByName.has(name)) {
      const { sites } = this.data;
      const byCode = monumentCodes(this.products, name).flatMap((code) =>
        sites.filter(({ cdpCode }) => cdpCode === code),
      );
      this.sitesByName.set(name, [...new Set([...sites.filter((site) => site.name === name), ...byCode])]);
    }
    return this.sitesByName.get(name)!;
  }

  postSeismicTerms({ cdpCode }: FrameSite): readonly PostSeismicTerm[] {
    return this.postSeismic?.data.terms.get(cdpCode ?? '') ?? [];
  }

  /** The sum over all earlier earthquakes, Earth-fixed. */
  postSeismicM(site: FrameSite, mjd: number): Vector3 {
    const terms = this.postSeismicTerms(site);
    if (terms.length === 0) return ZERO_VECTOR;
    const sumM = { up: 0, east: 0, north: 0 };
    for (const term of terms) sumM[term.axis] += postSeismicMm(term, (mjd - term.eventMjd) / DAYS_PER_YEAR) / 1000;
    return rotateBack(localAxesAt(site.segments[0].positionM), [sumM.up, sumM.east, sumM.north]);
  }

  /** The segment for a date. Where none is valid it is the nearest, on the same side of any known jump. */
  segmentAt(site: FrameSite, mjd: number): { segment: FrameSegment; valid: boolean } {
    const holding = site.segments.findLast(({ startMjd, endMjd }) => startMjd <= mjd && mjd < endMjd);
    if (holding) return { segment: holding, valid: true };
    const before = site.segments.findLast(({ endMjd }) => endMjd <= mjd);
    const after = site.segments.find(({ startMjd }) => startMjd > mjd);
    if (!before || !after) return { segment: (before ?? after)!, valid: false };
    const jumps = [...this.postSeismicTerms(site), ...discontinuitiesOf(this.products, site.cdpCode)]
      .map(({ eventMjd }) => eventMjd)
      .filter((eventMjd) => eventMjd >= before.endMjd && eventMjd <= after.startMjd);
    const isBefore = jumps.length > 0 ? mjd < Math.min(...jumps) : daysOutside(before, mjd) < daysOutside(after, mjd);
    const segment = isBefore ? before : after;
    const certain =
      (isBefore && jumps.length > 0) ||
      daysOutside(segment, mjd) <= DATA_LIMIT_SLACK_DAYS ||
      jumpM(before, after, mjd) < SMALL_JUMP_M;
    return { segment, valid: this.data.limits === 'data' && certain };
  }

  /** A jump between the end of the frame's data and a date, which the frame cannot know. */
  unknownJump(site: FrameSite, mjd: number): Discontinuity | undefined {
    const modelled = (eventMjd: number): boolean =>
      site.segments.some(({ startMjd }) => Math.abs(startMjd - eventMjd) < SAME_EVENT_DAYS);
    const dataEndMjd = Math.min(site.dataEndMjd ?? Infinity, this.data.dataEndMjd);
    return discontinuitiesOf(this.products, site.cdpCode).findLast(
      ({ eventMjd }) => eventMjd > dataEndMjd && eventMjd <= mjd && !modelled(eventMjd),
    );
  }
}

/** The two lists disagree on a few antennas, and a mobile one has stood on several monuments. */
export function monumentCodes(products: ProductSet, name: string): string[] {
  const codes = [
    ...products.all('station-codes').map(({ data }) => data.get(name)?.cdpCode),
    ...products.all('eccentricities').flatMap(({ data }) => data.get(name)?.map(({ cdpCode }) => cdpCode)),
  ];
  return [...new Set(codes.filter((code) => code !== undefined))];
}

/** The jumps of a monument in order of time, from the default list. */
export function discontinuitiesOf(products: ProductSet, cdpCode: string | undefined): readonly Discontinuity[] {
  return products.best('discontinuities')?.data.get(cdpCode ?? '') ?? [];
}
