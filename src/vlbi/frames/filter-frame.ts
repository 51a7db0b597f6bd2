import type { ProductSet } from '../apriori/product-set.js';
import type { ProgressListener, Warning } from '../data/diagnostics.js';
import { isoToMjd, mjdToIso } from '../data/frame-motion.js';
import type { FrameBreak, FrameResult } from '../data/frame.js';
import { parseOptions } from '../data/option-fields.js';
import { mean } from '../numerics/statistics.js';
import { alignToReference, chooseDatum } from './align.js';
import { describeProposal, describeSite, siteWarnings, withPosition } from './describe-site.js';
import { type EditedTrack, editTrack } from './edit-track.js';
import { frameApriori } from './frame-apriori.js';
import { type FrameOptions, frameOptionsSchema } from './frame-options.js';
import { groupIntoSites, shareEarthquakes } from './neighbours.js';
import { smoothNetwork, withoutLonePositions, withoutSessionDatums } from './network-filter.js';
import { prepareTracks } from './prepare-tracks.js';
import { selectInput } from './select.js';
import type { SessionPositions } from './session-positions.js';
import { SiteModel } from './site-model.js';
import { type SmoothedSites, smoothSites } from './smooth-sites.js';
import { buildTracks, type Track } from './track.js';

/** Maps over items while the progress runs from one fraction to another. */
type Stage = <Item, Result>(name: string, to: number, items: Item[], work: (item: Item) => Result) => Result[];

function stagesFor(onProgress?: ProgressListener): Stage {
  let reached = 0;
  return (name, to, items, work) => {
    const from = reached;
    reached = to;
    return items.map((item, i) => {
      onProgress?.(from + ((to - from) * i) / items.length, name);
      return work(item);
    });
  };
}

function editAll(tracks: Track[], sessionCount: number, options: FrameOptions, stage: Stage): EditedTrack[] {
  const edit = (track: Track): EditedTrack => editTrack(track, options);
  if (options.covariance === 'diagonal') return stage('Finding outliers and jumps', 0.5, tracks, edit);
  const preliminary = stage('Fitting a preliminary frame', 0.05, tracks, edit);
  const residualsM = new Map(tracks.map((track, i) => [track, preliminary[i].residualM]));
  const moved = withoutSessionDatums(residualsM, sessionCount, options.outliers.limitM);
  return stage('Finding outliers and jumps', 0.1, moved, edit);
}

function chi2PerDof(runs: SmoothedSites[]): number | undefined {
  const degreesOfFreedom = runs.reduce((sum, run) => sum + run.degreesOfFreedom, 0);
  const squareSum = runs.reduce((sum, run) => sum + run.squareSum, 0);
  return degreesOfFreedom > 0 ? Math.max(0, squareSum) / degreesOfFreedom : undefined;
}

const byStationAndEpoch = (a: FrameBreak, b: FrameBreak): number =>
  a.station.localeCompare(b.station, 'en') || a.epoch.localeCompare(b.epoch, 'en');

/** A terrestrial reference frame by Kalman filter and smoother, after Soja (2016), chapter 8. */
export function filterFrame(
  input: SessionPositions[],
  products: ProductSet,
  rawOptions?: unknown,
  onProgress?: ProgressListener,
): FrameResult {
  const options = parseOptions(frameOptionsSchema, rawOptions);
  const apriori = frameApriori(products.withEditions(options.apriori));
  const warnings: Warning[] = [];
  const stage = stagesFor(onProgress);
  const selection = selectInput(input, options.selection, warnings);
  const { sessions } = selection;
  const frameMjd = options.epoch ? isoToMjd(options.epoch) : Math.round(mean(sessions.map(({ mjd }) => mjd)));

  const prepared = prepareTracks(buildTracks(selection, options.addedSigmaM), apriori, options, warnings);
  const listed = groupIntoSites(prepared, options.neighbours).map(shareEarthquakes);
  const edited = editAll(listed.flat(), sessions.length, options, stage);
  const cleaned = edited.map(({ track }) => track);
  const usable = options.covariance === 'diagonal' ? cleaned : withoutLonePositions(cleaned, sessions, warnings);
  const trackOf = new Map(usable.map((track) => [track.name, track]));
  const sites = listed
    .map((site) => site.flatMap(({ name }) => trackOf.get(name) ?? []))
    .filter((site) => site.length > 0);

  const runs =
    options.covariance === 'diagonal'
      ? stage('Smoothing', 0.95, sites, (site) => smoothSites([new SiteModel(site, options)]))
      : stage('Smoothing the network', 0.95, [sites], () => {
          const datum = chooseDatum(sites.flat(), apriori.reference, options.datum).map(({ name }) => name);
          return smoothNetwork(sites, sessions, datum, options);
        });
  const smoothed = runs.flatMap((run) => run.sites);
  warnings.push(
    ...siteWarnings(
      smoothed.map(({ model }) => model),
      cleaned.filter(({ name }) => trackOf.has(name)),
      options.seasonal.annual || options.seasonal.semiAnnual,
    ),
  );
  const stations = stage('Fitting segments', 1, smoothed, (site) => describeSite(site, frameMjd))
    .flat()
    .sort((a, b) => a.track.name.localeCompare(b.track.name, 'en'));
  const alignment = options.datum.align
    ? alignToReference(stations, apriori.reference, options.datum, frameMjd, warnings)
    : undefined;

  return {
    frame: {
      method: 'kalman',
      epoch: mjdToIso(frameMjd),
      start: mjdToIso(sessions[0].mjd),
      end: mjdToIso(sessions[sessions.length - 1].mjd),
      simulated: sessions.some(({ simulated }) => simulated),
      sessions: sessions.length,
      stations: stations.map((station) => withPosition(station, frameMjd)),
      sources: [],
      breaks: stations.flatMap(({ breaks }) => breaks),
      proposedBreaks: edited
        .filter(({ track }) => trackOf.has(track.name))
        .flatMap(({ track, proposals }) => proposals.map((jump) => describeProposal(track.name, jump)))
        .sort(byStationAndEpoch),
      alignment,
      chi2PerDof: chi2PerDof(runs),
      warnings,
      aprioriProductIds: [...apriori.productIds].sort(),
      options,
    },
    series: stations.map(({ series }) => series),
  };
}
