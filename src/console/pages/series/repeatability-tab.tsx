import type { VNode } from 'preact';
import { link } from '../../address.js';
import type { BaselineRepeatability, SideBySide } from '../../api/types.js';
import { Empty } from '../../components/empty.js';
import { QuerySelect } from '../../components/fields.js';
import { type Figure, Figures } from '../../components/figures.js';
import { Loaded } from '../../components/loaded.js';
import { type Baseline, baselineName } from '../../components/station.js';
import { fixed } from '../../format.js';
import { COLOURS } from '../../plot/colours.js';
import { type Layer, layerOf } from '../../plot/layer.js';
import { Plot } from '../../plot/plot.js';
import { useAddress } from '../../state/router.js';
import { type Sides, useSides } from './repeatability-sides.js';
import { BaselineScatter, EopDifferences, StationScatter } from './repeatability-tables.js';
import type { SeriesProps } from './session-points.js';

const CURVE_STEPS = 40;
const FEWEST_SESSIONS = ['3', '5', '10', '20', '50'];

type Style = Pick<Layer, 'label' | 'colour'> & { href(baseline: Baseline): string };

function scatterLayers({ baselines, fit }: BaselineRepeatability, { href, ...style }: Style): Layer[] {
  const points = layerOf(baselines, {
    ...{ ...style, mark: 'points', href },
    x: ({ lengthM }) => lengthM / 1000,
    y: ({ wrmsMm }) => wrmsMm,
    describe: (one) => `${baselineName(one)}, ${one.sessions} sessions`,
  });
  if (!fit) return [points];
  const longestKm = Math.max(...points.x);
  const x = Array.from({ length: CURVE_STEPS + 1 }, (_, step) => (longestKm * step) / CURVE_STEPS);
  return [
    points,
    { ...style, mark: 'dashes', x, y: x.map((km) => fit.constantMm + fit.quadraticMm * (km / 1e4) ** 2) },
  ];
}

const comparisonFigures = (comparison: SideBySide, first: string): Figure[] => [
  [`Better in ${first}`, comparison.baselinesBetterInFirst, `of ${comparison.baselinesCompared} baselines`],
  [`Mean improvement in ${first}`, fixed(comparison.meanImprovementPercent, 1), '%'],
  ['Sessions in both', fixed(comparison.sessions)],
];

function Repeatability({ sides, comparison, names }: Sides & { names: string[] }): VNode {
  const { query } = useAddress();
  const href = ({ station1, station2 }: Baseline): string =>
    link('/series/baseline', { ...query, station: station1, partner: station2 });
  const scatters = sides.map((side) => side.baselineRepeatability);
  if (scatters[0].baselines.length === 0) {
    return <Empty title="No baseline has been solved often enough">Solve more sessions, or ask for fewer.</Empty>;
  }
  const colours = [COLOURS.first, COLOURS.second];
  const fits = scatters.map(({ fit }, i): Figure => [`${names[i]} at 10,000 km`, fixed(fit?.at10000KmMm, 1), 'mm']);
  const others: Figure[] = comparison
    ? comparisonFigures(comparison, names[0])
    : [['Mean WRMS', fixed(scatters[0].meanWrmsMm, 1), 'mm']];
  return (
    <>
      <Figures figures={[...fits, ...others]} />
      <Plot
        title="Baseline length repeatability"
        note="WRMS about a straight line, with a quadratic fit"
        x={{ label: 'Baseline length', unit: 'km', includes: [0] }}
        y={{ label: 'WRMS', unit: 'mm', includes: [0] }}
        layers={scatters.flatMap((scatter, i) => scatterLayers(scatter, { label: names[i], colour: colours[i], href }))}
        tall
      />
      <BaselineScatter sides={sides} names={names} hrefOf={href} />
      <StationScatter sides={sides} names={names} />
      {comparison && <EopDifferences eop={comparison.eop} names={names} />}
    </>
  );
}

export function RepeatabilityTab({ selection, seriesNames }: SeriesProps): VNode {
  const { series, versus, minSessions = '5' } = useAddress().query;
  const second = series && versus !== series ? versus : undefined;
  const sides = useSides({ ...selection, minSessions }, second);
  const names = [series, second].flatMap((id) => (id ? [seriesNames[id] ?? id] : []));
  return (
    <>
      <div class="controls">
        <QuerySelect name="minSessions" label="Fewest sessions" value={minSessions} choices={FEWEST_SESSIONS} />
        {series ? (
          <QuerySelect name="versus" label="Compare with" none="Nothing" choices={seriesNames} />
        ) : (
          <p class="muted">Choose a solution series to set another beside it.</p>
        )}
      </div>
      <Loaded from={sides}>{(all) => <Repeatability {...all} names={series ? names : ['Fit']} />}</Loaded>
    </>
  );
}
