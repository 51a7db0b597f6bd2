import type { VNode } from 'preact';
import type { Residual, Solution } from '../../api/types.js';
import { groupBy } from '../../collections.js';
import { Card } from '../../components/card.js';
import { Empty } from '../../components/empty.js';
import { type Figure, Figures } from '../../components/figures.js';
import { Loaded } from '../../components/loaded.js';
import { type Column, Table } from '../../components/table.js';
import { fixed, inWords, second, significant } from '../../format.js';
import { SolveAgain } from '../solve/solve-again.js';
import type { TabProps } from './tab-props.js';

type Decision = Solution['decisions'][number];

/** What changes the solution most comes first. Other kinds follow under their own names. */
const KIND_TITLES = new Map([
  ['reference-clock', 'Reference clock'],
  ['clock-break', 'Clock breaks'],
  ['datum-station', 'Datum'],
  ['cable', 'Cable calibration'],
  ['pressure', 'Pressure'],
  ['baseline-clock', 'Baseline clock offsets'],
  ['outlier', 'Outliers'],
  ['added-noise', 'Added noise'],
  ['clock-noise', 'Process noise of the clocks'],
  ['zwd-noise', 'Process noise of the zenith wet delay'],
  ['gradients-noise', 'Process noise of the gradients'],
]);

const ROWS_OF_A_KIND = 8;

const Test = ({ statistic, statisticName, threshold }: Decision): VNode => (
  <>
    <span class="muted">{statisticName}</span> {significant(statistic)}
    {threshold !== undefined && <span class="muted">, limit {significant(threshold, 2)}</span>}
  </>
);

function Decisions({ kind, decisions }: { kind: string; decisions: Decision[] }): VNode {
  const title = KIND_TITLES.get(kind) ?? inWords(kind);
  const timed = decisions.some(({ epoch }) => epoch);
  const inTime = decisions.toSorted((a, b) => second(a.epoch).localeCompare(second(b.epoch)));
  const columns: Column<Decision>[] = [
    { title: 'Of', value: ({ subject }) => subject },
    ...(timed ? [{ title: 'Epoch (UTC)', value: ({ epoch }: Decision) => second(epoch) }] : []),
    { title: 'Decision', kind: 'prose', cell: ({ message }) => message },
    { title: 'Test', kind: 'number', value: ({ statistic }) => Math.abs(statistic), cell: (one) => <Test {...one} /> },
  ];
  return (
    <Card title={title} note={fixed(decisions.length)}>
      <div class="decisions stack">
        <Table label={title} rows={inTime} columns={columns} rowsAtFirst={ROWS_OF_A_KIND} />
      </div>
    </Card>
  );
}

function fates(residuals: Residual[]): Figure[] {
  return [...groupBy(residuals, ({ status }) => status)]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([status, { length }]) => [
      inWords(status),
      fixed(length),
      `${fixed((100 * length) / residuals.length, 1)} %`,
    ]);
}

export function EditingTab({ solution, residuals }: TabProps): VNode {
  const byKind = groupBy(solution.decisions, ({ kind }) => kind);
  const kinds = [...new Set([...KIND_TITLES.keys(), ...byKind.keys()])].filter((kind) => byKind.has(kind));
  return (
    <>
      <Loaded from={residuals}>{(all) => <Figures figures={fates(all)} />}</Loaded>
      {kinds.length === 0 && <Empty title="The automatic editing made no decision" />}
      {kinds.map((kind) => (
        <Decisions key={kind} kind={kind} decisions={byKind.get(kind)!} />
      ))}
      <Card title="Overrule a decision">
        <details>
          <summary>Change the options that state every decision, and solve again</summary>
          <SolveAgain sessionId={solution.sessionId} options={solution.replayOptions} />
        </details>
      </Card>
    </>
  );
}
