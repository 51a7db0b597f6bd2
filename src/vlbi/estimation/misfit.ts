import { SPEED_OF_LIGHT_M_PER_S as C } from '../numerics/units.js';
import { type Edits, endsByStation } from './edits.js';
import { baselineOf, type SessionData } from './session-data.js';

/** No observation counts as better than this, so that a file without sigmas can still be weighted. */
const LEAST_VARIANCE_M2 = 1e-4 ** 2;

/** The part of a station's clock that is already taken out of the observations. */
export function removedClockM({ clockPolynomialsM, clockBreaks }: Edits, station: number, timeDays: number): number {
  const polynomial = clockPolynomialsM[station];
  let clockM = polynomial[0] + timeDays * (polynomial[1] + timeDays * polynomial[2]);
  for (const step of clockBreaks) if (step.station === station && timeDays >= step.timeDays) clockM += step.sizeM;
  return clockM;
}

/** Per end, the zenith hydrostatic delay. A bad reading gets the model plus the departure of the good ones around it. */
export function editedZhdM(data: SessionData, { badPressure }: Edits): Float64Array {
  const { zhdM, modelZhdM } = data.linearisation.sight;
  if (!badPressure.includes(1)) return zhdM;
  const edited = zhdM.slice();
  const timeOf = (end: number): number => data.timeDays[end >> 1];
  const departureM = (end: number | undefined): number => (end === undefined ? 0 : zhdM[end] - modelZhdM[end]);
  for (const ends of endsByStation(data, () => true)) {
    const good = ends.filter((end) => !badPressure[end]);
    let passed = 0;
    for (const end of ends) {
      if (!badPressure[end]) {
        passed++;
        continue;
      }
      const [before, after] = [good[passed - 1] ?? good[0], good[passed] ?? good[passed - 1]];
      const span = before === after ? 0 : timeOf(after) - timeOf(before);
      const elapsed = span > 0 ? (timeOf(end) - timeOf(before)) / span : 0;
      edited[end] = modelZhdM[end] + departureM(before) * (1 - elapsed) + departureM(after) * elapsed;
    }
  }
  return edited;
}

/** Per observation, observed minus computed in metres, calibrated and less all that is known of clocks and wet delay. */
export function misfitM(data: SessionData, edits: Edits, aprioriZwdM: number): Float64Array {
  const { count, station, delayS, ionosphereS, cableS } = data.session.observations;
  const { computedS, sight } = data.linearisation;
  const zhdM = editedZhdM(data, edits);
  // The readers warn of missing calibrations; here they can only count as none.
  const atEnd = (end: number, timeDays: number): number =>
    C * (cableS[end] || 0) * edits.cableFactor[station[end]] -
    removedClockM(edits, station[end], timeDays) -
    aprioriZwdM * sight.wetMapping[end] -
    (zhdM[end] - sight.zhdM[end]) * sight.hydrostaticMapping[end];
  const misfit = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const direction = station[2 * i] < station[2 * i + 1] ? 1 : -1;
    misfit[i] =
      C * (delayS[i] - computedS[i] - (ionosphereS[i] || 0)) +
      (atEnd(2 * i + 1, data.timeDays[i]) - atEnd(2 * i, data.timeDays[i])) -
      direction * (edits.baselineClocksM.get(baselineOf(data, i)) ?? 0);
  }
  return misfit;
}

/** Per observation, the file's variance with the added noise. */
export function varianceM2(data: SessionData, { noise }: Pick<Edits, 'noise'>): Float64Array {
  const { count, station, sigmaS, ionosphereSigmaS } = data.session.observations;
  const { wetMapping } = data.linearisation.sight;
  const atEnd = (end: number): number =>
    noise.constantM2[station[end]] +
    noise.extraM2[station[end]] +
    noise.elevationM2[station[end]] * (wetMapping[end] || 1) ** 2;
  const variance = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const own = C ** 2 * ((sigmaS[i] || 0) ** 2 + (ionosphereSigmaS[i] || 0) ** 2);
    const added = atEnd(2 * i) + atEnd(2 * i + 1) + (noise.baselineM2.get(baselineOf(data, i)) ?? 0);
    variance[i] = Math.max(LEAST_VARIANCE_M2, own + added);
  }
  return variance;
}
