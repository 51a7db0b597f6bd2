import type { VNode } from 'preact';
import { Card } from '../../components/card.js';
import { QuerySelect } from '../../components/fields.js';
import { Page } from '../../components/page.js';
import { useAddress } from '../../state/router.js';
import { STATUS_NAMES } from './job-facts.js';
import { JobTable } from './job-table.js';

export function JobsPage(): VNode {
  const { status } = useAddress().query;
  return (
    <Page title="Jobs">
      <div class="controls">
        <QuerySelect name="status" label="Status" none="Any" choices={STATUS_NAMES} />
      </div>
      <Card>
        <JobTable query={status ? { status } : { topLevel: true }} />
      </Card>
    </Page>
  );
}
