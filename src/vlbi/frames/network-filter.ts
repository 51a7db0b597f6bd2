import { InputError, type Warning } from '../data/diagnostics.js';
import { inputIndices, perAxis, vectorAt } from '../data/frame-motion.js';
import { listNames } from '../data/name-list.js';
import type { Condition } from '../estimation/constrained-solution.js';
import { type DatumStation, noNetRotation, noNetTranslation } from '../estimation/datum.js';
import type { SystemBuilder } from '../estimation/filter/system-builder.js';
import { SingularMatrixError } from '../numerics/cholesky.js';
import { innerProduct } from '../numerics/matrix.js';
import { norm } from '../numerics/vector3.js';
import { intervalAt } from './breaks.js';
import type { FrameOptions } from './frame-options.js';
import { datumFreeRows, datumPart, type Member, membersBySession } from './session-datum.js';
import type { SessionPositions } from './session-positions.js';
import { SiteModel } from './site-model.js';
import { type SmoothedSites, smoothSites, type TimedRows } from './smooth-sites.js';
import type { Track } from './track.js';

/** How far the mean irregular motion of the datum stations may be from zero at a session. */
const WANDER_SIGMA_M = 0.001;
/** In m or m/year. It ties a group of stations that never observed with the others, and moves no other. */
const LOOSE_SIGMA = 10;
const FEWEST_TO_SINGLE_OUT = 5;

const gather = (members: Member[], vectorsOf: (track: Track) => Float64Array): Float64Array =>
  Float64Array.from(members.flatMap(({ track, epoch }) => vectorAt(vectorsOf(track), epoch)));

/** The session's own translation and rotation against a frame. Stations further off than `limitM` have no say. */
function sessionShiftM(
  members: Member[],
  residualM: Float64Array,
  weights: Float64Array,
  limitM: number,
): Float64Array {
  const positionsM = members.map(({ track }) => track.originM);
  for (let left = members.length; ; left--) {
    const shiftM = datumPart(positionsM, residualM, weights);
    const distancesM = members.map((_, i) =>
      weights[3 * i] > 0 ? norm(perAxis((axis) => residualM[3 * i + axis] - shiftM[3 * i + axis])) : 0,
    );
    const worstM = Math.max(...distancesM);
    if (worstM <= limitM || left < FEWEST_TO_SINGLE_OUT) return shiftM;
    weights.fill(0, 3 * distancesM.indexOf(worstM), 3 * distancesM.indexOf(worstM) + 3);
  }
}

/** Moves every session onto a preliminary frame, so that a poor session datum does not pass for outliers. */
export function withoutSessionDatums(
  residualsM: Map<Track, Float64Array>,
  sessionCount: number,
  limitM: number,
): Track[] {
  const moved = new Map([...residualsM.keys()].map((track) => [track, track.offsetM.slice()]));
  for (const members of membersBySession([...moved.keys()], sessionCount)) {
    if (members.length < 3) continue;
    const weights = gather(members, (track) => track.varianceM2).map((variance) => 1 / variance);
    const residualM = gather(members, (track) => residualsM.get(track)!);
    sessionShiftM(members, residualM, weights, limitM).forEach((shiftM, i) => {
      const { track, epoch } = members[Math.floor(i / 3)];
      moved.get(track)![3 * epoch + (i % 3)] -= shiftM;
    });
  }
  return [...moved].map(([track, offsetM]) => ({ ...track, offsetM }));
}

/** A lone station says nothing about a network's shape. Marks such positions unused, and drops stations with no other. */
export function withoutLonePositions(tracks: Track[], sessions: SessionPositions[], warnings: Warning[]): Track[] {
  const counts = membersBySession(tracks, sessions.length).map(
    (members) => members.filter(({ track, epoch }) => track.used[epoch]).length,
  );
  const hint = 'In a CSV, a column "session" groups rows whose epochs differ.';
  if (counts.every((count) => count < 2)) {
    const reason = `Full covariances need sessions of two stations or more, and there is none. ${hint}`;
    throw new InputError('no-networks', reason, { field: 'covariance' });
  }
  const lone = counts.filter((count) => count === 1).length;
  if (lone === 0) return tracks;
  const marked = tracks.map((track) => ({
    ...track,
    used: track.used.map((flag, epoch) => (counts[track.session[epoch]] < 2 ? 0 : flag)),
  }));
  const lost = marked.filter(({ used }) => !used.includes(1)).map(({ name }) => name);
  const loss = lost.length > 0 ? ` That leaves out ${listNames(lost)}.` : '';
  const message = `${lone} of ${sessions.length} sessions have only one usable station, so full covariances cannot use them.${loss} ${hint}`;
  warnings.push({ code: 'one-station-sessions', message });
  return marked.filter(({ used }) => used.includes(1));
}

function addSession(
  builder: SystemBuilder,
  session: SessionPositions,
  members: Member[],
  modelOf: Map<Track, SiteModel>,
): void {
  const offsetM = gather(members, (track) => track.offsetM);
  try {
    for (const row of datumFreeRows(session, members)) {
      members.forEach(({ track }, i) => {
        const model = modelOf.get(track)!;
        model.addPosition(builder, model.tracks.indexOf(track), session.mjd, vectorAt(row, i));
      });
      builder.endRow(session.mjd, innerProduct(row, offsetM), 1);
    }
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    throw new InputError('singular-covariance', `The covariance of ${session.name} is not positive definite.`);
  }
}

/** No net translation and rotation of the triple of constants that `firstIndex` names for each site. */
function noNetMotion(datum: SiteModel[], firstIndex: (model: SiteModel, site: number) => number): Condition[] {
  const stations = datum.map((model, site): DatumStation => {
    const first = firstIndex(model, site);
    return { positionM: model.tracks[0].originM, indices: [first, first + 1, first + 2] };
  });
  return [...noNetTranslation(stations), ...noNetRotation(stations)];
}

/** The sessions cannot see the network wander as a whole, so the datum stations' irregular motion must average out. */
function wanderRows(datum: SiteModel[], sessions: SessionPositions[]): TimedRows[] {
  const conditions = noNetMotion(datum, (_, site) => 3 * site);
  return [...new Set(sessions.map(({ mjd }) => mjd))].map((mjd) => ({
    mjd,
    add(builder) {
      for (const { coefficients } of conditions) {
        datum.forEach((model, site) => model.addStates(builder, vectorAt(coefficients, site)));
        builder.endRow(mjd, 0, WANDER_SIGMA_M ** 2);
      }
    },
  }));
}

/** Positions and velocities take their datum from the preliminary values; the seasonal signals have no net motion. */
function datumConditions(datum: SiteModel[], preliminary: Float64Array): Condition[] {
  const middle = ({ tracks: [{ mjd }], breaks }: SiteModel): number => intervalAt(breaks[0], mjd[mjd.length >> 1]);
  const linear = [
    ...noNetMotion(datum, (model) => model.positionIndex(0, middle(model))),
    ...noNetMotion(datum, (model) => model.velocityIndex(model.intervalOf[0][middle(model)])),
  ].map((condition) => {
    const values = condition.indices.map((index) => preliminary[index]);
    return { ...condition, value: innerProduct(condition.coefficients, values) };
  });
  const seasonal = [1, 2].flatMap((cycles) => {
    const sites = datum.filter((model) => model.cycles.includes(cycles));
    if (sites.length < 3) return [];
    const term = (model: SiteModel): number => 2 * model.cycles.indexOf(cycles);
    return [0, 1].flatMap((sine) => noNetMotion(sites, (model) => model.seasonalIndex(term(model) + sine)));
  });
  const loose = Array.from(preliminary, (value, i) => ({ indices: [i], coefficients: [1], value, sigma: LOOSE_SIGMA }));
  return [...linear, ...seasonal, ...loose];
}

/** Takes each session's translation and rotation out of its residuals. */
function removeDatumFromResiduals({ sites }: SmoothedSites, bySession: Member[][]): void {
  const places = new Map<Track, { residualM: Float64Array; knots: number[] }>();
  for (const { model, series } of sites) {
    series.forEach((own, i) => places.set(model.tracks[i], { residualM: own.residualM, knots: inputIndices(own) }));
  }
  for (const members of bySession) {
    if (!members.some(({ track, epoch }) => track.used[epoch])) continue;
    const views = members.map(({ track, epoch }) => {
      const { residualM, knots } = places.get(track)!;
      return residualM.subarray(3 * knots[epoch], 3 * knots[epoch] + 3);
    });
    const weights = Float64Array.from(
      members.flatMap(({ track, epoch }) => vectorAt(track.varianceM2, epoch).map((one) => track.used[epoch] / one)),
    );
    const positionsM = members.map(({ track }) => track.originM);
    const shiftM = datumPart(positionsM, Float64Array.from(views.flatMap((view) => [...view])), weights);
    shiftM.forEach((part, i) => (views[Math.floor(i / 3)][i % 3] -= part));
  }
}

/** One filter over all sites, fed with what each session says about the shape of its network. */
export function smoothNetwork(
  sites: Track[][],
  sessions: SessionPositions[],
  datumStations: string[],
  options: FrameOptions,
): SmoothedSites {
  const models: SiteModel[] = [];
  for (const tracks of sites) models.push(new SiteModel(tracks, options, models.at(-1)?.end));
  const datum = models.filter(({ tracks }) => tracks.some(({ name }) => datumStations.includes(name)));
  if (datum.length < 3) {
    throw new InputError('too-few-stations', 'Full covariances need three sites or more.', { field: 'covariance' });
  }
  const preliminary = Float64Array.from(
    sites.flatMap((tracks) => [...smoothSites([new SiteModel(tracks, options)]).sites[0].constants.values]),
  );

  const modelOf = new Map(models.flatMap((model) => model.tracks.map((track) => [track, model])));
  const bySession = membersBySession(sites.flat(), sessions.length);
  const data = sessions.flatMap((session, i): TimedRows[] => {
    const members = bySession[i].filter(({ track, epoch }) => track.used[epoch]);
    return members.length < 2 ? [] : [{ mjd: session.mjd, add: (rows) => addSession(rows, session, members, modelOf) }];
  });
  const wander = options.model === 'linear' ? [] : wanderRows(datum, sessions);
  const result = smoothSites(models, data.concat(wander), datumConditions(datum, preliminary));
  removeDatumFromResiduals(result, bySession);
  return { ...result, degreesOfFreedom: result.degreesOfFreedom - 6 * wander.length };
}
