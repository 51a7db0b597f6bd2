import { type FrameSeries, SERIES_INPUT } from '../data/frame.js';
import type { Condition } from '../estimation/constrained-solution.js';
import { SystemBuilder } from '../estimation/filter/system-builder.js';
import { type Knot, knotsOf } from './knots.js';
import type { SiteModel } from './site-model.js';
import { addCoordinates, EARTH_AXES, type SitesSolution, solveSites } from './solve-sites.js';

/** Rows that belong at one epoch of the filter. */
export interface TimedRows {
  mjd: number;
  add(builder: SystemBuilder): void;
}

export interface SmoothedSite {
  model: SiteModel;
  constants: SitesSolution['constants'];
  /** One for each track. */
  series: FrameSeries[];
}

export interface SmoothedSites {
  sites: SmoothedSite[];
  squareSum: number;
  degreesOfFreedom: number;
}

/**
 * Six rows that make the smoother give a position and its error in X, Y, Z, up, east and north. They have no weight,
 * unless the first three also carry the input.
 */
class KnotRows implements TimedRows {
  readonly mjd: number;
  readonly carriesInput: boolean;
  firstRow = 0;

  constructor(
    private readonly model: SiteModel,
    private readonly track: number,
    readonly knot: Knot,
    withInput: boolean,
  ) {
    this.mjd = model.stateEpoch(knot.mjd);
    this.carriesInput = withInput && knot.epoch !== undefined;
  }

  add(builder: SystemBuilder): void {
    const { model, track, knot } = this;
    const { axes } = model.tracks[track];
    if (this.carriesInput) addCoordinates(builder, model, track, knot.epoch!);
    for (const direction of this.carriesInput ? axes : [...EARTH_AXES, ...axes]) {
      model.addPosition(builder, track, knot.mjd, direction);
      this.firstRow = builder.endRow(this.mjd) - 5;
    }
  }
}

function readSeries(model: SiteModel, index: number, rows: KnotRows[], { smoothed }: SitesSolution): FrameSeries {
  const track = model.tracks[index];
  const [mjd, input] = [new Float64Array(rows.length), new Uint8Array(rows.length)];
  const [positionM, sigmaM, sigmaLocalM, residualM] = [0, 1, 2, 3].map(() => new Float64Array(3 * rows.length));
  rows.forEach(({ knot: { epoch, mjd: at }, firstRow, carriesInput }, i) => {
    mjd[i] = at;
    input[i] = SERIES_INPUT.indexOf(epoch === undefined ? 'none' : track.used[epoch] ? 'used' : 'outlier');
    for (let axis = 0, row = firstRow, k = 3 * i; axis < 3; axis++, row++, k++) {
      const observedM = epoch === undefined ? NaN : track.offsetM[3 * epoch + axis];
      const offsetM = (carriesInput ? observedM : 0) - smoothed.residual[row];
      positionM[k] = track.originM[axis] + offsetM;
      residualM[k] = observedM - offsetM;
      sigmaM[k] = Math.sqrt(smoothed.fitVariance[row] + model.predictionVarianceM2(at, EARTH_AXES[axis]));
      sigmaLocalM[k] = Math.sqrt(smoothed.fitVariance[row + 3] + model.predictionVarianceM2(at, track.axes[axis]));
    }
  });
  return { station: track.name, mjd, input, positionM, sigmaM, sigmaLocalM, residualM };
}

/**
 * Runs one filter over the sites, and reads every station's series from the smoother.
 * Without `data`, the tracks' own coordinates are the observations, uncorrelated.
 */
export function smoothSites(models: SiteModel[], data?: TimedRows[], conditions: Condition[] = []): SmoothedSites {
  const knotRows = models.map((model) =>
    model.tracks.map((_, track) => knotsOf(model, track).map((knot) => new KnotRows(model, track, knot, !data))),
  );
  const builder = new SystemBuilder();
  for (const rows of (data ?? []).concat(...knotRows.flat()).sort((a, b) => a.mjd - b.mjd)) rows.add(builder);
  const solution = solveSites(models, builder, conditions);
  const { constants, rowsUsed } = solution;
  return {
    sites: models.map((model, site) => ({
      model,
      constants,
      series: knotRows[site].map((rows, track) => readSeries(model, track, rows, solution)),
    })),
    squareSum: constants.squareSum,
    degreesOfFreedom: rowsUsed - constants.values.length + constants.exactConditions,
  };
}
