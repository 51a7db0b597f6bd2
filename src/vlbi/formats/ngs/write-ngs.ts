import { InputError } from '../../data/diagnostics.js';
import type { Session, SessionSource, SessionStation } from '../../data/session.js';
import { RAD_PER_DEG } from '../../numerics/units.js';
import { type Epoch, toDate } from '../../time/epoch.js';
import { safeSessionName } from '../session/names.js';
import { quoted } from '../text.js';
import { END_OF_SECTION } from './fields.js';
import { HEADER_MARKS } from './header.js';

const NS_PER_S = 1e9;
const MISSING_WEATHER = -999;
const [X_BAND_MHZ, BROADBAND_MHZ] = [8212.99, 6000];

/** As many decimals as fit after a leading blank, which programs that split on blanks need. NaN is left blank. */
function fitted(value: number, width: number): string {
  if (Number.isNaN(value)) return ' '.repeat(width);
  for (
    let decimals = width - 2 - Math.trunc(Math.abs(value)).toString().length - Number(value < 0);
    decimals >= 0;
    decimals--
  ) {
    const text = value.toFixed(decimals);
    if (text.length < width && Number.isFinite(value)) return text.padStart(width);
  }
  return '*'.repeat(width);
}

function nameField(name: string): string {
  if (/^[ -~]{1,8}$/.test(name)) return name.padEnd(10);
  throw new InputError(
    'name-too-long',
    `NGS cards have 8 ASCII characters for a name, which ${quoted(name)} does not fit.`,
  );
}

const twoDigits = (value: number): string => String(value).padStart(2, '0');

/** Rounded as a whole, so that the seconds never print as 60. */
function sexagesimal(value: number): string {
  const ticksPerSecond = 1e9;
  const ticks = Math.round(Math.abs(value) * 3600 * ticksPerSecond);
  const minutes = Math.floor(ticks / (60 * ticksPerSecond));
  const seconds = (ticks % (60 * ticksPerSecond)) / ticksPerSecond;
  return `${String(Math.floor(minutes / 60)).padStart(2)} ${String(minutes % 60).padStart(2)} ${seconds.toFixed(9).padStart(12)}`;
}

const stationLine = ({ name, positionM, mount, axisOffsetM }: SessionStation): string =>
  `${nameField(name)}${positionM.map((m) => fitted(m, 15)).join('')} ${mount ?? 'UNKN'}${fitted(axisOffsetM ?? NaN, 10)}`.trimEnd();

function sourceLine({ name, raRad, decRad }: SessionSource): string {
  const raHours = raRad / RAD_PER_DEG / 15;
  return `${nameField(name)}${sexagesimal(raHours < 0 ? raHours + 24 : raHours)} ${decRad < 0 ? '-' : ' '}${sexagesimal(decRad / RAD_PER_DEG)}`;
}

function headerLines(session: Session): string[] {
  const marks = [
    session.simulated && HEADER_MARKS.simulated,
    session.simulatedWithoutProducts && HEADER_MARKS.withoutProducts,
    session.vgos && HEADER_MARKS.vgos,
    session.code && HEADER_MARKS.code + safeSessionName(session.code),
  ];
  return [
    `DATA IN NGS FORMAT FROM DATABASE ${safeSessionName(session.name) ?? 'UNNAMED'}_V004`,
    ['Observed delays in card #2.', ...marks.filter(Boolean)].join(' '),
    ...session.stations.map(stationLine),
    END_OF_SECTION,
    ...session.sources.map(sourceLine),
    END_OF_SECTION,
    `${(session.vgos ? BROADBAND_MHZ : X_BAND_MHZ).toFixed(2).padStart(20).padEnd(31)}GR PH`,
    END_OF_SECTION,
  ];
}

function timeField({ mjd, seconds }: Epoch): string {
  // A leap second stays in the last minute of its day.
  const minutes = Math.min(Math.floor(seconds / 60), 1439);
  const date = toDate({ mjd, seconds: 0 }).toISOString().slice(0, 10).replaceAll('-', ' ');
  return `${date} ${twoDigits(Math.floor(minutes / 60))} ${twoDigits(minutes % 60)}${fitted(seconds - 60 * minutes, 15)}`;
}

/** The cards of observation i, without a header, as a live stream sends them. */
export function observationCards({ stations, sources, scans, observations: o }: Session, i: number): string[] {
  const { epoch, source } = scans[o.scan[i]];
  const names = [stations[o.station[2 * i]], stations[o.station[2 * i + 1]], sources[source]].map(({ name }) =>
    nameField(name),
  );
  const perEnd = (column: Float64Array, scale: number, missing: number): string =>
    [0, 1].map((end) => fitted(Number.isNaN(column[2 * i + end]) ? missing : column[2 * i + end] * scale, 10)).join('');
  const withSigma = (valueS: number, sigmaS: number): string =>
    `${fitted(valueS * NS_PER_S, 20)}${fitted(sigmaS * NS_PER_S, 10)}${'0.0'.padStart(20)}${'0.0'.padStart(10)}`;
  const weather =
    perEnd(o.temperatureC, 1, MISSING_WEATHER) +
    perEnd(o.pressureHpa, 1, MISSING_WEATHER) +
    perEnd(o.relativeHumidity, 100, MISSING_WEATHER);
  const card = (number: number, fields: string): string => `${fields.padEnd(70)}${String(i + 1).padStart(8)}0${number}`;
  return [
    card(1, names.join('').slice(0, -1) + timeField(epoch)),
    card(2, withSigma(o.delayS[i], o.sigmaS[i]) + String(Math.min(o.flag[i], 99)).padStart(2)),
    card(5, perEnd(o.cableS, NS_PER_S, NaN) + '0.0'.padStart(10).repeat(4)),
    card(6, `${weather} 0 0`),
    card(8, withSigma(o.ionosphereS[i], o.ionosphereSigmaS[i]) + (Number.isNaN(o.ionosphereS[i]) ? ' -1' : '  0')),
  ];
}

/** NGS cards with every digit that their fields hold. A `Session` has no delay rates, so these are zero. */
export function writeNgs(session: Session): string {
  const lines = headerLines(session);
  for (let i = 0; i < session.observations.count; i++) lines.push(...observationCards(session, i));
  return `${lines.join('\n')}\n`;
}
