import type { ProductSet } from '../apriori/product-set.js';
import type { EopSource } from '../apriori/resolve-eop.js';
import type { NamedParameters } from '../adjustment/named-parameters.js';
import type { AprioriCorrections } from '../data/linearisation.js';
import type { Session, SessionSource, SessionStation } from '../data/session.js';
import type { ClockBreak } from '../estimation/edits.js';
import type { Knowledge } from '../estimation/fit.js';
import type { ProcessSettings, StationGroup } from '../estimation/process-settings.js';
import type { NgsObservation } from '../formats/ngs/cards.js';
import type { Catalogue } from '../formats/session/index-observations.js';
import type { Epoch } from '../time/epoch.js';
import type { LiveOptions } from './realtime-options.js';
import type { StationState } from './stream-events.js';

export type Unnumbered = Omit<NgsObservation, 'line' | 'lastCard'>;

export interface LiveObservation extends Unnumbered {
  /** Counted from 1, in the order of the stream or file. */
  number: number;
}

/** The observations of one source at one epoch. */
export type LiveScan = LiveObservation[];

export type SessionTraits = Pick<Session, 'name' | 'code' | 'simulated' | 'simulatedWithoutProducts' | 'vgos' | 'eop'>;

/** What the filter is given with every scan. The catalogue must hold the scan's stations and source. */
export interface LiveSetup {
  traits: SessionTraits;
  catalogue: Catalogue;
  products: ProductSet;
  options: LiveOptions;
}

export interface StationNoise {
  constantM2: number;
  elevationM2: number;
  processes: Record<StationGroup, ProcessSettings>;
}

export interface LiveStation {
  entry: SessionStation;
  /** Whether it has had an observation that the file and the options allow. */
  observed: boolean;
  active: boolean;
  lastEpoch: Epoch;
  /** What is taken out of its observations, so that the filter sees metres and not milliseconds. */
  clockPolynomialM: number[];
  /** Set once there has been a block to learn it from. */
  noise?: StationNoise;
  /** Its used observations in the settled blocks, since its clock last started. */
  observationsSettled: number;
  recentBreakDays?: number[];
  inDatum?: boolean;
  latest?: StationState;
}

/** The filter at the end of the last block that is settled. */
export interface SettledFilter extends NamedParameters, Required<Knowledge> {}

/**
 * All that the forward filter remembers, as plain data. The scans since the last settled block are filtered again with
 * each new one, so that a verdict on them can still change. Nothing in it grows with the number of scans.
 */
export interface LiveState {
  /** Of the first scan. */
  referenceEpoch?: Epoch;
  /** Chosen at the first scan and kept, since the filter's estimates are corrections to it. */
  eopSource?: EopSource;
  /** In the order in which they appeared, as are the sources. */
  stations: LiveStation[];
  sources: { entry: SessionSource; observations: number }[];
  referenceClock?: number;
  clockBreaks: ClockBreak[];
  baselineClocksM: Map<number, number>;
  corrections: AprioriCorrections;
  settled?: SettledFilter;
  block: LiveScan[];
  /** Numbers of the block's observations that are rejected. */
  rejected: number[];
  lastEpoch?: Epoch;
  /** Of the scans at that epoch, which may get further parts. */
  latestKeys?: string[];
  converged: boolean;
  scanCount: number;
  usedSettled: number;
  rejectedSettled: number;
}

export const startLiveState = (): LiveState => ({
  stations: [],
  sources: [],
  clockBreaks: [],
  baselineClocksM: new Map(),
  corrections: {},
  block: [],
  rejected: [],
  converged: false,
  scanCount: 0,
  usedSettled: 0,
  rejectedSettled: 0,
});
