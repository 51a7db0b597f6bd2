import { sessionSpan } from '../../data/session-span.js';
import { fitAndSmooth, fitSession } from '../../estimation/fit.js';
import { layOutParameters, type ParameterLayout } from '../../estimation/parameter-layout.js';
import { type SessionDatum, sessionDatum } from '../../estimation/session-datum.js';
import type { Condition } from '../../estimation/constrained-solution.js';
import type { ExtraRow } from '../../estimation/signal.js';
import { addSeconds, daysBetween, secondsBetween } from '../../time/epoch.js';
import type { Adjustment, FinalFit } from '../adjustment.js';
import { placesOf, shiftedNormals } from '../named-parameters.js';
import { SeriesProbes } from '../state-series.js';
import { type Carried, carriedQuantities, type FirstApriori } from './carried.js';
import { eliminated, type NamedCondition, type NamedNormals, normalsFor } from './named-normals.js';

/** For constants that other sessions determine: looser than any prior of theirs. */
const LOOSE = 1e4;

export const joinPrefix = (join: number): string => `join ${join} `;

/**
 * One session of a continuous run. The values of the carried quantities at its two joins are further constants, which
 * it shares with its neighbours.
 */
export class Link {
  readonly layout: ParameterLayout;
  readonly datum: SessionDatum;
  /** Per constant, its name in the run. */
  private readonly names: string[];
  private readonly origins: number[];
  private readonly shared = new Set<string>();
  private readonly carried: Map<string, Carried>;
  private readonly joinRows: ExtraRow[] = [];

  constructor(
    readonly adjustment: Adjustment,
    private readonly rank: number,
    first: FirstApriori,
  ) {
    const { data, edits, options } = adjustment;
    this.layout = layOutParameters(data, edits, options);
    this.datum = sessionDatum(data, edits, this.layout, options);
    this.carried = carriedQuantities(adjustment, this.layout, first);
    this.names = this.layout.allocator.priorSigma.map((_, index) => `session ${rank} ${index}`);
    this.origins = this.names.map(() => 0);
    for (const [name, { constant, origin }] of this.carried) {
      if (constant === undefined) continue;
      this.shared.add((this.names[constant] = name));
      this.origins[constant] = origin(data.linearisation.referenceEpoch);
    }
  }

  /** Makes the two sessions meet half-way between them, in all that both estimate. */
  join(next: Link): void {
    const [{ end }, { start }] = [this, next].map(({ adjustment }) => sessionSpan(adjustment.data.session));
    const epoch = addSeconds(end, secondsBetween(end, start) / 2);
    const gapDays = Math.max(0, daysBetween(end, start));
    for (const [name, own] of this.carried) {
      if (own.constant !== undefined || !next.carried.has(name)) continue;
      for (const link of [this, next]) {
        const { terms, origin, joinVariance } = link.carried.get(name)!;
        const constant = link.addShared(joinPrefix(this.rank) + name);
        link.joinRows.push({
          timeDays: daysBetween(link.adjustment.data.linearisation.referenceEpoch, epoch),
          fill(row, timeDays) {
            for (const [signal, weight] of terms) signal.addTo(row, timeDays, weight);
            row.constants.add(constant, -1);
          },
          observed: own.origin(epoch) - origin(epoch),
          variance: joinVariance(gapDays),
        });
      }
    }
  }

  isShared = (condition: Condition): boolean => condition.indices.every((index) => this.shared.has(this.names[index]));

  /** A condition of this session for the whole run. Its constants are shared from now on. */
  share({ indices, coefficients, value = 0 }: Condition): NamedCondition {
    const names = indices.map((index) => this.names[index]);
    for (const name of names) this.shared.add(name);
    return {
      names,
      coefficients,
      value: indices.reduce((sum, index, k) => sum + coefficients[k] * this.origins[index], value),
    };
  }

  /** What this session alone says of the shared constants. */
  sharedNormals(): NamedNormals {
    const { data, edits, options } = this.adjustment;
    const { layout, datum, names } = this;
    const { normals, constants, degreesOfFreedom } = fitSession(data, edits, options, {
      depth: 'constants',
      layout,
      datum,
      probes: () => this.joinRows,
    });
    const { priorSigma, published } = layout.allocator;
    names.forEach((name, k) => {
      if (published[k] && !this.shared.has(name)) normals.matrix[k * (normals.size + 1)] += priorSigma[k] ** -2;
    });
    const rows = degreesOfFreedom - constants.exactConditions + normals.size + this.joinRows.length;
    const own = {
      names: [...names],
      normals: shiftedNormals(
        normals,
        Float64Array.from(this.origins, (x) => -x),
      ),
      rows,
    };
    return eliminated(own, (name) => !this.shared.has(name));
  }

  /** The session's smoothed solution, given what all the others say, in the datum of the run. */
  smooth(others: NamedNormals, datum: NamedCondition[]): FinalFit {
    const { data, edits, options } = this.adjustment;
    for (const name of others.names) if (!this.shared.has(name)) this.addShared(name);
    const conditions = datum.map(({ names, coefficients, value = 0 }) => {
      const indices = placesOf(names, this.names);
      return {
        indices,
        coefficients,
        value: indices.reduce((sum, index, k) => sum - coefficients[k] * this.origins[index], value),
      };
    });
    const normals = shiftedNormals(normalsFor(this.names, others), Float64Array.from(this.origins));
    const probes = new SeriesProbes(data, edits, options);
    const fit = fitAndSmooth(data, edits, options, {
      depth: 'full',
      layout: this.layout,
      datum: { ...this.datum, conditions },
      known: { normals, rows: others.rows + this.joinRows.length },
      probes: (layout) => [...probes.rowsFor(layout), ...this.joinRows],
    });
    return { fit, probes };
  }

  private addShared(name: string): number {
    this.shared.add(name);
    this.names.push(name);
    this.origins.push(0);
    return this.layout.allocator.addConstant(LOOSE, true);
  }
}
