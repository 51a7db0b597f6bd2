import { InputError } from '../../data/diagnostics.js';
import type { Epoch } from '../../time/epoch.js';
import type { ObservationLabel } from '../session/index-observations.js';
import { cachedCanonicalName } from '../session/names.js';
import { timeTag } from '../session/time-tag.js';
import { FLAG, toFlag } from '../session/verdicts.js';
import {
  humidityFromDewPoint,
  humidityFromWetBulb,
  humidityOrMissing,
  pressureOrMissing,
  temperatureOrMissing,
} from '../session/weather.js';
import { quoted } from '../text.js';
import { CARD_WIDTH, type Columns, invalidNgs, numberField, textField } from './fields.js';

const NS_PER_S = 1e9;
const SATELLITE_CARD_WIDTH = 90;
/** Year, month, day, hour, minute, second. */
const TIME_COLUMNS: Columns[] = [
  [30, 33],
  [35, 36],
  [38, 39],
  [41, 42],
  [44, 45],
  [46, 60],
];

/** Station 1, station 2. */
type PerEnd = [number, number];

/** The cards of one observation, in the units of `Observations`. What the cards lack is NaN. */
export interface NgsObservation extends ObservationLabel {
  /** Of card 1. */
  line: number;
  lastCard: number;
  delayS: number;
  sigmaS: number;
  /** The quality on card 2: 0 is good. */
  flag: number;
  ionosphereS: number;
  ionosphereSigmaS: number;
  ionosphereRejected: boolean;
  cableS: PerEnd;
  temperatureC: PerEnd;
  pressureHpa: PerEnd;
  relativeHumidity: PerEnd;
}

function readTimeTag(card: string, line: number): Epoch {
  // Some writers of the year 2000 printed a fixed "19" before the year of the century.
  const repaired = card.startsWith('19 ', 29) ? `${card.slice(0, 29)}200${card.slice(32)}` : card;
  const epoch = timeTag(TIME_COLUMNS.map((columns) => numberField(repaired, columns, line)));
  if (epoch) return epoch;
  throw invalidNgs(`${quoted(textField(card, [30, 60]))} is not a date and time.`, line);
}

function readDelay(observation: NgsObservation, card: string, line: number): void {
  observation.delayS = numberField(card, [1, 20], line) / NS_PER_S;
  observation.sigmaS = numberField(card, [21, 30], line) / NS_PER_S;
  observation.flag = toFlag(Number(textField(card, [61, 62])));
}

function readCable(observation: NgsObservation, card: string, line: number): void {
  observation.cableS = [numberField(card, [1, 10], line) / NS_PER_S, numberField(card, [11, 20], line) / NS_PER_S];
}

function relativeHumidity(code: string, value: number, temperatureC: number, pressureHpa: number): number {
  if (code !== '1' && code !== '2') return value / 100;
  if (value <= -99) return NaN;
  return code === '1'
    ? humidityFromDewPoint(value, temperatureC)
    : humidityFromWetBulb(value, temperatureC, pressureHpa);
}

function readWeather(observation: NgsObservation, card: string, line: number): void {
  for (let end = 0; end < 2; end++) {
    const field = (first: number): number => numberField(card, [first + 10 * end, first + 10 * end + 9], line);
    const pressure = field(21);
    const temperatureC = (observation.temperatureC[end] = temperatureOrMissing(field(1), pressure));
    const pressureHpa = (observation.pressureHpa[end] = pressureOrMissing(pressure));
    const humidity = relativeHumidity(card[61 + 2 * end], field(41), temperatureC, pressureHpa);
    observation.relativeHumidity[end] = humidityOrMissing(humidity);
  }
}

function readIonosphere(observation: NgsObservation, card: string, line: number): void {
  observation.ionosphereS = numberField(card, [1, 20], line) / NS_PER_S;
  observation.ionosphereSigmaS = numberField(card, [21, 30], line) / NS_PER_S;
  observation.ionosphereRejected = Number(textField(card, [62, 63])) !== 0;
}

/** Cards 3, 4 and 7 hold nothing that the analysis uses; card 9 repeats card 2 with another analyst's weights. */
const CARD_READERS: Record<number, typeof readDelay | undefined> = {
  2: readDelay,
  5: readCable,
  6: readWeather,
  8: readIonosphere,
};

/** The digit that ends the line, or 0 if the line does not end in a card number. */
function cardNumber(text: string): number {
  const tens = text[text.length - 2];
  const digit = text.charCodeAt(text.length - 1) - 48;
  return (tens === '0' || tens === ' ') && digit >= 1 && digit <= 9 ? digit : 0;
}

const serialNumber = (card: string): string => card.slice(-8, -2);

/** Reads observation cards line by line, from a file or a live stream. It needs no header. */
export class NgsCardReader {
  private readonly canonical = cachedCanonicalName();
  private current?: NgsObservation;
  private firstCard = '';
  private lastTimeText = '';
  private lastEpoch?: Epoch;

  /** Takes one line. Card 1 begins an observation and returns the one before it. */
  push(rawLine: string, line: number): NgsObservation | undefined {
    const text = rawLine.trimEnd();
    if (text === '') return undefined;
    const number = cardNumber(text);
    if (number === 1) return this.begin(text.trimStart(), line);
    const card = this.aligned(text);
    if (number === 0 || card === undefined) throw notACard(text, line);
    const observation = this.current;
    if (!observation || (number <= observation.lastCard && number !== 9)) {
      throw invalidNgs(`Card ${number} is out of order: card 1 of its observation is missing.`, line);
    }
    CARD_READERS[number]?.(observation, card, line);
    observation.lastCard = number;
    return undefined;
  }

  /** Returns the observation still open, at the end of the cards. */
  end(): NgsObservation | undefined {
    const observation = this.current;
    this.current = undefined;
    return observation;
  }

  /** Undoes added or stripped leading blanks: a card ends in the same column as its card 1. */
  private aligned(text: string): string | undefined {
    const width = this.firstCard.length || CARD_WIDTH;
    if (text.length === width) return text;
    const card = text.trimStart().padStart(width);
    return card.length === width && serialNumber(card) === serialNumber(this.firstCard) ? card : undefined;
  }

  private begin(card: string, line: number): NgsObservation | undefined {
    if (card.length === SATELLITE_CARD_WIDTH) {
      throw new InputError(
        'satellite-observations',
        'Cards of 90 columns hold observations of satellites, which Kalvi does not model.',
        { line },
      );
    }
    if (card.length < CARD_WIDTH || card.length > SATELLITE_CARD_WIDTH) throw notACard(card, line);
    const timeText = textField(card, [30, 60]);
    const epoch = (timeText === this.lastTimeText && this.lastEpoch) || readTimeTag(card, line);
    const previous = this.current;
    this.firstCard = card;
    this.lastTimeText = timeText;
    this.lastEpoch = epoch;
    this.current = {
      line,
      lastCard: 1,
      station1: this.canonical(textField(card, [1, 8])),
      station2: this.canonical(textField(card, [11, 18])),
      source: this.canonical(textField(card, [21, 28])),
      epoch,
      delayS: NaN,
      sigmaS: NaN,
      flag: FLAG.unusable,
      ionosphereS: NaN,
      ionosphereSigmaS: NaN,
      ionosphereRejected: false,
      cableS: [NaN, NaN],
      temperatureC: [NaN, NaN],
      pressureHpa: [NaN, NaN],
      relativeHumidity: [NaN, NaN],
    };
    return previous;
  }
}

const notACard = (text: string, line: number): InputError =>
  invalidNgs(
    `Expected a card with its number in columns 79 and 80, but found ${quoted(text)} (${text.length} columns).`,
    line,
  );
