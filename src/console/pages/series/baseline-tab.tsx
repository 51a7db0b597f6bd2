import type { VNode } from 'preact';
import { withQuery } from '../../address.js';
import type { BaselinePoint } from '../../api/types.js';
import { DownloadButton } from '../../components/action-button.js';
import { QueryCheckbox } from '../../components/fields.js';
import { baselineName } from '../../components/station.js';
import { fixed } from '../../format.js';
import { COLOURS } from '../../plot/colours.js';
import { type SeriesProps, sessionLayer, SessionPoints } from './session-points.js';
import { StationFields, useEnds } from './station-fields.js';
import { TrendPlot } from './trend-plot.js';

function LengthPlot({ title, points }: { title: string; points: BaselinePoint[] }): VNode {
  const baseM = Math.round(10 * points[0].lengthM) / 10;
  const layer = sessionLayer(
    points,
    COLOURS.first,
    ({ lengthM }) => 1000 * (lengthM - baseM),
    ({ sigmaLengthM }) => 1000 * sigmaLengthM,
  );
  return <TrendPlot title={title} label={`Length − ${fixed(baseM, 1)} m`} layer={layer} tall />;
}

export function BaselineTab({ selection, networks }: SeriesProps): VNode {
  const ends = useEnds(networks);
  const query = { ...selection, station1: ends.station.value, station2: ends.partner.value };
  return (
    <>
      <div class="controls">
        <StationFields {...ends} />
        <QueryCheckbox name="detrend" label="Take the line out" />
        <DownloadButton path={withQuery('/v1/series/baselines.csv', query)}>CSV</DownloadButton>
      </div>
      <SessionPoints<BaselinePoint> path="/v1/series/baselines" query={query}>
        {(points) => <LengthPlot title={baselineName(query)} points={points} />}
      </SessionPoints>
    </>
  );
}
