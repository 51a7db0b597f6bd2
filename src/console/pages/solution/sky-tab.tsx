import type { VNode } from 'preact';
import type { Residual } from '../../api/types.js';
import { groupBy } from '../../collections.js';
import { Loaded } from '../../components/loaded.js';
import { Station } from '../../components/station.js';
import { counted } from '../../format.js';
import { stationColour } from '../../plot/colours.js';
import { type Pointing, SkyPlot } from '../../plot/sky-plot.js';
import { observationsOf } from './residual-layers.js';
import type { TabProps } from './tab-props.js';

function pointingsOf(station: string, residuals: Residual[]): Pointing[] {
  const aimed = observationsOf(station, residuals).filter(
    (one) => one.azimuth2Deg !== null && one.elevation2Deg !== null,
  );
  return [...groupBy(aimed, ({ epoch, source }) => epoch + source).values()].map((scan) => ({
    azimuthDeg: scan[0].azimuth2Deg!,
    elevationDeg: scan[0].elevation2Deg!,
    used: scan.some(({ used }) => used),
  }));
}

function StationSky({ name, residuals }: { name: string; residuals: Residual[] }): VNode {
  const pointings = pointingsOf(name, residuals);
  const scans = counted(pointings.length, 'scan');
  return (
    <figure class="card">
      <figcaption>
        <h3>
          <Station name={name} />
        </h3>
        <span class="muted">{scans}</span>
      </figcaption>
      <SkyPlot label={`The sky at ${name}, ${scans}`} pointings={pointings} colour={stationColour(name)} />
    </figure>
  );
}

export function SkyTab({ solution, residuals }: TabProps): VNode {
  const names = solution.stations.map(({ name }) => name).sort();
  return (
    <>
      <p class="muted">Each scan by azimuth and elevation. A cross is a scan of which no observation was used.</p>
      <Loaded from={residuals}>
        {(all) => (
          <div class="tiles">
            {names.map((name) => (
              <StationSky key={name} name={name} residuals={all} />
            ))}
          </div>
        )}
      </Loaded>
    </>
  );
}
