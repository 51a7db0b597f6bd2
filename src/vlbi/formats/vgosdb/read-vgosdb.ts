import { InputError } from '../../data/diagnostics.js';
import { sessionSpan } from '../../data/session-span.js';
import { allocateObservations, type Session } from '../../data/session.js';
import { toMjd } from '../../time/epoch.js';
import { bandOf, sBandTwin } from '../session/band.js';
import { indexObservations, type ObservationLabel } from '../session/index-observations.js';
import { cachedCanonicalName, codeInName, safeSessionName } from '../session/names.js';
import { checkCable, checkDelays, checkIonosphere } from '../session/verdicts.js';
import { readEop, readSources, readStations } from './apriori.js';
import type { VgosDb } from './database.js';
import { readDelays, readFlags, readIonosphere, SECOND_BAND } from './delays.js';
import { readCableAndWeather } from './station-series.js';
import { readTimeTags } from './time-tags.js';

const OBSERVATION = { scope: 'observation' } as const;

/** X, which is also the label of VGOS delays; failing that, any band but S. */
function mainBand(database: VgosDb): string {
  const bands = database.wrapper.entries.filter(({ stub }) => stub === 'GroupDelay').map(({ band }) => band);
  const band = bands.includes('X') ? 'X' : bands.find((each) => each !== SECOND_BAND);
  if (band) return band;
  if (bands.includes(SECOND_BAND)) throw sBandTwin(database.name, { file: database.wrapperName });
  throw new InputError('incomplete-vgosdb', 'The wrapper names no GroupDelay file.', { file: database.wrapperName });
}

function requireResolvedAmbiguities(database: VgosDb, band: string): void {
  if (database.hasResolvedAmbiguities(band)) return;
  const reason =
    `The group delay ambiguities of ${database.name} are not yet resolved. ` +
    'Use a later version, as an analysis centre releases it, or resolve them with nuSolve.';
  throw new InputError('unresolved-ambiguities', reason, { file: database.wrapperName });
}

function isBroadband(database: VgosDb, band: string): boolean {
  if (database.entry('GroupDelay', { band: SECOND_BAND })) return false;
  const kind = bandOf(database.name, database.find('RefFreq', { band })?.numbers('RefFreq')[0]);
  if (kind === 'S') throw sBandTwin(database.name, { file: database.wrapperName });
  return kind === 'broadband' || database.entry('DiffTec') !== undefined;
}

function readLabels(database: VgosDb): ObservationLabel[] {
  const epochs = readTimeTags(database.file('TimeUTC', OBSERVATION));
  const stations = database.file('Baseline', OBSERVATION).strings('Baseline', 2 * epochs.length);
  const sources = database.file('Source', OBSERVATION).strings('Source', epochs.length);
  const canonical = cachedCanonicalName();
  return epochs.map((epoch, i) => ({
    station1: canonical(stations[2 * i]),
    station2: canonical(stations[2 * i + 1]),
    source: canonical(sources[i]),
    epoch,
  }));
}

export function readVgosDb(database: VgosDb): Session {
  const band = mainBand(database);
  requireResolvedAmbiguities(database, band);
  const labels = readLabels(database);
  const observations = { ...allocateObservations(labels.length), ...readDelays(database, band, labels.length) };
  const catalogue = { stations: readStations(database), sources: readSources(database) };
  const session: Session = {
    name: database.name,
    code: safeSessionName(database.wrapper.sessionCode ?? '')?.toUpperCase() ?? codeInName(database.name),
    format: 'vgosdb',
    simulated: false,
    vgos: isBroadband(database, band),
    ...indexObservations(labels, catalogue, observations, (i) => ({
      file: database.wrapperName,
      field: `observation ${i + 1}`,
    })),
    observations,
    warnings: readFlags(database, band, observations),
  };
  const rejected = new Uint8Array(observations.count);
  if (!session.vgos) session.warnings.push(...readIonosphere(database, band, observations, rejected));
  session.warnings.push(...checkDelays(session), ...checkIonosphere(session, rejected));
  readCableAndWeather(database, session);
  session.warnings.push(...checkCable(session));
  const { start, end } = sessionSpan(session);
  session.eop = readEop(database, toMjd(start), toMjd(end));
  return session;
}
