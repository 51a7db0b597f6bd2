import type { Warning } from '../data/diagnostics.js';
import type {
  AntennaInfo,
  DailyEop,
  DeformationTable,
  DisplacementSeries,
  GptGrid,
  LoadingHarmonic,
  MeanGradients,
  OceanLoading,
  OceanPoleTide,
  SubdailyEopTerm,
  Vmf3Coefficients,
  VmfGrid,
  VmfSiteSeries,
} from '../data/model-inputs.js';
import type { Mount } from '../data/session.js';
import type { Vector3 } from '../numerics/vector3.js';
import type { Epoch } from '../time/epoch.js';
import type { LeapSecond } from '../time/leap-seconds.js';
import type { LoadingKind, ProductKind } from './product-kinds.js';

/** The parts of a station's position, all Earth-fixed. Their sum is the antenna's reference point. */
export interface PositionParts {
  /** Of the monument: from the frame's segment and velocity, or else the session's own position. */
  linearM: Vector3;
  postSeismicM: Vector3;
  eccentricityM: Vector3;
}

/** What the products hold for one station. An absent field has a warning, unless absence is the rule. */
export interface StationApriori {
  name: string;
  /** Whether the frame knows the position at the session's date, so that the station can carry the datum. */
  inFrame: boolean;
  positionAt(epoch: Epoch): PositionParts;
  /** Zero outside the frame. */
  velocityMPerYear: Vector3;
  /** The four digits of the monument (CDP number). */
  cdpCode?: string;
  domes?: string;
  /** The IVS two-letter code. */
  twoLetterCode?: string;
  description?: string;
  /** From the antenna information, else from the session, else AZEL. */
  mount: Mount;
  /** From the antenna information, else from the session, else zero. */
  axisOffsetM: number;
  antenna?: AntennaInfo;
  deformation?: DeformationTable;
  oceanLoading?: OceanLoading;
  oceanPoleTide?: OceanPoleTide;
  atmosphericTides?: LoadingHarmonic[];
  /** Each series spans the session. */
  loadingSeries: Partial<Record<LoadingKind, DisplacementSeries>>;
  meanGradients?: MeanGradients;
  /** Spans the session, or ends less than six hours short of it: hold the end values. */
  vmf?: VmfSiteSeries;
}

export interface SourceApriori {
  name: string;
  /** From the catalogue, else from the session. */
  raRad: number;
  decRad: number;
  inCatalogue: boolean;
  defining: boolean;
  /** The epoch from which galactic aberration counts. Only ICRF3 and later have one. */
  aberrationEpochMjd?: number;
  iersName?: string;
  /** Such as J055530.8+394849. */
  icrfDesignation?: string;
  /** The catalogue's error along the sky, the larger of the two axes. */
  sigmaMas?: number;
}

/** A product that was used. */
export interface ProductUse {
  /** The SHA-256 of its content. */
  id: string;
  kind: ProductKind;
  edition: string;
}

/** A warning, with the kind of product that it is about. It is void if the model that needs that kind is off. */
export interface AprioriWarning extends Warning {
  kind: ProductKind;
}

/** Everything that the products hold for one session. Stations and sources are in the session's order. */
export interface SessionApriori {
  stations: StationApriori[];
  sources: SourceApriori[];
  /** A few days around the session, with at least one row on either side. Absent on a cold start from NGS cards. */
  eop?: DailyEop;
  eopOrigin: 'product' | 'session' | 'extrapolated' | 'none';
  leapSeconds: readonly LeapSecond[];
  subdailyEop?: readonly SubdailyEopTerm[];
  gpt?: GptGrid;
  vmf3Coefficients?: Vmf3Coefficients;
  /** Of one model, in order of time, spanning the session as a station's `vmf` does; or none. */
  vmfGrids: VmfGrid[];
  /** Such as ITRF2020 and ICRF3. */
  terrestrialFrame?: string;
  celestialFrame?: string;
  /** From the session's own file, else from a master schedule. */
  sessionCode?: string;
  products: ProductUse[];
  warnings: AprioriWarning[];
}
