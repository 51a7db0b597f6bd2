import type { VNode } from 'preact';
import type { Solution } from '../../api/types.js';
import { Card } from '../../components/card.js';
import { baselineName, Station } from '../../components/station.js';
import { counted, fixed } from '../../format.js';
import { tabLink } from './tab-props.js';

/** A baseline this many times worse than the session has the deepest shade. */
const DEEPEST_RATIO = 2.5;

function Cell({ solution, ends }: { solution: Solution; ends: string[] }): VNode {
  const baseline = solution.baselines.find(
    ({ station1, station2 }) => ends.includes(station1) && ends.includes(station2),
  );
  if (baseline?.wrmsPs === undefined) return <td />;
  const depth = Math.min(1, baseline.wrmsPs / solution.statistics.wrmsPs / DEEPEST_RATIO) ** 2;
  return (
    <td style={{ background: `rgb(232 128 26 / ${0.04 + 0.7 * depth})` }}>
      <a
        href={tabLink(solution, 'residuals', { station: ends[0], partner: ends[1] })}
        title={`${baselineName(baseline)}, ${counted(baseline.observationsUsed, 'observation')}`}
      >
        {fixed(baseline.wrmsPs)}
      </a>
    </td>
  );
}

export function BaselineFit({ solution }: { solution: Solution }): VNode {
  const names = solution.stations.map(({ name }) => name).sort();
  return (
    <Card title="Residuals by baseline" note="WRMS (ps)">
      <div class="scroll">
        <table class="matrix" aria-label="Residuals by baseline">
          <tbody>
            {names.slice(1).map((name, row) => (
              <tr key={name}>
                <th scope="row">
                  <Station name={name} />
                </th>
                {names.slice(0, row + 1).map((partner) => (
                  <Cell key={partner} solution={solution} ends={[name, partner]} />
                ))}
              </tr>
            ))}
            <tr>
              <td />
              {names.slice(0, -1).map((name) => (
                <th key={name} scope="col">
                  <span>{name}</span>
                </th>
              ))}
            </tr>
          </tbody>
        </table>
      </div>
    </Card>
  );
}
