import { type FrameSeries, SERIES_INPUT } from '../data/frame.js';
import type { Condition } from '../estimation/constrained-solution.js';
import { SystemBuilder } from '../estimation/filter/system-builder.js';
import type { SiteModel } from './site-model.js';
import { addCoordinates, EARTH_AXES, type SitesSolution, solveSites } from './solve-sites.js';
import type { Track, TrackBreak } from './track.js';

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

/** An epoch of a series. */
interface Knot {
  mjd: number;
  /** Its index in the track, if it has input. */
  epoch?: number;
  firstRow?: number;
}

/** The error grows smoothly, so doubling steps, from a week to 45 years, let it be interpolated. */
const PREDICTION_DAYS = Array.from({ length: 12 }, (_, i) => 8 * 2 ** i);
const LONGEST_PLAIN_GAP_DAYS = 30;
const MOST_PARTS_PER_GAP = 8;
const JUST_BEFORE_DAYS = 1e-8;

function knotsOf({ mjd }: Track, breaks: TrackBreak[]): Knot[] {
  const further = breaks.flatMap((one) => [one.mjd - JUST_BEFORE_DAYS, one.mjd]);
  further.push(...PREDICTION_DAYS.flatMap((days) => [mjd[0] - days, mjd[mjd.length - 1] + days]));
  for (let i = 1; i < mjd.length; i++) {
    const gapDays = mjd[i] - mjd[i - 1];
    const parts = Math.min(MOST_PARTS_PER_GAP, Math.ceil(gapDays / LONGEST_PLAIN_GAP_DAYS));
    for (let part = 1; part < parts; part++) further.push(mjd[i - 1] + (gapDays * part) / parts);
  }
  const knots: Knot[] = [
    ...Array.from(mjd, (at, epoch) => ({ mjd: at, epoch })),
    ...further.map((at) => ({ mjd: at })),
  ];
  return knots.sort((a, b) => a.mjd - b.mjd);
}

/** Rows without weight that make the smoother give the position and its error in X, Y, Z, up, east and north. */
function probesOf(model: SiteModel, track: number, knots: Knot[]): TimedRows[] {
  const directions = [...EARTH_AXES, ...model.tracks[track].axes];
  return knots.map((knot) => ({
    mjd: model.stateEpoch(knot.mjd),
    add(builder) {
      for (const direction of directions) {
        model.addPosition(builder, track, knot.mjd, direction);
        const row = builder.endRow(this.mjd);
        knot.firstRow ??= row;
      }
    },
  }));
}

function readSeries(model: SiteModel, track: Track, knots: Knot[], { smoothed }: SitesSolution): FrameSeries {
  const vectors = (): Float64Array => new Float64Array(3 * knots.length);
  const [positionM, sigmaM, sigmaLocalM, residualM] = [vectors(), vectors(), vectors(), vectors()];
  knots.forEach(({ mjd, epoch, firstRow }, i) => {
    for (let axis = 0, row = firstRow!, at = 3 * i; axis < 3; axis++, row++, at++) {
      const offsetM = -smoothed.residual[row];
      positionM[at] = track.originM[axis] + offsetM;
      residualM[at] = epoch === undefined ? NaN : track.offsetM[3 * epoch + axis] - offsetM;
      sigmaM[at] = Math.sqrt(smoothed.fitVariance[row] + model.predictionVarianceM2(mjd, EARTH_AXES[axis]));
      sigmaLocalM[at] = Math.sqrt(smoothed.fitVariance[row + 3] + model.predictionVarianceM2(mjd, track.axes[axis]));
    }
  });
  const input = Uint8Array.from(knots, ({ epoch }) =>
    SERIES_INPUT.indexOf(epoch === undefined ? 'none' : track.used[epoch] ? 'used' : 'outlier'),
  );
  const mjd = Float64Array.from(knots, (knot) => knot.mjd);
  return { station: track.name, mjd, input, positionM, sigmaM, sigmaLocalM, residualM };
}

/** Runs one filter over the sites and the given data, and reads every station's series from the smoother. */
export function smoothSites(models: SiteModel[], data: TimedRows[], conditions: Condition[] = []): SmoothedSites {
  const knots = models.map((model) => model.tracks.map((track, i) => knotsOf(track, model.breaks[i])));
  const probes = models.flatMap((model, site) => knots[site].flatMap((own, track) => probesOf(model, track, own)));
  const builder = new SystemBuilder();
  for (const rows of data.concat(probes).sort((a, b) => a.mjd - b.mjd)) rows.add(builder);
  const solution = solveSites(models, builder, conditions);
  const { constants, rowsUsed } = solution;
  return {
    sites: models.map((model, site) => ({
      model,
      constants,
      series: model.tracks.map((track, i) => readSeries(model, track, knots[site][i], solution)),
    })),
    squareSum: constants.squareSum,
    degreesOfFreedom: rowsUsed - constants.values.length + constants.exactConditions,
  };
}

/** With uncorrelated coordinates, a site needs no other. */
export function smoothAlone(model: SiteModel): SmoothedSites {
  const data = model.tracks.flatMap((track, index) =>
    Array.from(track.mjd, (mjd, epoch): TimedRows => ({
      mjd,
      add: (builder) => addCoordinates(builder, model, index, epoch),
    })),
  );
  return smoothSites([model], data);
}
