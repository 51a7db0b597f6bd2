import type { VNode } from 'preact';
import { link } from '../../address.js';
import type { Solution } from '../../api/types.js';
import { Card } from '../../components/card.js';
import { EopTable } from '../../components/eop-table.js';
import { Facts } from '../../components/facts.js';
import { Figures } from '../../components/figures.js';
import { Loaded } from '../../components/loaded.js';
import { Warnings } from '../../components/warnings.js';
import { fixed, minute } from '../../format.js';
import { jobLink } from '../jobs/job-facts.js';
import { ResidualPlot } from './residual-plot.js';
import { StationFit } from './station-fit.js';
import { tabLink, type TabProps } from './tab-props.js';

function Origin({ solution }: { solution: Solution }): VNode {
  const { sessionId, jobId, options, provenance, createdAt } = solution;
  const facts = {
    Preset: String(options.preset ?? ''),
    'Reference clock': solution.referenceClock,
    Solved: `${minute(createdAt)} UTC, by Kalvi ${provenance.softwareVersion}`,
    From: (
      <span class="row">
        <a href={link(`/sessions/${sessionId}`)}>Session</a>
        {jobId && <a href={jobLink(jobId)}>Job</a>}
        <a href={link('/apriori', { solution: solution.id })}>A priori products</a>
      </span>
    ),
  };
  return (
    <Card title="How it was made">
      <Facts facts={facts} />
    </Card>
  );
}

export function SummaryTab({ solution, residuals }: TabProps): VNode {
  const { statistics, stations, clockBreaks, decisions, eop } = solution;
  return (
    <>
      <Warnings warnings={solution.warnings} />
      <Figures
        figures={[
          ['WRMS', fixed(statistics.wrmsPs, 1), 'ps'],
          ['χ² per degree of freedom', fixed(statistics.chi2PerDof, 2)],
          ['Observations used', fixed(statistics.observationsUsed), `of ${fixed(statistics.observationsTotal)}`],
          ['Stations', <a href={tabLink(solution, 'positions')}>{stations.length}</a>],
          ['Clock breaks', <a href={tabLink(solution, 'clocks')}>{clockBreaks.length}</a>],
          ['Editing decisions', <a href={tabLink(solution, 'editing')}>{fixed(decisions.length)}</a>],
        ]}
      />
      <Loaded from={residuals}>{(all) => <ResidualPlot solution={solution} residuals={all} />}</Loaded>
      <div class="columns">
        <StationFit solution={solution} />
        <div class="stack">
          <EopTable eop={eop} epoch={eop.epoch} />
          <Origin solution={solution} />
        </div>
      </div>
    </>
  );
}
