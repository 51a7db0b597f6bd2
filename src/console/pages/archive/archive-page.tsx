import type { ComponentChildren, VNode } from 'preact';
import { link, type Query } from '../../address.js';
import { useSeriesNames } from '../../api/solution-series.js';
import { Card } from '../../components/card.js';
import { DateRange, QueryInput, QuerySelect } from '../../components/fields.js';
import { Page } from '../../components/page.js';
import { Tabs } from '../../components/tabs.js';
import { SESSION_TYPE_NAMES } from '../../format.js';
import { useAddress } from '../../state/router.js';
import { SessionTable } from './session-table.js';
import { SolutionTable } from './solution-table.js';

const LISTS = { '/solutions': 'Solutions', '/sessions': 'Sessions' };

/** The filters that both lists take under the same names. */
function useFilter(): Query {
  const { search, station, from, to, order } = useAddress().query;
  return { search: search?.trim(), station: station?.trim().toUpperCase(), from, to, order };
}

function Archive({ filters, children }: { filters?: ComponentChildren; children: ComponentChildren }): VNode {
  const { path, query } = useAddress();
  const tabs = Object.entries(LISTS).map(([to, title]) => ({ title, href: link(to, query), current: to === path }));
  return (
    <Page title="Archive">
      <Tabs label="Archive" tabs={tabs} />
      <div class="controls" role="search">
        <QueryInput name="search" label="Name or code" placeholder="19JAN, R1875" />
        <QueryInput name="station" label="Station" placeholder="WETTZELL" />
        <DateRange />
        <QuerySelect name="type" label="Type" none="Any" choices={SESSION_TYPE_NAMES} />
        {filters}
        <QuerySelect name="order" label="Order" none="Last added" choices={{ start: 'By start' }} />
      </div>
      <Card>{children}</Card>
    </Page>
  );
}

export function SolutionsPage(): VNode {
  const { type, series } = useAddress().query;
  const seriesFilter = <QuerySelect name="series" label="Solution series" none="Any" choices={useSeriesNames()} />;
  return (
    <Archive filters={seriesFilter}>
      <SolutionTable query={{ ...useFilter(), sessionType: type, solutionSeries: series }} />
    </Archive>
  );
}

export const SessionsPage = (): VNode => (
  <Archive>
    <SessionTable query={{ ...useFilter(), type: useAddress().query.type }} />
  </Archive>
);
