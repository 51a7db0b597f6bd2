import type { Warning } from '../../data/diagnostics.js';
import type { Session } from '../../data/session.js';

/** The values that the IVS databases use, for the verdicts that the readers add. */
export const FLAG = { deselected: 1, unusable: 2, secondBandUnusable: 4, noIonosphere: 8 } as const;

/** Any verdict but 0 stays one when it is stored in a byte. */
export const toFlag = (value: number): number =>
  Number.isInteger(value) && value >= 0 && value <= 255 ? value : FLAG.deselected;

/** No delay on the Earth passes 43 ms, so one beyond this holds a whole second of clock error. */
const WHOLE_SECOND_THRESHOLD_S = 0.4;
/** Antennas this close see the same ionosphere, and often observe in one band only. */
const SAME_SITE_M = 5000;

export const withoutWholeSeconds = (delayS: number): number =>
  Math.abs(delayS) > WHOLE_SECOND_THRESHOLD_S ? delayS - Math.round(delayS) : delayS;

const counted = (count: number, code: string, what: string): Warning[] =>
  count ? [{ code, message: `${count} ${count === 1 ? 'observation' : 'observations'} ${what}` }] : [];

export function checkDelays({ observations }: Session): Warning[] {
  const { count, delayS, sigmaS, flag, station } = observations;
  let [shifted, unreadable, unweighted] = [0, 0, 0];
  for (let i = 0; i < count; i++) {
    const readable = Number.isFinite(delayS[i]) && Number.isFinite(sigmaS[i]) && sigmaS[i] >= 0;
    if (flag[i] === 0 && (!readable || station[2 * i] === station[2 * i + 1])) {
      flag[i] = FLAG.unusable;
      unreadable++;
    }
    if (flag[i] === 0 && Math.abs(delayS[i]) > WHOLE_SECOND_THRESHOLD_S) shifted++;
    if (flag[i] === 0 && sigmaS[i] === 0) unweighted++;
    delayS[i] = withoutWholeSeconds(delayS[i]);
  }
  return [
    ...counted(unreadable, 'unreadable-delays', 'left out for want of a delay, a sigma or a second station.'),
    ...counted(shifted, 'whole-second-delays', 'off by a whole second, which is taken off.'),
    ...counted(unweighted, 'zero-sigmas', 'with a sigma of zero, weighted by the added noise alone.'),
  ];
}

/** Files write zero where they have no correction. */
const isCorrection = (valueS: number): boolean => Number.isFinite(valueS) && valueS !== 0;

export const hasIonosphere = ({ observations }: Pick<Session, 'observations'>): boolean =>
  observations.ionosphereS.some(isCorrection);

function onOneSite({ stations, observations }: Session, i: number): boolean {
  const [a, b] = [0, 1].map((end) => stations[observations.station[2 * i + end]].positionM);
  return Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]) < SAME_SITE_M;
}

function acceptWithoutIonosphere({ observations, vgos, simulated }: Session): Warning[] {
  observations.ionosphereS.fill(0);
  observations.ionosphereSigmaS = observations.ionosphereSigmaS.map((sigma) => (sigma > 0 ? sigma : 0));
  if (vgos || simulated) return [];
  const message =
    'The file holds no ionosphere correction. Unless its delays are free of the ionosphere already, ' +
    'baselines are wrong by centimetres or more.';
  return [{ code: 'no-ionosphere', message }];
}

/** In a session with ionosphere corrections, an observation that lacks one or has a rejected one is flagged. */
export function checkIonosphere(session: Session, rejected: Uint8Array): Warning[] {
  if (!hasIonosphere(session)) return acceptWithoutIonosphere(session);
  const { count, ionosphereS, ionosphereSigmaS, flag } = session.observations;
  let lacking = 0;
  for (let i = 0; i < count; i++) {
    const present = isCorrection(ionosphereS[i]) && ionosphereSigmaS[i] >= 0;
    if (present && !rejected[i]) continue;
    if (onOneSite(session, i) || (session.simulated && ionosphereS[i] === 0 && !rejected[i])) {
      ionosphereS[i] = ionosphereSigmaS[i] = 0;
      continue;
    }
    if (!isCorrection(ionosphereS[i])) ionosphereS[i] = ionosphereSigmaS[i] = NaN;
    if (flag[i] === 0) lacking++;
    flag[i] ||= FLAG.noIonosphere;
  }
  return counted(lacking, 'ionosphere-missing', 'left out for want of an ionosphere correction, though marked good.');
}

export function checkCable({ stations, observations, simulated }: Session): Warning[] {
  const calibrated = new Set(observations.station.filter((_, end) => isCorrection(observations.cableS[end])));
  const lacking = stations.filter((_, k) => !calibrated.has(k)).map(({ name }) => name);
  if (simulated || lacking.length === 0) return [];
  const message = `${lacking.join(', ')}: no cable calibration, so changes of the cable delay go into the clock and the position.`;
  return [{ code: 'cable-missing', message }];
}
