import type { VNode } from 'preact';
import { withQuery } from '../../address.js';
import type { EopPoint } from '../../api/types.js';
import { DownloadButton } from '../../components/action-button.js';
import { counted, timeOf } from '../../format.js';
import { COLOURS } from '../../plot/colours.js';
import { TIME_AXIS } from '../../plot/layer.js';
import { Plot } from '../../plot/plot.js';
import { PlotGroup } from '../../plot/plot-group.js';
import { EOP_QUANTITIES } from '../../quantities.js';
import { type SeriesProps, sessionLayer, SessionPoints } from './session-points.js';

function EopPlots({ points }: { points: EopPoint[] }): VNode {
  const time = { ...TIME_AXIS, includes: points.map(({ epoch }) => timeOf(epoch)) };
  return (
    <PlotGroup columns>
      {EOP_QUANTITIES.map(({ label, unit, value, sigma }) => {
        // An Intensive holds all but UT1 at the a priori, which is no result.
        const estimated = points.filter((point) => point[sigma] > 0);
        const layer = sessionLayer(
          estimated,
          COLOURS.first,
          (point) => point[value],
          (point) => point[sigma],
        );
        const note = counted(estimated.length, 'session');
        return (
          estimated.length > 0 && (
            <Plot key={label} title={label} note={note} x={time} y={{ label, unit }} layers={[layer]} />
          )
        );
      })}
    </PlotGroup>
  );
}

export const EopTab = ({ selection }: SeriesProps): VNode => (
  <>
    <SessionPoints<EopPoint> path="/v1/series/eop" query={selection}>
      {(points) => <EopPlots points={points} />}
    </SessionPoints>
    <div class="row">
      <DownloadButton path={withQuery('/v1/series/eop.csv', selection)}>CSV</DownloadButton>
      <DownloadButton path={withQuery('/v1/series/eop/ivs-eop', selection)}>IVS EOP</DownloadButton>
    </div>
  </>
);
