import type { VNode } from 'preact';
import { useGet } from '../../api/hooks.js';
import type { Allan } from '../../api/types.js';
import { QuerySelect } from '../../components/fields.js';
import { Figures } from '../../components/figures.js';
import { Loaded } from '../../components/loaded.js';
import { counted, fixed, inWords, significant } from '../../format.js';
import { COLOURS, stationColour } from '../../plot/colours.js';
import { layerOf } from '../../plot/layer.js';
import { Plot } from '../../plot/plot.js';
import { QUANTITY_NAMES } from '../../quantities.js';
import { useAddress } from '../../state/router.js';
import type { SeriesProps } from './session-points.js';
import { StationFields, useEnds } from './station-fields.js';

const { zwd, gradientNorth, gradientEast, clock, up, east, north, xPole, yPole, dX, dY } = QUANTITY_NAMES;
const OF_STATION = { zwd, gradientNorth, gradientEast, clock, up, east, north };
const OF_EARTH = { xPole, yPole, ut1MinusTai: 'UT1 − TAI', lod: 'Length of day', dX, dY };
const CHOICES: Record<string, string> = { ...OF_STATION, baselineLength: 'Baseline length', ...OF_EARTH };

function AllanPlot({ allan, title, colour }: { allan: Allan; title: string; colour: string }): VNode {
  const { points, powerLaw, noise, unit } = allan;
  const x = ({ tauDays }: Allan['points'][number]): number => tauDays;
  const layers = [
    layerOf(points, {
      ...{ label: 'Power law', mark: 'dashes', colour: COLOURS.neutral, x },
      y: ({ tauDays }) => powerLaw.deviationAtOneDay * tauDays ** powerLaw.exponent,
    }),
    layerOf(points, {
      ...{ label: 'Allan deviation', mark: 'points', colour, x },
      y: ({ deviationPerDay }) => deviationPerDay,
      describe: ({ triples }) => `From ${counted(triples, 'second difference')}`,
    }),
  ];
  return (
    <>
      <Figures
        figures={[
          ['Slope', fixed(powerLaw.exponent, 2)],
          ['Nearest process', inWords(powerLaw.nearestProcess)],
          ['Implied noise', significant(noise.value), noise.unit],
        ]}
      />
      <Plot
        title={title}
        note="white noise has slope −1, a random walk −0.5, an integrated one 0.5"
        x={{ label: 'Averaging time τ', unit: 'days', scale: 'log' }}
        y={{ label: 'Allan deviation', unit: `${unit}/day`, scale: 'log' }}
        layers={layers}
        tall
      />
    </>
  );
}

export function AllanTab({ selection, networks }: SeriesProps): VNode {
  const { quantity = 'zwd' } = useAddress().query;
  const { station, partner } = useEnds(networks);
  const ofBaseline = quantity === 'baselineLength';
  const ofStation = quantity in OF_STATION;
  const owners = ofBaseline
    ? { station1: station.value, station2: partner.value }
    : ofStation
      ? { station: station.value }
      : {};
  const allan = useGet<Allan>('/v1/statistics/allan-deviation', { ...selection, quantity, ...owners });
  const title = [CHOICES[quantity] ?? quantity, ...Object.values(owners)].join(', ');
  const colour = ofStation ? stationColour(station.value) : COLOURS.first;
  return (
    <>
      <div class="controls">
        <QuerySelect name="quantity" label="Quantity" value={quantity} choices={CHOICES} />
        {(ofStation || ofBaseline) && <StationFields station={station} partner={ofBaseline ? partner : undefined} />}
      </div>
      <Loaded from={allan}>{(data) => <AllanPlot allan={data} title={title} colour={colour} />}</Loaded>
    </>
  );
}
