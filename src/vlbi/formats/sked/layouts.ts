import { canonicalName, type Mount } from '../../data/session.js';
import { RAD_PER_DEG } from '../../numerics/units.js';
import type { Vector3 } from '../../numerics/vector3.js';
import { isOnEarth } from '../products/terrestrial-frame.js';
import { quoted } from '../text.js';
import type {
  AntennaAxis,
  BandSensitivity,
  SkedAntenna,
  SkedEntries,
  SkedEquipment,
  SkedKind,
  SkedMask,
  SkedPosition,
  SkedSource,
  SkedStation,
} from './catalogue-types.js';
import { type CatalogueRecord, isNumber } from './records.js';

export interface Layout<Entry> {
  /** Whether the words can only be an entry of this catalogue. */
  fits(words: string[]): boolean;
  read(record: CatalogueRecord): Entry;
}

// SEST and ALGO are azimuth-elevation mounts that sked knows by the names of their telescopes.
const MOUNTS = new Map<string, Mount>([
  ['AZEL', 'AZEL'],
  ['SEST', 'AZEL'],
  ['ALGO', 'AZEL'],
  ['HADC', 'EQUA'],
  ['RICH', 'RICH'],
  ['XYNS', 'X-YN'],
  ['XYEW', 'X-YE'],
]);

const allNumbers = (words: string[], from: number, count: number): boolean =>
  words.length >= from + count && words.slice(from, from + count).every(isNumber);

const isBand = (word: string | undefined): boolean => word !== undefined && /^[A-Z]$/i.test(word);

function readAxis(record: CatalogueRecord, at: number, axis: string): AntennaAxis {
  const minDeg = record.number(at + 2, `lower limit of the ${axis} axis`, -3600, 3600);
  return {
    rateDegPerMin: record.number(at, `slew rate of the ${axis} axis`, 0.01, 100_000),
    overheadS: record.number(at + 1, `slew overhead of the ${axis} axis`, 0, 3600),
    minDeg,
    maxDeg: record.number(at + 3, `upper limit of the ${axis} axis`, minDeg, 3600),
  };
}

function readAntenna(record: CatalogueRecord): SkedAntenna {
  const mount = record.word(2, 'mount');
  const key = (index: number, meaning: string): string | undefined => {
    const word = record.word(index, meaning);
    return word === '--' ? undefined : word;
  };
  return {
    name: canonicalName(record.words[1]),
    mount: MOUNTS.get(mount.toUpperCase()) ?? record.fail(`${quoted(mount)} is not a known mount.`),
    axisOffsetM: record.number(3, 'axis offset', -100, 100),
    axes: [readAxis(record, 4, 'first'), readAxis(record, 8, 'second')],
    positionId: record.word(13, 'position code'),
    equipmentId: key(14, 'equipment code'),
    maskId: key(15, 'mask code'),
  };
}

function readPosition(record: CatalogueRecord): SkedPosition {
  const coordinate = (index: number, axis: string): number => record.number(index, `${axis} coordinate`, -7e6, 7e6);
  const positionM: Vector3 = [coordinate(2, 'X'), coordinate(3, 'Y'), coordinate(4, 'Z')];
  record.word(5, 'occupation code');
  if (!isOnEarth(positionM)) record.fail("The position is not on the Earth's surface.");
  return { id: record.words[0], name: canonicalName(record.words[1]), positionM };
}

/** Some entries lack a column, so the bands are found by their letters. */
const firstBandAt = (words: string[]): number => words.findIndex((word, index) => index >= 4 && isBand(word));

function readEquipment(record: CatalogueRecord): SkedEquipment {
  const { words } = record;
  const bands: BandSensitivity[] = [];
  let at = firstBandAt(words);
  for (; at >= 0 && bands.length < 2; at += 2) {
    const band = record.word(at, 'second band');
    if (!isBand(band)) record.fail(`A band is one letter, not ${quoted(band)}.`);
    bands.push({ band: band.toUpperCase(), sefdJy: record.number(at + 1, 'SEFD', 0, 1e7) });
  }
  for (; isBand(words[at]); at += 4) {
    const term = (offset: number): number => record.number(at + offset, 'term of the SEFD model', -100, 100);
    const elevationModel = { power: term(1), c0: term(2), c1: term(3) };
    for (const band of bands) if (band.band === words[at].toUpperCase()) band.elevationModel = elevationModel;
  }
  const id = record.word(1, 'equipment code');
  // The catalogue writes 0 for an SEFD that is not known.
  return { id, name: canonicalName(words[0]), bands: bands.filter(({ sefdJy }) => sefdJy > 0) };
}

function readMask(record: CatalogueRecord): SkedMask {
  const horizon = record.words[0].toUpperCase() === 'H';
  if (!horizon && record.words[0].toUpperCase() !== 'C') record.fail('A mask starts with H or C.');
  const argumentsDeg: number[] = [];
  const valuesDeg: number[] = [];
  for (let at = 3; at < Math.max(record.words.length, 6); at++) {
    const before = argumentsDeg.at(-1) ?? (horizon ? 0 : -90);
    if (at % 2) argumentsDeg.push(record.number(at, horizon ? 'next azimuth' : 'next angle', before, 360));
    else valuesDeg.push(record.number(at, horizon ? 'elevation' : 'limit', -10, horizon ? 90 : 180));
  }
  const lastDeg = argumentsDeg[argumentsDeg.length - 1];
  // Some published masks stop a few degrees short of north.
  if (horizon && lastDeg < 345) record.fail(`The horizon mask ends at ${lastDeg}°, but must go round to 360°.`);
  const shape = argumentsDeg.length > valuesDeg.length ? 'steps' : 'lines';
  return {
    id: record.words[2],
    name: canonicalName(record.words[1]),
    kind: horizon ? 'horizon' : 'axis',
    curve: { shape, argumentsDeg, valuesDeg },
  };
}

function readSource(record: CatalogueRecord): SkedSource {
  const sexagesimal = (at: number, meaning: string, min: number, max: number): number =>
    Math.abs(record.number(at, meaning, min, max)) +
    record.number(at + 1, `minutes of ${meaning}`, 0, 59) / 60 +
    record.number(at + 2, `seconds of ${meaning}`, 0, 60) / 3600;
  const [iauName, commonName] = record.words;
  const raRad = 15 * sexagesimal(2, 'right ascension', 0, 23) * RAD_PER_DEG;
  const decRad = sexagesimal(5, 'declination', -89, 89) * RAD_PER_DEG;
  if (record.number(8, 'equinox', 1900, 2100) !== 2000) record.fail('Only positions of the equinox 2000 are read.');
  return {
    iauName: canonicalName(iauName),
    commonName: commonName === '$' ? undefined : canonicalName(commonName),
    raRad,
    decRad: record.words[5].startsWith('-') ? -decRad : decRad,
  };
}

const readStation = (record: CatalogueRecord): SkedStation => ({
  id: record.words[0],
  antennaName: canonicalName(record.word(1, 'antenna name')),
  positionName: canonicalName(record.word(2, 'position name')),
});

export const LAYOUTS: { [Kind in SkedKind]: Layout<SkedEntries[Kind]> } = {
  'sked-antennas': {
    fits: (words) => words[0].length === 1 && MOUNTS.has(words[2]?.toUpperCase()) && allNumbers(words, 3, 10),
    read: readAntenna,
  },
  'sked-positions': {
    fits: (words) => words[0].length === 2 && allNumbers(words, 2, 3) && /^\d{8}$/.test(words[5] ?? ''),
    read: readPosition,
  },
  'sked-equipment': {
    fits: (words) => {
      const at = firstBandAt(words);
      return at > 0 && at <= 5 && isNumber(words[at + 1]) && isBand(words[at + 2]) && isNumber(words[at + 3]);
    },
    read: readEquipment,
  },
  'sked-masks': {
    fits: (words) => /^[HC]$/i.test(words[0]) && words[2]?.length === 2 && allNumbers(words, 3, 3),
    read: readMask,
  },
  'sked-sources': {
    fits: (words) => !isNumber(words[1]) && allNumbers(words, 2, 7) && /^(2000|1950)(\.0*)?$/.test(words[8]),
    read: readSource,
  },
  'sked-stations': {
    fits: (words) => words[0].length === 2 && /^(high|low)$/i.test(words[5] ?? '') && /^thi/i.test(words[6] ?? ''),
    read: readStation,
  },
};
