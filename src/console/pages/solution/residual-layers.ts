import type { Residual } from '../../api/types.js';
import { groupBy } from '../../collections.js';
import { inWords, timeOf } from '../../format.js';
import { COLOURS, stationColour } from '../../plot/colours.js';
import { type Layer, layerOf } from '../../plot/layer.js';

export interface ResidualChoice {
  station?: string;
  partner?: string;
  /** Against the elevation in place of time: the station's, or else the lower of the two. */
  byElevation?: boolean;
  withLeftOut?: boolean;
}

/** The observation with the station at its second end, so that an error of that station has one sign on all baselines. */
export function seenFrom(station: string | undefined, one: Residual): Residual {
  if (one.station1 !== station) return one;
  return {
    ...one,
    ...{ station1: one.station2, elevation1Deg: one.elevation2Deg, azimuth1Deg: one.azimuth2Deg },
    ...{ station2: one.station1, elevation2Deg: one.elevation1Deg, azimuth2Deg: one.azimuth1Deg },
    residualPs: one.residualPs === null ? null : -one.residualPs,
  };
}

export const observationsOf = (station: string, residuals: Residual[]): Residual[] =>
  residuals.filter((one) => one.station1 === station || one.station2 === station).map((one) => seenFrom(station, one));

const describe = ({ observation, station1, station2, source, used, status }: Residual): string =>
  `${station1} – ${station2}, ${source}, no. ${observation}${used ? '' : ` (${status})`}`;

export function residualLayers(residuals: Residual[], choice: ResidualChoice): Layer[] {
  const { station, partner, byElevation, withLeftOut } = choice;
  const chosen = (station ? observationsOf(station, residuals) : residuals).filter(
    (one) => one.residualPs !== null && (!station || !partner || one.station1 === partner),
  );
  const elevation = (one: Residual): number | null =>
    station ? one.elevation2Deg : Math.min(one.elevation1Deg ?? NaN, one.elevation2Deg ?? NaN);
  const common = {
    x: byElevation ? elevation : (one: Residual) => timeOf(one.epoch),
    y: (one: Residual) => one.residualPs,
    describe,
  };
  const used = chosen.filter((one) => one.used);
  const leftOut = chosen.filter((one) => !one.used && (withLeftOut || one.status === 'outlier'));
  const usedLayers = [...groupBy(used, (one) => (station ? one.station1 : 'Used'))].map(([label, items]) =>
    layerOf(items, {
      ...common,
      label,
      mark: 'points',
      colour: station ? stationColour(label) : COLOURS.first,
      ...(partner && { sigma: (one) => one.sigmaPs }),
    }),
  );
  const leftOutLayers = [...groupBy(leftOut, (one) => one.status)].map(([status, items]) => {
    const colour = status === 'outlier' ? COLOURS.removed : COLOURS.neutral;
    return layerOf(items, { ...common, label: inWords(status), mark: 'crosses', colour, pinned: true });
  });
  return [...usedLayers.sort((a, b) => a.label.localeCompare(b.label)), ...leftOutLayers];
}
