import type { Warning } from '../data/diagnostics.js';
import {
  inputIndices,
  interpolateVectors,
  mjdToIso,
  perAxis,
  seasonalOffsetM,
  stationStateAt,
  vectorAt,
} from '../data/frame-motion.js';
import type { FrameBreak, FrameSeries, FrameStation } from '../data/frame.js';
import { listNames } from '../data/name-list.js';
import { dot, subtract, type Vector3 } from '../numerics/vector3.js';
import { toLocalDifference } from '../series/helmert.js';
import { firstIndexFrom } from '../series/time-series.js';
import { separatingBreaks } from './breaks.js';
import type { Jump } from './edit-track.js';
import { seasonalTerms } from './seasonal-terms.js';
import { segmentMeans } from './segment-means.js';
import type { SiteModel } from './site-model.js';
import type { SmoothedSite } from './smooth-sites.js';
import { type Track, usedEpochs } from './track.js';

export interface DescribedStation {
  track: Track;
  station: FrameStation;
  series: FrameSeries;
  breaks: FrameBreak[];
}

const INSTANT_DAYS = 1e-6;
const MANY_OUTLIERS = 0.1;

const named = ([up, east, north]: Vector3): { up: number; east: number; north: number } => ({ up, east, north });

function wrmsMm({ axes, used, varianceM2 }: Track, series: FrameSeries): Vector3 {
  const knots = inputIndices(series);
  return perAxis((axis) => {
    const shares = perAxis((k) => axes[axis][k] ** 2);
    let [squares, weights] = [0, 0];
    knots.forEach((knot, epoch) => {
      const weight = used[epoch] / dot(shares, vectorAt(varianceM2, epoch));
      squares += weight * dot(axes[axis], vectorAt(series.residualM, knot)) ** 2;
      weights += weight;
    });
    return 1000 * Math.sqrt(squares / weights);
  });
}

function describeBreaks(model: SiteModel, track: number, series: FrameSeries): FrameBreak[] {
  const { name, originM } = model.tracks[track];
  const at = (mjd: number): Vector3 => interpolateVectors(series, mjd, (i) => vectorAt(series.positionM, i));
  return model.breaks[track].map(({ mjd, kind, origin, zScore }) => {
    const startFactors = model.earthquakes.find((quake) => quake.mjd === mjd)?.startFactors;
    return {
      station: name,
      epoch: mjdToIso(mjd),
      kind,
      origin,
      ...toLocalDifference(originM, subtract(at(mjd), at(mjd - INSTANT_DAYS))),
      ...(zScore && { zScore }),
      ...(startFactors && { startFactors: named(startFactors) }),
    };
  });
}

export function describeProposal(station: string, { mjd, kind, origin, sizeM, zScore }: Jump): FrameBreak {
  const [upMm, eastMm, northMm] = sizeM.map((one) => 1000 * one);
  return { station, epoch: mjdToIso(mjd), kind, origin, upMm, eastMm, northMm, zScore };
}

/** Sets the station's own position: the total at the frame's epoch, or at the nearest that its data reach. */
export function withPosition({ track, station, series }: DescribedStation, frameMjd: number): FrameStation {
  const epochs = usedEpochs(track);
  const mjd = Math.min(epochs[epochs.length - 1], Math.max(epochs[0], frameMjd));
  const { positionM, sigmaM } = stationStateAt(station, series, mjd);
  const [[xM, yM, zM], [sigmaXM, sigmaYM, sigmaZM]] = [positionM, sigmaM];
  return { ...station, epoch: mjdToIso(mjd), xM, yM, zM, sigmaXM, sigmaYM, sigmaZM };
}

/** The stations of a smoothed site. Their own positions are rough until `withPosition` has set them. */
export function describeSite(site: SmoothedSite, frameMjd: number): DescribedStation[] {
  const { model } = site;
  const [first] = model.tracks;
  const seasonal = seasonalTerms(site);
  const place = { xM: first.originM[0], yM: first.originM[1], zM: first.originM[2] };
  const segments = segmentMeans(site, frameMjd, (mjd) => seasonalOffsetM({ ...place, seasonal }, mjd));
  return model.tracks.map((track, i) => {
    const { cdpCode, domes, eccentricityM } = track.latest;
    const station: FrameStation = {
      name: track.name,
      ...(cdpCode && { cdpCode }),
      ...(domes && { domes }),
      ...{ epoch: mjdToIso(frameMjd), ...place, sigmaXM: NaN, sigmaYM: NaN, sigmaZM: NaN },
      ...(eccentricityM && { eccentricityM: [...eccentricityM] }),
      inDatum: false,
      segments: segments[i],
      seasonal,
      ...(model.tracks.length > 1 && { site: first.name }),
      noiseMm2PerDay: named(first.noiseMm2PerDay),
      wrmsMm: named(wrmsMm(track, site.series[i])),
      outliers: track.mjd.length - usedEpochs(track).length,
    };
    return { track, station, series: site.series[i], breaks: describeBreaks(model, i, site.series[i]) };
  });
}

const losesStartOfAfterslip = ({ mjd, used, breaks }: Track): boolean =>
  separatingBreaks(breaks, mjd).some((one) => one.kind === 'earthquake' && !used[firstIndexFrom(mjd, one.mjd)]);

/** What the data were too few or too poor for. In the `edited` tracks, only outliers are unused. */
export function siteWarnings(models: SiteModel[], edited: Track[], wantsSeasonal: boolean): Warning[] {
  const namesWhere = (test: (model: SiteModel, track: Track) => boolean): string[] =>
    models.flatMap((model) => model.tracks.filter((track) => test(model, track)).map(({ name }) => name)).sort();
  const editedWhere = (test: (track: Track) => boolean): string[] =>
    edited
      .filter(test)
      .map(({ name }) => name)
      .sort();
  const findings: [code: string, lead: string, names: string[]][] = [
    [
      'apriori-velocity',
      'The history is too short for a velocity, so the a priori one is kept for',
      namesWhere(({ intervals }) => intervals.some(({ held }) => held === 'apriori')),
    ],
    [
      'unknown-velocity',
      'A segment is too short for a velocity, so it is held near the one before, or zero, for',
      namesWhere(({ intervals }) => intervals.some(({ held }) => held && held !== 'apriori')),
    ],
    [
      'no-seasonal-signal',
      'The history is too short or too uneven over the year for seasonal signals of',
      namesWhere(({ cycles }) => wantsSeasonal && cycles.length === 0),
    ],
    [
      'many-outliers',
      'Over a tenth of the positions are outliers, which points to a missing break or too stiff a model, at',
      editedWhere((track) => usedEpochs(track).length < (1 - MANY_OUTLIERS) * track.mjd.length),
    ],
    [
      'post-seismic-outliers',
      'The first position after an earthquake is an outlier. If it is sound, a random walk with a higher postSeismic.startFactor follows the motion of',
      editedWhere(losesStartOfAfterslip),
    ],
    [
      'start-factor-raised',
      'The motion after an earthquake is faster than its jump suggests, so the automatic postSeismic.startFactor is raised for',
      editedWhere(({ breaks }) => breaks.some(({ afterslipFactors }) => afterslipFactors)),
    ],
    [
      'detected-break',
      'The jump test added a break that no list has for',
      namesWhere((_, { breaks }) => breaks.some(({ origin }) => origin === 'detected')),
    ],
  ];
  return findings
    .filter(([, , names]) => names.length > 0)
    .map(([code, lead, names]) => ({ code, message: `${lead} ${listNames(names)}.` }));
}
