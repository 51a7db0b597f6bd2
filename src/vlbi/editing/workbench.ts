import type { EditingDecision } from '../data/solution.js';
import type { ClockBreak, Edits } from '../estimation/edits.js';
import type { EstimationOptions } from '../estimation/options/estimation-options.js';
import type { SessionData } from '../estimation/session-data.js';
import { SECONDS_PER_DAY } from '../numerics/units.js';
import { addSeconds, toIso } from '../time/epoch.js';
import type { EditingOptions } from './editing-options.js';

/** What the parts of the automatic editing share. They change `edits`, and never what `options` has settled. */
export interface Workbench {
  data: SessionData;
  edits: Edits;
  options: EstimationOptions & { editing: EditingOptions };
  /** The decisions that stand, by what they are about. One that is taken back is deleted. */
  decisions: Map<string | ClockBreak, EditingDecision>;
}

export const isOn = ({ options: { editing } }: Workbench, part: Exclude<keyof EditingOptions, 'enabled'>): boolean =>
  editing.enabled && editing[part].enabled;

export const isoAt = ({ linearisation }: SessionData, timeDays: number): string =>
  toIso(addSeconds(linearisation.referenceEpoch, timeDays * SECONDS_PER_DAY));
