// What carries over from one session to the next. Clocks do not.
import type { AprioriSource, AprioriStation } from '../../data/linearisation.js';
import type { Workbench } from '../../editing/workbench.js';
import { EOP_NAMES, type ParameterLayout } from '../../estimation/parameter-layout.js';
import type { Signal } from '../../estimation/signal.js';
import { RAD_PER_MAS } from '../../numerics/units.js';
import type { Epoch } from '../../time/epoch.js';
import { EOP_PARAMETERS } from '../eop-parameters.js';

// How closely two sessions meet at a join: about 0.05 mm each.
const [JOIN_SIGMA_M, JOIN_SIGMA_MAS, JOIN_SIGMA_MS] = [5e-5, 2e-3, 1e-4];

export interface Carried {
  terms: [Signal, number][];
  /** What the session has already taken out of the observations, against a level that all sessions share. */
  origin: (epoch: Epoch) => number;
  /** Set where the quantity is one constant for the whole run. Otherwise it is matched at the joins. */
  constant?: number;
  joinVariance: (gapDays: number) => number;
}

/** The first a priori position that the run has of each station and source, which is the level of those in no frame. */
export type FirstApriori = Map<string, number>;

function placeOrigin(
  first: FirstApriori,
  name: string,
  { inFrame }: AprioriStation | AprioriSource,
  value: number,
  correction: number,
): number {
  if (!first.has(name)) first.set(name, value - correction);
  return inFrame ? correction : value - first.get(name)!;
}

function place(terms: Carried['terms'], origin: number, sigma: number): Carried {
  const steady = terms.every(([signal]) => signal.state < 0);
  return {
    terms,
    origin: () => origin,
    constant: steady ? terms[0][0].constant : undefined,
    joinVariance: () => sigma ** 2,
  };
}

function ofStations({ data }: Workbench, layout: ParameterLayout, first: FirstApriori): [string, Carried][] {
  return layout.stations.flatMap((signals, k) => {
    const apriori = data.linearisation.stations[k];
    const troposphere = (['zwd', 'gradientNorth', 'gradientEast'] as const).map((quantity): [string, Carried] => [
      `${quantity} ${apriori.name}`,
      { terms: [[signals[quantity], 1]], origin: () => 0, joinVariance: () => JOIN_SIGMA_M ** 2 },
    ]);
    const position = signals.position.map((signal, axis): [string, Carried] => {
      const name = `position ${apriori.name} ${axis}`;
      const origin = placeOrigin(
        first,
        name,
        apriori,
        apriori.positionM[axis],
        data.corrections.stationsM?.[k][axis] ?? 0,
      );
      const motion = signals.motion.map((local, along): [Signal, number] => [local, signals.axes[along][axis]]);
      return [name, place([[signal, 1], ...motion], origin, JOIN_SIGMA_M)];
    });
    return [...troposphere, ...position];
  });
}

function ofSources({ data }: Workbench, layout: ParameterLayout, first: FirstApriori): [string, Carried][] {
  return data.linearisation.sources.flatMap((apriori, k) =>
    (['raRad', 'decRad'] as const).map((angle, axis): [string, Carried] => {
      const name = `${angle} ${apriori.name}`;
      const originRad = placeOrigin(first, name, apriori, apriori[angle], data.corrections.sources?.[k][angle] ?? 0);
      return [name, place([[layout.sources[k][axis], 1]], originRad / RAD_PER_MAS, JOIN_SIGMA_MAS)];
    }),
  );
}

function ofEarthOrientation({ data, edits }: Workbench, layout: ParameterLayout): [string, Carried][] {
  const { pole, ut1, nutation } = edits.processes;
  const settings = { xPole: pole, yPole: pole, ut1, dX: nutation, dY: nutation };
  return EOP_NAMES.map((name) => {
    const signal = layout.eop[name];
    const { field } = EOP_PARAMETERS.find((parameter) => parameter.signal === name)!;
    // A state bridges the gap by itself. A line does not, and a bare offset has to make a whole day's change there.
    const wanderDays = (gapDays: number): number => (signal.state >= 0 ? 0 : gapDays + Number(signal.terms === 1));
    const sigma = name === 'ut1' ? JOIN_SIGMA_MS : JOIN_SIGMA_MAS;
    const joinVariance = (gapDays: number): number => sigma ** 2 + (settings[name].psd * wanderDays(gapDays)) / 2;
    return [name, { terms: [[signal, 1]], origin: (epoch) => data.linearisation.eopAt(epoch)[field], joinVariance }];
  });
}

/** By name, the estimated quantities of a session that its neighbours may have too. */
export function carriedQuantities(
  bench: Workbench,
  layout: ParameterLayout,
  first: FirstApriori,
): Map<string, Carried> {
  const all = [
    ...ofStations(bench, layout, first),
    ...ofSources(bench, layout, first),
    ...ofEarthOrientation(bench, layout),
  ];
  return new Map(all.filter(([, { terms }]) => terms[0][0].estimated));
}
