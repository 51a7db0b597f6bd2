import { ProductSet } from '../../apriori/product-set.js';
import { StationFrame } from '../../apriori/station-frame.js';
import { InputError, type Warning } from '../../data/diagnostics.js';
import { mjdToIso } from '../../data/frame-motion.js';
import type { NormalEquations } from '../../data/normal-equations.js';
import { parseOptions } from '../../data/option-fields.js';
import type { ReducedNormals } from '../../estimation/filter/forward.js';
import { type EquationsOutline, loadingWarnings } from '../normals.js';
import { heldWarnings } from '../solve-equations.js';
import { describeBreaks, describeSources, describeStation } from './describe-frame.js';
import { Inventory } from './inventory.js';
import { type Layout, layOut } from './layout.js';
import { addTranspose, SessionPart } from './session-part.js';
import { solveWithDatum } from './stack-datum.js';
import { type StackOptions, stackOptionsSchema } from './stack-options.js';
import type { StackedFrame } from './stack-result.js';
import { planWarnings } from './stack-warnings.js';

/**
 * A global solution that holds one session's matrix at a time. First `list` every session, then `add` each in the
 * same order, then `solve`.
 */
export class Stack {
  private readonly options: StackOptions;
  private readonly products: ProductSet;
  private readonly inventory = new Inventory();
  private readonly parts: SessionPart[] = [];
  private system?: { layout: Layout; total: ReducedNormals };
  private observations = 0;
  private withLoading = 0;

  constructor(products = new ProductSet(), rawOptions?: unknown) {
    this.options = parseOptions(stackOptionsSchema, rawOptions);
    this.products = products.withEditions(this.options.apriori);
  }

  list(outline: EquationsOutline): void {
    if (this.system) throw new Error('Every session must be listed before the first is added');
    this.inventory.add(outline);
  }

  add(equations: NormalEquations): void {
    const { layout, total } = (this.system ??= this.open());
    const listed = this.inventory.sessions.at(this.parts.length);
    if (listed?.name !== equations.sessionName || listed.stationIds.length !== equations.stations.length) {
      throw new InputError(
        'input-changed',
        `${equations.sessionName} is not the session that was listed in its place.`,
      );
    }
    this.parts.push(new SessionPart(total, equations, listed, layout, !this.options.sources.estimate));
    this.observations += equations.observations;
    if (equations.loadingVector) this.withLoading++;
  }

  solve(inputWarnings: Warning[] = []): StackedFrame {
    const { inventory, options, parts, observations } = this;
    const { layout, total } = this.system ?? this.open();
    if (parts.length !== inventory.sessions.length) throw new Error('Every listed session must be added');
    addTranspose(total);
    const solved = solveWithDatum(total, layout, inventory, options);
    const { values, covariance, squareSum, exactConditions } = solved.solution;
    const frame = StationFrame.of(this.products);
    const tracks = [...layout.tracks.values()].sort((a, b) => (a.station.name < b.station.name ? -1 : 1));
    const stations = tracks.map((track) => describeStation(track, solved, layout.epochMjd, frame));
    const days = inventory.sessions.map(({ mjd }) => mjd).sort((a, b) => a - b);
    const ownUnknowns = parts.reduce((sum, part) => sum + part.ownUnknowns, 0);
    const degreesOfFreedom = observations - ownUnknowns - layout.size + exactConditions;
    return {
      method: 'stack',
      epoch: mjdToIso(layout.epochMjd),
      start: mjdToIso(days[0]),
      end: mjdToIso(days.at(-1)!),
      simulated: inventory.sessions.some(({ simulated }) => simulated),
      sessions: parts.length,
      stations,
      sources: describeSources(layout, solved),
      breaks: tracks.flatMap((track, k) => describeBreaks(track, stations[k])),
      chi2PerDof: degreesOfFreedom > 0 ? squareSum / degreesOfFreedom : undefined,
      statistics: { observations, globalParameters: layout.size, degreesOfFreedom, weightedSquareSum: squareSum },
      warnings: [
        ...inputWarnings,
        ...planWarnings(inventory, layout, options, frame !== undefined),
        ...loadingWarnings(this.withLoading, parts.length),
        ...solved.warnings,
        ...heldWarnings(heldOwners(layout, solved.held)),
      ],
      aprioriProductIds: this.productIds(layout, frame),
      options,
      sessionParameters: parts.map((part, k) => ({
        session: inventory.sessions[k].name,
        parameters: part.recover(values, covariance),
      })),
    };
  }

  private open(): { layout: Layout; total: ReducedNormals } {
    if (this.inventory.sessions.length === 0) throw new InputError('no-sessions', 'There are no sessions to stack.');
    const layout = layOut(this.inventory, this.products, this.options);
    const { size } = layout;
    return {
      layout,
      total: { size, matrix: new Float64Array(size * size), vector: new Float64Array(size), squareSum: 0 },
    };
  }

  private productIds({ sources }: Layout, frame: StationFrame | undefined): string[] {
    const { products, options } = this;
    const used = [
      frame?.product,
      frame?.postSeismic,
      products.best('station-codes'),
      options.useDiscontinuities ? products.best('discontinuities') : undefined,
      sources.size > 0 ? products.best('celestial-frame') : undefined,
    ];
    return used.flatMap((product) => product?.id ?? []);
  }
}

function heldOwners({ tracks, sources }: Layout, held: number[]): string[] {
  const isHeld = (first: number | undefined, count: number): boolean =>
    first !== undefined && held.some((index) => index >= first && index < first + count);
  return [
    ...[...tracks.values()].flatMap(({ station, segments }) => [
      ...(segments.some(({ positionIndex }) => isHeld(positionIndex, 3)) ? [`the position of ${station.name}`] : []),
      ...(segments.some(({ velocityIndex }) => isHeld(velocityIndex, 3)) ? [`the velocity of ${station.name}`] : []),
    ]),
    ...[...sources.values()].filter(({ index }) => isHeld(index, 2)).map(({ iersName }) => iersName),
  ];
}

/** For sessions that are all in memory. */
export function stackEquations(sessions: NormalEquations[], products?: ProductSet, rawOptions?: unknown): StackedFrame {
  const stack = new Stack(products, rawOptions);
  for (const session of sessions) stack.list(session);
  for (const session of sessions) stack.add(session);
  return stack.solve();
}
