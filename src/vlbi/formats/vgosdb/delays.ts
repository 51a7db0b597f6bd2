import type { Warning } from '../../data/diagnostics.js';
import type { Observations } from '../../data/session.js';
import { FLAG, hasIonosphere, toFlag } from '../session/verdicts.js';
import type { VgosDb } from './database.js';

const IONOSPHERE = 'Cal-SlantPathIonoGroup';
export const SECOND_BAND = 'S';

interface BandDelays {
  delayS: Float64Array;
  sigmaS: Float64Array;
}

export function readDelays(database: VgosDb, band: string, count: number): BandDelays {
  const read = (stub: string, name = stub): Float64Array => database.file(stub, { band }).numbers(name, count);
  const sigmaS = read('GroupDelay', 'GroupDelaySig');
  if (database.find('GroupDelayFull', { band }) || !database.entry('NumGroupAmbig', { band })) {
    return { delayS: read('GroupDelayFull'), sigmaS };
  }
  const [ambiguities, spacingS] = [read('NumGroupAmbig'), read('AmbigSize')];
  return { delayS: read('GroupDelay').map((delayS, i) => delayS + ambiguities[i] * spacingS[i]), sigmaS };
}

/** Fringe quality: 0 is no detection, 1 to 9 are detections, G and H have a weak channel, other letters are errors. */
function flagByQuality(database: VgosDb, band: string, flag: Uint8Array, verdict: number, bad: RegExp): void {
  const codes = database.find('QualityCode', { band })?.numbers('QualityCode', flag.length);
  const badCodes = Array.from({ length: 256 }, (_, code) => bad.test(String.fromCharCode(code)));
  // Databases converted from old tapes can have a placeholder in every row.
  if (!codes || codes.every((code) => badCodes[code])) return;
  for (let i = 0; i < flag.length; i++) if (badCodes[codes[i]]) flag[i] ||= verdict;
}

export function readFlags(database: VgosDb, band: string, { flag, count }: Observations): Warning[] {
  const edit = database.find('Edit');
  const edited = edit?.has('DelayFlag') ?? false;
  if (edit && edited) flag.set(edit.numbers('DelayFlag', count).map(toFlag));
  const bad = edited ? /0/ : /[^1-9GH \0]/;
  flagByQuality(database, band, flag, FLAG.unusable, bad);
  flagByQuality(database, SECOND_BAND, flag, FLAG.secondBandUnusable, bad);
  if (edited || !database.entry('Edit')) return [];
  return [
    { code: 'missing-file', message: "The analyst's flags (Edit) are missing; the fringe quality codes stand in." },
  ];
}

/** The dispersive delay goes with 1/f², so the two bands' difference gives the part in the upper one. */
function computeIonosphere(database: VgosDb, band: string, observations: Observations): Warning[] {
  const { count, delayS, sigmaS, ionosphereS, ionosphereSigmaS } = observations;
  const effective = [band, SECOND_BAND].every((each) => database.find('EffFreq', { band: each }));
  const [stub, variable] = effective ? ['EffFreq', 'FreqGroupIono'] : ['RefFreq', 'RefFreq'];
  const [upperMhz, lowerMhz] = [band, SECOND_BAND].map((each) =>
    database.file(stub, { band: each }).numbers(variable, count),
  );
  const lower = readDelays(database, SECOND_BAND, count);
  for (let i = 0; i < count; i++) {
    const factor = lower.sigmaS[i] > 0 ? lowerMhz[i] ** 2 / (upperMhz[i] ** 2 - lowerMhz[i] ** 2) : NaN;
    ionosphereS[i] = factor * (lower.delayS[i] - delayS[i]);
    ionosphereSigmaS[i] = factor * Math.hypot(lower.sigmaS[i], sigmaS[i]);
  }
  const basis = effective ? 'effective frequencies' : 'reference frequencies, which is good to a few percent only';
  return [
    {
      code: 'ionosphere-computed',
      message: `The database holds no ionosphere correction; it is computed from both bands and their ${basis}.`,
    },
  ];
}

/** Fills the ionosphere columns, and marks in `rejected` the corrections that the database calls bad. */
export function readIonosphere(
  database: VgosDb,
  band: string,
  observations: Observations,
  rejected: Uint8Array,
): Warning[] {
  const { count } = observations;
  const file = database.find(IONOSPHERE, { band });
  if (file) {
    // Each row holds the delay and its rate.
    const [values, sigmas] = [IONOSPHERE, `${IONOSPHERE}Sigma`].map((name) => file.numbers(name, 2 * count));
    for (let i = 0; i < count; i++) {
      observations.ionosphereS[i] = values[2 * i];
      observations.ionosphereSigmaS[i] = sigmas[2 * i];
    }
  }
  if (!hasIonosphere({ observations })) {
    return database.hasResolvedAmbiguities(SECOND_BAND) ? computeIonosphere(database, band, observations) : [];
  }
  if (file?.has(`${IONOSPHERE}DataFlag`))
    rejected.set(file.numbers(`${IONOSPHERE}DataFlag`, count).map((value) => Number(value !== 0)));
  return [];
}
