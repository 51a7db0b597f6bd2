import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { QueryCheckbox, QuerySelect, Select } from '../../components/fields.js';
import { Loaded } from '../../components/loaded.js';
import { setQuery, useAddress } from '../../state/router.js';
import { BaselineFit } from './baseline-fit.js';
import { ResidualPlot } from './residual-plot.js';
import { StationFit } from './station-fit.js';
import type { TabProps } from './tab-props.js';

export function ResidualsTab({ solution, residuals }: TabProps): VNode {
  const { station, partner, against, leftOut } = useAddress().query;
  const names = solution.stations.map(({ name }) => name).sort();
  const choice = { station, partner, byElevation: against === 'elevation', withLeftOut: leftOut === 'true' };
  // A choice in the tables below changes the plot above.
  useEffect(() => void scrollTo(0, 0), [station, partner]);
  return (
    <>
      <div class="controls">
        <Select
          label="Station"
          none="All"
          choices={names}
          value={station}
          onChange={(name) => setQuery({ station: name, partner: undefined })}
        />
        {station && (
          <QuerySelect
            name="partner"
            label="Baseline to"
            none="All"
            choices={names.filter((name) => name !== station)}
          />
        )}
        <QuerySelect name="against" label="Against" none="Time" choices={{ elevation: 'Elevation' }} />
        <QueryCheckbox name="leftOut" label="Also flagged and excluded observations" />
      </div>
      <Loaded from={residuals}>{(all) => <ResidualPlot solution={solution} residuals={all} {...choice} />}</Loaded>
      <div class="side-by-side">
        <BaselineFit solution={solution} />
        <StationFit solution={solution} />
      </div>
    </>
  );
}
