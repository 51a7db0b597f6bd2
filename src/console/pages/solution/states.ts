import { type Remote, useAll } from '../../api/hooks.js';
import type { Solution, StateSeries } from '../../api/types.js';
import { timeOfMjd } from '../../format.js';
import { COLOURS, stationColour } from '../../plot/colours.js';
import type { Axis, Layer } from '../../plot/layer.js';
import { QUANTITY_NAMES } from '../../quantities.js';

/** A station that has not observed for this long has a gap in its lines. */
export const LONGEST_PAUSE_S = 5400;

export const useStates = ({ id }: Solution, quantities: string[]): Remote<StateSeries[]> =>
  useAll(`/v1/solutions/${id}/series`, { quantity: quantities.join(',') });

export const byOwner = (all: StateSeries[]): StateSeries[] => all.toSorted((a, b) => a.owner.localeCompare(b.owner));

export const stateAxis = ({ quantity, unit }: StateSeries): Axis => ({ label: QUANTITY_NAMES[quantity], unit });

export const stateLayer = ({ owner, quantity, mjd, value, sigma }: StateSeries): Layer => ({
  label: owner || QUANTITY_NAMES[quantity],
  colour: owner ? stationColour(owner) : COLOURS.first,
  mark: 'line',
  x: mjd.map(timeOfMjd),
  y: value.map((one) => one ?? NaN),
  sigma: sigma.map((one) => one ?? 0),
  longestStep: LONGEST_PAUSE_S,
});
