import type { VNode } from 'preact';
import { link } from '../../address.js';
import type { Solution } from '../../api/types.js';
import { Card } from '../../components/card.js';
import { Loaded } from '../../components/loaded.js';
import { Bar } from '../../components/meter.js';
import { baselineColumn, stationColumn } from '../../components/station.js';
import { type Column, numberColumn, Table } from '../../components/table.js';
import { minute, withError } from '../../format.js';
import { stationColour } from '../../plot/colours.js';
import { LOCAL_COMPONENTS } from '../../quantities.js';
import { StatePlots } from './state-plots.js';
import { useStates } from './states.js';
import type { TabProps } from './tab-props.js';

type Station = Solution['stations'][number];
type Baseline = Solution['baselines'][number];
type Source = Solution['sources'][number];

/** The bars reach this far to either side of the a priori, so that one station far off does not flatten the others. */
const BAR_REACH_MM = 30;
const THINNEST_BAR = 0.012;

function OffsetBar({ name, valueMm, sigmaMm }: { name: string; valueMm: number; sigmaMm: number }): VNode {
  const share = (mm: number): number => Math.min(1 - THINNEST_BAR, Math.max(THINNEST_BAR, 0.5 + mm / BAR_REACH_MM / 2));
  const [from, to] = [share(valueMm - sigmaMm) - THINNEST_BAR, share(valueMm + sigmaMm) + THINNEST_BAR];
  return (
    <span class="meter centred" aria-hidden="true">
      <Bar from={from} to={to} colour={stationColour(name)} />
    </span>
  );
}

const offsetColumns = LOCAL_COMPONENTS.map(({ label, value, sigma }): Column<Station> => ({
  title: `${label} (mm)`,
  kind: 'number',
  value: (station) => station[value],
  cell: (station) => (
    <>
      {withError(station[value], station[sigma], 1)}
      <OffsetBar name={station.name} valueMm={station[value]} sigmaMm={station[sigma]} />
    </>
  ),
}));

const ROLE: Column<{ estimated: boolean; inDatum: boolean }> = {
  title: 'Role',
  minor: true,
  value: ({ estimated, inDatum }) => (!estimated ? 'Held fixed' : inDatum ? 'Datum' : 'Free'),
};

const COORDINATES = [
  numberColumn<Station>(
    'X (m)',
    ({ xM }) => xM,
    4,
    ({ sigmaXM }) => sigmaXM,
  ),
  numberColumn<Station>(
    'Y (m)',
    ({ yM }) => yM,
    4,
    ({ sigmaYM }) => sigmaYM,
  ),
  numberColumn<Station>(
    'Z (m)',
    ({ zM }) => zM,
    4,
    ({ sigmaZM }) => sigmaZM,
  ),
];

const LENGTHS = [
  numberColumn<Baseline>(
    'Length (m)',
    ({ lengthM }) => lengthM,
    4,
    ({ sigmaLengthM }) => sigmaLengthM,
  ),
  numberColumn<Baseline>('Observations used', ({ observationsUsed }) => observationsUsed),
];

const SOURCE_COLUMNS: Column<Source>[] = [
  { title: 'Source', value: ({ name }) => name },
  ROLE,
  numberColumn('α (°)', ({ raDeg }) => raDeg, 8),
  numberColumn('δ (°)', ({ decDeg }) => decDeg, 8),
  numberColumn('σ α cos δ (mas)', ({ sigmaRaCosDecMas }) => sigmaRaCosDecMas, 3),
  numberColumn('σ δ (mas)', ({ sigmaDecMas }) => sigmaDecMas, 3),
  numberColumn('Observations used', ({ observationsUsed }) => observationsUsed),
];

export function PositionsTab({ solution }: TabProps): VNode {
  const { stations, baselines, session } = solution;
  const simulated = session.simulated || undefined;
  const sources = solution.sources.filter(({ estimated }) => estimated);
  const varying = useStates(solution, ['up', 'east', 'north', 'xPole', 'yPole', 'ut1MinusUtc', 'dX', 'dY']);
  const name = stationColumn<Station>(
    (one) => one.name,
    (one) => link('/series/station', { station: one.name, simulated }),
  );
  const ends = baselineColumn<Baseline>((one) =>
    link('/series/baseline', { station: one.station1, partner: one.station2, simulated }),
  );
  return (
    <>
      <Card title="Estimate minus a priori" note={`bars: one formal error, on a scale of ±${BAR_REACH_MM} mm`}>
        <Table label="Offsets" rows={stations} columns={[name, ROLE, ...offsetColumns]} />
      </Card>
      <Loaded from={varying}>{(series) => series.length > 0 && <StatePlots series={series} span={session} />}</Loaded>
      <Card title="Coordinates" note={`at ${minute(stations[0]?.epoch)} UTC`}>
        <Table label="Coordinates" rows={stations} columns={[name, ...COORDINATES]} />
      </Card>
      <Card title="Baselines">
        <Table label="Baselines" rows={baselines} columns={[ends, ...LENGTHS]} rowsAtFirst={15} />
      </Card>
      {sources.length > 0 && (
        <Card title="Estimated sources">
          <Table label="Estimated sources" rows={sources} columns={SOURCE_COLUMNS} rowsAtFirst={15} />
        </Card>
      )}
    </>
  );
}
