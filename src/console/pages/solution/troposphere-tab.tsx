import type { VNode } from 'preact';
import { Empty } from '../../components/empty.js';
import { QuerySelect } from '../../components/fields.js';
import { Loaded } from '../../components/loaded.js';
import { QUANTITY_NAMES } from '../../quantities.js';
import { useAddress } from '../../state/router.js';
import { StatePlots } from './state-plots.js';
import { useStates } from './states.js';
import type { TabProps } from './tab-props.js';

const { zwd, zhd, gradientNorth, gradientEast } = QUANTITY_NAMES;

export function TroposphereTab({ solution }: TabProps): VNode {
  const quantity = useAddress().query.quantity ?? 'zwd';
  const states = useStates(solution, [quantity]);
  return (
    <>
      <div class="controls">
        <QuerySelect
          name="quantity"
          label="Quantity"
          value={quantity}
          choices={{ zwd, gradientNorth, gradientEast, zhd }}
        />
        <p class="muted">Bands are one formal error. Drag in a plot to zoom them all.</p>
      </div>
      <Loaded from={states}>
        {(series) =>
          series.length > 0 ? (
            <StatePlots series={series} span={solution.session} />
          ) : (
            <Empty title="This solution does not estimate it" />
          )
        }
      </Loaded>
    </>
  );
}
