// Runs in a compute process, so nothing here loads Nest.
import { openProducts, type ProductSelection } from '../apriori/product-data.js';
import { binaryFormat } from '../platform/binary-format.js';
import { defineTask } from '../platform/compute/task.js';
import { type PreparedSession, prepareSession } from '../sessions/session-data.js';
import { checkExternalZwdOptions } from '../vlbi/adjustment/external-zwd.js';
import { chooseInputs, type SolveInputs } from '../vlbi/analysis/prepare-solve.js';
import type { ProductSet } from '../vlbi/apriori/product-set.js';
import type { SessionType } from '../vlbi/data/session-span.js';
import { type ContainerLimits, decompress } from '../vlbi/formats/containers/index.js';
import type { LiveObservation, SessionTraits, SettledFilter } from '../vlbi/realtime/live-state.js';
import {
  finalSession,
  type Receipt,
  receive,
  type ReceivedScan,
  startStream,
  type StreamState,
} from '../vlbi/realtime/receive.js';
import { readCardPosting } from '../vlbi/realtime/scan-cards.js';
import type { Announcement, Posting } from '../vlbi/realtime/scan-json.js';

const stateFormat = binaryFormat<StreamState>('stream-state', 1);
const settledFormat = binaryFormat<SettledFilter>('stream-settled', 1);
const scanFormat = binaryFormat<LiveObservation[]>('stream-scan', 1);

interface Settings {
  type: SessionType;
  options: object;
  products: ProductSelection;
}

interface Saved {
  state: Uint8Array;
  settled?: Uint8Array;
  /** Stored scans. */
  scans: Uint8Array[];
}

export interface Stepped extends Omit<Receipt, 'scans'> {
  state: Uint8Array;
  /** Only if it has changed. */
  settled?: Uint8Array;
  stationNames: string[];
  scans: (Omit<ReceivedScan, 'observations'> & { firstObservation: number; count: number; observations: Uint8Array })[];
}

const inputsOf = (traits: SessionTraits, { type, options }: Settings, products: ProductSet): SolveInputs =>
  chooseInputs(traits, type, products, { ...options, mode: 'real-time' });

export const openStreamTask = defineTask<
  Settings & { traits: SessionTraits; announced: Announcement },
  Uint8Array,
  string,
  Uint8Array
>(import.meta.url, 'open stream', async (input, { ask }) => {
  const { products, options } = inputsOf(input.traits, input, await openProducts(input.products, ask));
  checkExternalZwdOptions(options);
  return stateFormat.encode(startStream(input.traits, input.announced, products));
});

export const readCardsTask = defineTask(
  import.meta.url,
  'read cards',
  ({ bytes, limits }: { bytes: Uint8Array; limits: ContainerLimits }): Posting =>
    readCardPosting(decompress(bytes, limits)),
);

export const receiveTask = defineTask<Settings & Saved & { posting: Posting }, Stepped, string, Uint8Array>(
  import.meta.url,
  'receive scans',
  async (input, { ask }) => {
    const stream = stateFormat.decode(input.state);
    const settledBefore = (stream.filter.settled = input.settled && settledFormat.decode(input.settled));
    const inputs = inputsOf(stream.traits, input, await openProducts(input.products, ask));
    const { scans, events, warnings } = receive(stream, input.posting, input.scans.flatMap(scanFormat.decode), inputs);
    const { settled, ...filter } = stream.filter;
    return {
      state: stateFormat.encode({ ...stream, filter }),
      settled: settled && settled !== settledBefore ? settledFormat.encode(settled) : undefined,
      stationNames: stream.catalogue.stations.map(({ name }) => name),
      scans: scans.map(({ observations, ...scan }) => ({
        ...scan,
        firstObservation: observations[0]?.number,
        count: observations.length,
        observations: scanFormat.encode(observations),
      })),
      events,
      warnings: [...inputs.warnings, ...warnings],
    };
  },
);

export const finalSessionTask = defineTask(
  import.meta.url,
  'session of a stream',
  ({ state, scans }: Saved): PreparedSession =>
    prepareSession(finalSession(stateFormat.decode(state), scans.flatMap(scanFormat.decode))),
);
