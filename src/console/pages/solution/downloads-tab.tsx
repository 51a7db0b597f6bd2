import type { VNode } from 'preact';
import { withQuery } from '../../address.js';
import { DownloadButton } from '../../components/action-button.js';
import { Card } from '../../components/card.js';
import { JsonView } from '../../components/json-view.js';
import type { TabProps } from './tab-props.js';

export function DownloadsTab({ solution }: TabProps): VNode {
  const path = `/v1/solutions/${solution.id}`;
  const ofSeries = (name: string): string => withQuery(`/v1/series/${name}`, { solutionId: solution.id });
  const files = [
    ['SINEX', `${path}/sinex`, 'Estimates and datum-free normal equations'],
    ['solution.json', path, 'Estimates, decisions, warnings and options'],
    ['observations.csv', `${path}/observations.csv`, 'Every observation with its residual'],
    ['residuals.csv', `${path}/residuals.csv`, 'The same with status, elevations and azimuths'],
    ['series.csv', `${path}/series.csv`, 'Clocks and troposphere at every scan'],
    ['IVS EOP', ofSeries('eop/ivs-eop'), 'Earth orientation in the exchange format of the IVS'],
    ['SINEX_TRO', ofSeries('troposphere/sinex-tro'), 'Zenith delays and gradients'],
  ];
  return (
    <>
      <Card title="Files">
        <ul class="downloads">
          {files.map(([name, from, content]) => (
            <li key={name} class="row">
              <DownloadButton path={from} fileName={`${solution.session.name}.${name}`}>
                {name}
              </DownloadButton>
              <span class="muted">{content}</span>
            </li>
          ))}
        </ul>
      </Card>
      <Card title="Options">
        <JsonView title="The complete options of this solution" value={solution.options} />
      </Card>
    </>
  );
}
