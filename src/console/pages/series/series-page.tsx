import type { VNode } from 'preact';
import { link } from '../../address.js';
import { Badge } from '../../components/badges.js';
import { Empty } from '../../components/empty.js';
import { DateRange, QueryCheckbox, QuerySelect } from '../../components/fields.js';
import { Loaded } from '../../components/loaded.js';
import { Page } from '../../components/page.js';
import { Tabs } from '../../components/tabs.js';
import { useSeriesNames } from '../../api/solution-series.js';
import { SESSION_TYPE_NAMES } from '../../format.js';
import { useAddress } from '../../state/router.js';
import { AllanTab } from './allan-tab.js';
import { BaselineTab } from './baseline-tab.js';
import { EopTab } from './eop-tab.js';
import { useNetworks } from './networks.js';
import { RepeatabilityTab } from './repeatability-tab.js';
import { StationTab } from './station-tab.js';

const TABS = [
  { name: 'eop', title: 'Earth orientation', View: EopTab },
  { name: 'baseline', title: 'Baseline', View: BaselineTab },
  { name: 'station', title: 'Station', View: StationTab },
  { name: 'repeatability', title: 'Repeatability', View: RepeatabilityTab },
  { name: 'allan', title: 'Allan deviation', View: AllanTab },
];

export function SeriesPage({ tab }: { tab?: string }): VNode {
  const { query } = useAddress();
  const simulated = query.simulated === 'true';
  const selection = {
    solutionSeries: query.series,
    sessionType: query.type,
    from: query.from,
    to: query.to,
    simulated,
  };
  const networks = useNetworks(simulated);
  const seriesNames = useSeriesNames();
  const shown = TABS.find(({ name }) => name === tab) ?? TABS[0];
  const tabs = TABS.map(({ name, title }) => ({
    title,
    href: link(`/series/${name}`, query),
    current: name === shown.name,
  }));
  const empty = (
    <Empty title={`No solutions of ${simulated ? 'simulated' : 'real'} sessions`} perhapsPrivate>
      Series grow as you <a href={link('/')}>solve sessions</a>. Real and simulated ones are never mixed.
    </Empty>
  );
  return (
    <Page title="Series" badges={simulated && <Badge tone="simulated">Simulated</Badge>}>
      <Tabs label="Series" tabs={tabs} />
      <div class="controls">
        <QuerySelect name="series" label="Solution series" none="Any" choices={seriesNames} />
        <QuerySelect name="type" label="Sessions" none="All types" choices={SESSION_TYPE_NAMES} />
        <DateRange />
        <QueryCheckbox name="simulated" label="Simulated sessions" />
      </div>
      <Loaded from={networks}>
        {(all) =>
          all.length > 0 ? <shown.View selection={selection} networks={all} seriesNames={seriesNames} /> : empty
        }
      </Loaded>
    </Page>
  );
}
