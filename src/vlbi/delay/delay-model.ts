import type { SessionApriori } from '../apriori/resolved.js';
import type { AprioriCorrections, Linearisation } from '../data/linearisation.js';
import type { Session } from '../data/session.js';
import { sessionSpan } from '../data/session-span.js';
import { type Epoch, toMjd } from '../time/epoch.js';
import { separateAngleTerms } from './angle-terms.js';
import { aprioriEop, eopValuesAt } from './apriori-eop.js';
import { chooseMapping } from './choose-mapping.js';
import type { ModelOptions } from './model-options.js';
import { ModelReport } from './model-report.js';
import { delayPartials, linesOfSight } from './partials.js';
import { earthModel, scanGeometry } from './scan-geometry.js';
import { createSite, type Site } from './site.js';
import { reportedSource, sourcePosition } from './source-position.js';
import { pathTerms, sumTerms, vacuumTerms } from './station-terms.js';
import { stationWeather } from './station-weather.js';
import { createView, type Track } from './view.js';
import { indexVisits } from './visits.js';

/** Where to linearise. */
export interface LinearisationPoint {
  corrections?: AprioriCorrections;
  /** The epoch of the reported positions and of the corrections; by default the middle of the session. */
  referenceEpoch?: Epoch;
}

function gradientsMm(site: Site): Linearisation['gradientsMm'][number] {
  const gradients = site.isOn('aprioriGradients') ? site.apriori.meanGradients : undefined;
  return { north: 1000 * (gradients?.northM ?? 0), east: 1000 * (gradients?.eastM ?? 0) };
}

function reportDoubts(tracks: Track[], options: ModelOptions, report: ModelReport): void {
  for (const { site, views } of tracks) {
    const hidden = views.filter((view) => view.elevationRad < 0).length;
    if (hidden === 0) continue;
    const finding = 'The source is below the horizon, so its position, the station or the time tag is wrong';
    report.warnAt(`${site.apriori.name} (${hidden} of ${views.length} scans)`, 'below-horizon', finding);
  }
  for (const name of new Set(options.offAt.flatMap(({ stations }) => stations))) {
    if (tracks.some(({ site }) => site.apriori.name === name)) continue;
    report.warnAt(name, 'model-switch-unused', 'A model is switched off at a station that is not in the session');
  }
}

/** The delay model on a priori values that are already matched to the session. */
export function evaluateDelayModel(
  session: Session,
  apriori: SessionApriori,
  options: ModelOptions,
  { corrections = {}, referenceEpoch = sessionSpan(session).middle }: LinearisationPoint = {},
): Linearisation {
  const report = new ModelReport(apriori, options);
  const eop = aprioriEop(apriori, options, referenceEpoch, corrections.eop);
  const earth = earthModel(eop, apriori, options);
  const sourceAt = apriori.sources.map((source, index) =>
    sourcePosition(source, options, corrections.sources?.[index]),
  );
  const scans = session.scans.map(({ epoch, source }) => scanGeometry(epoch, sourceAt[source](toMjd(epoch)), earth));

  const visits = indexVisits(session);
  const tracks = visits.byStation.map((stationVisits, index): Track => {
    const site = createSite(apriori.stations[index], options, referenceEpoch, corrections.stationsM?.[index]);
    if (stationVisits.length === 0) return { site, views: [] };
    const weather = stationWeather(site, stationVisits, apriori, report);
    const mapping = chooseMapping(site, apriori, options.mappingFunction, report);
    return { site, views: stationVisits.map(({ scan }, i) => createView(site, scans[scan], weather[i], mapping)) };
  });
  reportDoubts(tracks, options, report);

  const { count, station: stationOfEnd } = session.observations;
  const baselines = { count, views: tracks.flatMap(({ views }) => views), viewOfEnd: visits.ofEnd };
  const stations = tracks.map(({ site }) => site.station);
  const vacuum = vacuumTerms(baselines, tracks, options);
  const partials = delayPartials(baselines, {
    positionsM: stations.map(({ positionM }) => positionM),
    stationOfEnd,
    eop: eop(toMjd(referenceEpoch)),
    vacuumS: vacuum.geometry,
    gravitationalS: vacuum.gravitationalDelay,
  });
  const termsS = { ...vacuum, ...pathTerms(baselines, tracks, options) };
  const computedS = sumTerms(termsS);
  separateAngleTerms(termsS, baselines, partials, apriori, options);

  return {
    referenceEpoch,
    computedS,
    termsS,
    partials,
    sight: linesOfSight(baselines),
    stations,
    gradientsMm: tracks.map(({ site }) => gradientsMm(site)),
    sources: apriori.sources.map((source, index) => reportedSource(source, sourceAt[index](toMjd(referenceEpoch)))),
    eopAt: eopValuesAt.bind(undefined, eop, apriori.leapSeconds),
    eopOrigin: apriori.eopOrigin,
    nonTidalLoadingS: termsS.nonTidalLoading,
    sessionCode: apriori.sessionCode,
    productIds: report.productIds(),
    warnings: report.warnings(),
  };
}
