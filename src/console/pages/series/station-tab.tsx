import type { VNode } from 'preact';
import { withQuery } from '../../address.js';
import type { PositionPoint } from '../../api/types.js';
import { DownloadButton } from '../../components/action-button.js';
import { QueryCheckbox, QuerySelect } from '../../components/fields.js';
import { stationColour } from '../../plot/colours.js';
import { PlotGroup } from '../../plot/plot-group.js';
import { LOCAL_COMPONENTS } from '../../quantities.js';
import { useAddress } from '../../state/router.js';
import { type SeriesProps, sessionLayer, SessionPoints } from './session-points.js';
import { StationFields, useEnds } from './station-fields.js';
import { TrendPlot } from './trend-plot.js';

const PositionPlots = ({ station, points }: { station: string; points: PositionPoint[] }): VNode => (
  <PlotGroup>
    {LOCAL_COMPONENTS.map(({ label, value, sigma }) => {
      const layer = sessionLayer(
        points,
        stationColour(station),
        (point) => point[value],
        (point) => point[sigma],
      );
      return <TrendPlot key={label} title={`${station}, ${label.toLowerCase()}`} label={label} layer={layer} />;
    })}
  </PlotGroup>
);

export function StationTab({ selection, networks }: SeriesProps): VNode {
  const { station } = useEnds(networks);
  const query = { ...selection, station: station.value, relativeTo: useAddress().query.relativeTo };
  return (
    <>
      <div class="controls">
        <StationFields station={station} />
        <QuerySelect
          name="relativeTo"
          label="Offsets from"
          none="The first position"
          choices={{ apriori: 'The a priori' }}
        />
        <QueryCheckbox name="detrend" label="Take the line out" />
        <DownloadButton path={withQuery('/v1/series/positions.csv', query)}>CSV</DownloadButton>
      </div>
      <SessionPoints<PositionPoint> path="/v1/series/positions" query={query}>
        {(points) => <PositionPlots station={station.value} points={points} />}
      </SessionPoints>
    </>
  );
}
