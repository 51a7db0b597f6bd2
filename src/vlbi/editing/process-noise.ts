import type { SmoothedFit } from '../estimation/fit.js';
import type { StationSignals } from '../estimation/parameter-layout.js';
import { type ProcessSettings, STATION_GROUPS, type StationGroup, varies } from '../estimation/process-settings.js';
import type { Signal } from '../estimation/signal.js';
import type { Workbench } from './workbench.js';

/** The start value counts as this many degrees of freedom, which matters only where the data have few. */
const PRIOR_DEGREES = 2;
/** The plain iteration closes about half of the gap in a step; this power closes most of it. */
const STEP_POWER = 1.4;
const LARGEST_STEP = 8;

const SIGNALS_OF: Record<StationGroup, (signals: StationSignals) => Signal[]> = {
  clock: ({ clock }) => [clock],
  zwd: ({ zwd }) => [zwd],
  gradients: ({ gradientNorth, gradientEast }) => [gradientNorth, gradientEast],
};

const AMOUNTS = {
  'white-noise': ['variance', 'cm²'],
  'integrated-random-walk': ['ratePsd', 'cm²/d³'],
} as const;

/** Which number of the settings is the noise of their process, and its unit. */
const amountOf = ({ process }: ProcessSettings): readonly ['psd' | 'ratePsd' | 'variance', string] =>
  process in AMOUNTS ? AMOUNTS[process as keyof typeof AMOUNTS] : ['psd', 'cm²/d'];

interface Component {
  group: StationGroup;
  station: number;
  settings: ProcessSettings;
  start: number;
  degrees: number;
}

/** Estimates each station's clock, ZWD and gradient noise by restricted maximum likelihood. */
export class ProcessNoiseEstimator {
  private readonly components: Component[];

  constructor(private readonly bench: Workbench) {
    const { data, edits, options } = bench;
    this.components = STATION_GROUPS.flatMap((group) => {
      const { estimateNoise, byStation } = options.parameters[group];
      const given = (name: string): boolean =>
        byStation.some(
          (own) => own.station === name && (own.psdCm2PerDay ?? own.ratePsdCm2PerDay3 ?? own.varianceCm2) !== undefined,
        );
      return edits.processes[group].flatMap((settings, station) => {
        const start = settings[amountOf(settings)[0]];
        const wanted = estimateNoise && varies(settings) && start > 0 && !given(data.stationNames[station]);
        return wanted ? [{ group, station, settings, start, degrees: 0 }] : [];
      });
    });
  }

  get idle(): boolean {
    return this.components.length === 0;
  }

  /** Takes one step, except for the clocks of `unsettled` stations. Returns the largest change in standard errors. */
  update({ layout, smoothed }: SmoothedFit, unsettled: Set<number>): number {
    let largestChange = 0;
    for (const component of this.components) {
      const { group, station, settings, start } = component;
      if (group === 'clock' && unsettled.has(station)) continue;
      let [seen, expected] = [0, 0];
      for (const { state, stateCount } of SIGNALS_OF[group](layout.stations[station])) {
        for (let i = state; i < state + stateCount; i++) {
          seen += smoothed.noiseSeen[i];
          expected += smoothed.noiseExpected[i];
        }
      }
      const [amount] = amountOf(settings);
      const ratio = (seen + (PRIOR_DEGREES * start) / settings[amount]) / (expected + PRIOR_DEGREES);
      settings[amount] *= Math.min(LARGEST_STEP, Math.max(1 / LARGEST_STEP, ratio ** STEP_POWER));
      component.degrees = expected;
      largestChange = Math.max(largestChange, Math.abs(Math.log(ratio)) * Math.sqrt((expected + PRIOR_DEGREES) / 2));
    }
    return largestChange;
  }

  record(): void {
    for (const { group, station, settings, start, degrees } of this.components) {
      if (degrees === 0) continue;
      const [amount, unit] = amountOf(settings);
      this.bench.decisions.set(`${group} noise ${station}`, {
        kind: `${group}-noise`,
        subject: this.bench.data.stationNames[station],
        statistic: settings[amount] / start,
        statisticName: 'ratio to the start value',
        message: `Estimated ${settings[amount].toPrecision(3)} ${unit} from ${degrees.toFixed(0)} degrees of freedom.`,
      });
    }
  }
}
