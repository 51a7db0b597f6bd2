import type { VNode } from 'preact';
import { link } from '../../address.js';
import { useAll, useGet } from '../../api/hooks.js';
import type { Residual, Solution } from '../../api/types.js';
import { DownloadButton } from '../../components/action-button.js';
import { Marks } from '../../components/badges.js';
import { Loaded } from '../../components/loaded.js';
import { Page } from '../../components/page.js';
import { PublishButton } from '../../components/publish-button.js';
import { Tabs } from '../../components/tabs.js';
import { describeSession } from '../../format.js';
import { methodOf } from '../archive/solution-table.js';
import { ClocksTab } from './clocks-tab.js';
import { DownloadsTab } from './downloads-tab.js';
import { EditingTab } from './editing-tab.js';
import { PositionsTab } from './positions-tab.js';
import { ResidualsTab } from './residuals-tab.js';
import { SkyTab } from './sky-tab.js';
import { SummaryTab } from './summary-tab.js';
import type { TabProps } from './tab-props.js';
import { TroposphereTab } from './troposphere-tab.js';

const TABS = [
  { name: 'summary', title: 'Summary', View: SummaryTab },
  { name: 'editing', title: 'Editing', View: EditingTab },
  { name: 'residuals', title: 'Residuals', View: ResidualsTab },
  { name: 'troposphere', title: 'Troposphere', View: TroposphereTab },
  { name: 'clocks', title: 'Clocks', View: ClocksTab },
  { name: 'positions', title: 'Positions', View: PositionsTab },
  { name: 'sky', title: 'Sky', View: SkyTab },
  { name: 'downloads', title: 'Downloads', View: DownloadsTab },
];

const RESIDUALS_PER_PAGE = 50_000;

function SolutionView({ solution, tab, onChange }: { solution: Solution; tab?: string; onChange(): void }): VNode {
  const { id, session, published } = solution;
  const path = `/v1/solutions/${id}`;
  // Several tabs show the residuals, which are the largest part of a solution, so they are read once.
  const props: TabProps = { solution, residuals: useAll<Residual>(`${path}/residuals`, { limit: RESIDUALS_PER_PAGE }) };
  const shown = TABS.find(({ name }) => name === tab) ?? TABS[0];
  const tabs = TABS.map(({ name, title }) => ({
    title,
    href: link(`/solutions/${id}/${name}`),
    current: name === shown.name,
  }));
  const actions = (
    <>
      <DownloadButton path={`${path}/sinex`}>SINEX</DownloadButton>
      <PublishButton path={path} resource={solution} onChange={onChange} />
    </>
  );
  return (
    <Page
      title={session.name}
      badges={<Marks simulated={session.simulated} published={published} />}
      lead={`${describeSession(session)} · ${methodOf(solution)}`}
      actions={actions}
    >
      <Tabs label="Parts of the solution" tabs={tabs} />
      <shown.View {...props} />
    </Page>
  );
}

export function SolutionPage({ id, tab }: { id: string; tab?: string }): VNode {
  const remote = useGet<Solution>(`/v1/solutions/${id}`);
  return (
    <Loaded from={remote}>
      {(solution) => <SolutionView solution={solution} tab={tab} onChange={remote.reload} />}
    </Loaded>
  );
}
