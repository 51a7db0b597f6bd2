import type { VNode } from 'preact';
import type { LiveEstimate } from '../../api/types.js';
import { groupBy } from '../../collections.js';
import { baselineName } from '../../components/station.js';
import { timeOf } from '../../format.js';
import { breakMarkers, type ClockBreak, flattenClock, jumpsOf } from '../../plot/clock-layer.js';
import { COLOURS, stationColour } from '../../plot/colours.js';
import { type Layer, layerOf, TIME_AXIS } from '../../plot/layer.js';
import { Plot, type PlotProps } from '../../plot/plot.js';
import { PlotGroup } from '../../plot/plot-group.js';
import { EOP_QUANTITIES, QUANTITY_NAMES } from '../../quantities.js';
import { LONGEST_PAUSE_S } from '../solution/states.js';

type Station = LiveEstimate['stations'][number];
type NumberField = { [Name in keyof Station]-?: Station[Name] extends number ? Name : never }[keyof Station];

/** Each station's states, at the scans in which it took part. */
function statesByStation(estimates: LiveEstimate[]): Map<string, Station[]> {
  const states = estimates.flatMap(({ epoch, stations }) => stations.filter(({ lastEpoch }) => lastEpoch === epoch));
  return groupBy(
    states.sort((a, b) => a.name.localeCompare(b.name)),
    ({ name }) => name,
  );
}

const stationLayers = (states: Map<string, Station[]>, value: NumberField, sigma: NumberField): Layer[] =>
  [...states].map(([label, items]) =>
    layerOf(items, {
      ...{ label, mark: 'line', colour: stationColour(label), longestStep: LONGEST_PAUSE_S },
      x: ({ lastEpoch }) => timeOf(lastEpoch),
      y: (state) => state[value],
      sigma: (state) => state[sigma],
    }),
  );

function residualLayers(estimates: LiveEstimate[]): Layer[] {
  const all = estimates.flatMap(({ epoch, observations }) =>
    observations.map((one) => ({ ...one, time: timeOf(epoch) })),
  );
  const layer = (status: string, style: Pick<Layer, 'label' | 'mark' | 'colour' | 'pinned'>): Layer =>
    layerOf(
      all.filter((one) => one.status === status),
      { ...style, x: ({ time }) => time, y: ({ residualPs }) => residualPs, describe: baselineName },
    );
  return [
    layer('used', { label: 'Used', mark: 'points', colour: COLOURS.first }),
    layer('outlier', { label: 'Outlier', mark: 'crosses', colour: COLOURS.removed, pinned: true }),
  ];
}

function eopPlots(estimates: LiveEstimate[]): Omit<PlotProps, 'x'>[] {
  const estimated = EOP_QUANTITIES.slice(0, 3).filter(({ sigma }) => estimates.at(-1)!.eop[sigma] > 0);
  return estimated.map(({ label, unit, value, sigma }) => {
    const layer = layerOf(estimates, {
      ...{ label, mark: 'line', colour: COLOURS.first },
      x: ({ epoch }) => timeOf(epoch),
      y: ({ eop }) => eop[value],
      sigma: ({ eop }) => eop[sigma],
    });
    return { title: label, y: { label, unit }, layers: [layer] };
  });
}

export function StreamPlots({ estimates, breaks }: { estimates: LiveEstimate[]; breaks: ClockBreak[] }): VNode {
  const { referenceClock } = estimates.at(-1)!;
  const states = statesByStation(estimates);
  const clocks = stationLayers(states, 'clockPs', 'sigmaClockPs')
    .filter(({ label }) => label !== referenceClock)
    .map((clock) => flattenClock(clock, jumpsOf(clock.label, referenceClock, breaks), true))
    // The clocks lie on top of each other, where their bands would hide them.
    .map((clock) => ({ ...clock, sigma: undefined }));
  const markers = breakMarkers(breaks);
  const plots: Omit<PlotProps, 'x'>[] = [
    { title: 'Residuals', y: { label: 'Residual', unit: 'ps' }, layers: residualLayers(estimates), markers },
    ...eopPlots(estimates),
    {
      title: QUANTITY_NAMES.zwd,
      y: { label: QUANTITY_NAMES.zwd, unit: 'mm' },
      layers: stationLayers(states, 'zwdMm', 'sigmaZwdMm'),
    },
    {
      title: 'Clocks',
      note: `minus ${referenceClock}, offset and rate`,
      y: { label: 'Clock', unit: 'ps' },
      layers: clocks,
      markers,
    },
  ];
  return (
    <PlotGroup columns>
      {plots.map((plot) => (
        <Plot key={plot.y.label} x={TIME_AXIS} {...plot} />
      ))}
    </PlotGroup>
  );
}
