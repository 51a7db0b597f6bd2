import type { EopValues } from '../data/linearisation.js';
import type { SeriesQuantity, StateSeries } from '../data/solution.js';
import { type Edits, endsByStation, oneEndPerEpoch } from '../estimation/edits.js';
import type { SmoothedFit } from '../estimation/fit.js';
import { editedZhdM, removedClockM } from '../estimation/misfit.js';
import type { EstimationOptions } from '../estimation/options/estimation-options.js';
import type { EopName, ParameterLayout } from '../estimation/parameter-layout.js';
import type { SessionData } from '../estimation/session-data.js';
import type { ExtraRow, Signal } from '../estimation/signal.js';
import { PS_PER_M, SECONDS_PER_DAY } from '../numerics/units.js';
import { addSeconds, toMjd } from '../time/epoch.js';

const MM_PER_M = 1000;

const EOP_SERIES: [EopName, SeriesQuantity, keyof EopValues][] = [
  ['xPole', 'xPole', 'xPoleMas'],
  ['yPole', 'yPole', 'yPoleMas'],
  ['ut1', 'ut1MinusUtc', 'ut1MinusUtcMs'],
  ['dX', 'dX', 'dXMas'],
  ['dY', 'dY', 'dYMas'],
];

/** A series as a sum of signals on top of an a priori, both in the system's unit. */
export interface SeriesPlan {
  quantity: SeriesQuantity;
  owner: string;
  timesDays: number[];
  terms: [Signal, number][];
  apriori(timeDays: number, index: number): number;
  /** The series' unit per unit of the system. */
  factor: number;
}

const none = (): number => 0;

function stationPlans(
  data: SessionData,
  edits: Edits,
  options: EstimationOptions,
  layout: ParameterLayout,
): SeriesPlan[] {
  const zhdM = editedZhdM(data, edits);
  const { referenceClock } = edits;
  return endsByStation(data, () => true).flatMap((allEnds, station) => {
    const signals = layout.stations[station];
    if (!signals.observed) return [];
    const ends = oneEndPerEpoch(data, allEnds);
    const common = {
      owner: data.stationNames[station],
      timesDays: ends.map((end) => data.timeDays[end >> 1]),
      factor: MM_PER_M,
    };
    const { north, east } = data.linearisation.gradientsMm[station];
    const motion = (['up', 'east', 'north'] as const).map((quantity, axis): SeriesPlan => {
      const constants = signals.position.map((signal, k): [Signal, number] => [signal, signals.axes[axis][k]]);
      const correctionM = constants.reduce(
        (sum, [, share], k) => sum + share * (data.corrections.stationsM?.[station][k] ?? 0),
        0,
      );
      return { ...common, quantity, terms: [[signals.motion[axis], 1], ...constants], apriori: () => correctionM };
    });
    const plans: SeriesPlan[] = [
      {
        ...common,
        quantity: 'clock',
        terms:
          station === referenceClock
            ? []
            : [
                [signals.clock, 1],
                [layout.stations[referenceClock].clock, -1],
              ],
        apriori: (timeDays) => removedClockM(edits, station, timeDays) - removedClockM(edits, referenceClock, timeDays),
        factor: PS_PER_M,
      },
      { ...common, quantity: 'zwd', terms: [[signals.zwd, 1]], apriori: () => options.parameters.zwd.aprioriCm / 100 },
      { ...common, quantity: 'zhd', terms: [], apriori: (_, index) => zhdM[ends[index]] },
      { ...common, quantity: 'gradientNorth', terms: [[signals.gradientNorth, 1]], apriori: () => north / MM_PER_M },
      { ...common, quantity: 'gradientEast', terms: [[signals.gradientEast, 1]], apriori: () => east / MM_PER_M },
    ];
    return signals.motion.some(({ estimated }) => estimated) ? [...plans, ...motion] : plans;
  });
}

function skyPlans({ linearisation, timeDays, order, source }: SessionData, layout: ParameterLayout): SeriesPlan[] {
  const timesOf = (observations: Int32Array): number[] => [...new Set(Array.from(observations, (i) => timeDays[i]))];
  const eop = EOP_SERIES.filter(([name]) => layout.eop[name].state >= 0).map(([name, quantity, field]): SeriesPlan => ({
    quantity,
    owner: '',
    timesDays: timesOf(order),
    terms: [[layout.eop[name], 1]],
    apriori: (time) => linearisation.eopAt(addSeconds(linearisation.referenceEpoch, time * SECONDS_PER_DAY))[field],
    factor: 1,
  }));
  const sources = layout.sources.flatMap(([ra, dec], k): SeriesPlan[] => {
    if (ra.state < 0) return [];
    const { name, decRad } = linearisation.sources[k];
    const common = { owner: name, timesDays: timesOf(order.filter((i) => source[i] === k)), apriori: none, factor: 1 };
    return [
      { ...common, quantity: 'raCosDec', terms: [[ra, Math.cos(decRad)]] },
      { ...common, quantity: 'dec', terms: [[dec, 1]] },
    ];
  });
  return [...eop, ...sources];
}

/** Asks the smoother for everything that varies, at each scan, and reads its answers. */
export class SeriesProbes {
  private plans: SeriesPlan[] = [];

  constructor(
    private readonly data: SessionData,
    private readonly edits: Edits,
    private readonly options: EstimationOptions,
  ) {}

  readonly rowsFor = (layout: ParameterLayout): ExtraRow[] => {
    this.plans = [...stationPlans(this.data, this.edits, this.options, layout), ...skyPlans(this.data, layout)];
    return this.plans.flatMap(({ terms, timesDays }) => {
      const fill: ExtraRow['fill'] = (row, timeDays) => {
        for (const [signal, weight] of terms) signal.addTo(row, timeDays, weight);
      };
      return terms.length > 0 ? timesDays.map((timeDays) => ({ timeDays, fill })) : [];
    });
  };

  /** Call it before the fit's clocks are absorbed. */
  read({ smoothed, extraRowOf }: SmoothedFit): StateSeries[] {
    const referenceMjd = toMjd(this.data.linearisation.referenceEpoch);
    let probe = 0;
    return this.plans.map(({ quantity, owner, timesDays, terms, apriori, factor }) => {
      const value = new Float64Array(timesDays).map((time, index) => factor * apriori(time, index));
      const sigma = new Float64Array(value.length);
      for (let index = 0; terms.length > 0 && index < value.length; index++) {
        const row = extraRowOf[probe++];
        value[index] -= factor * smoothed.residual[row];
        sigma[index] = factor * Math.sqrt(Math.max(0, smoothed.fitVariance[row]));
      }
      return { quantity, owner, mjd: new Float64Array(timesDays).map((time) => referenceMjd + time), value, sigma };
    });
  }
}
