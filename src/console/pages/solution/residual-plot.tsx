import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Residual, Solution } from '../../api/types.js';
import { breakMarkers } from '../../plot/clock-layer.js';
import { type Axis, TIME_AXIS } from '../../plot/layer.js';
import { Plot } from '../../plot/plot.js';
import { type ResidualChoice, residualLayers } from './residual-layers.js';

interface Props extends ResidualChoice {
  solution: Solution;
  residuals: Residual[];
}

export function ResidualPlot({ solution, residuals, station, partner, byElevation, withLeftOut }: Props): VNode {
  const layers = useMemo(
    () => residualLayers(residuals, { station, partner, byElevation, withLeftOut }),
    [residuals, station, partner, byElevation, withLeftOut],
  );
  const breaks = solution.clockBreaks.filter((one) => !station || one.station === station || one.station === partner);
  const elevation: Axis = { label: station ? `Elevation at ${station}` : 'The lower elevation', unit: '°' };
  return (
    <Plot
      key={`${station} ${partner}`}
      title={station ? `Residuals of ${station}${partner ? ` with ${partner}` : ''}` : 'Post-fit residuals'}
      note={station && `signed with ${station} as the second station`}
      x={byElevation ? elevation : TIME_AXIS}
      y={{ label: 'Residual', unit: 'ps' }}
      layers={layers}
      markers={byElevation ? [] : breakMarkers(breaks, station)}
      tall
    />
  );
}
