import { fromGeodetic, localAxesAt, toGeodetic } from '../../data/geodesy.js';
import { canonicalName } from '../../data/session.js';
import { RAD_PER_DEG } from '../../numerics/units.js';
import { add, rotateBack, type Vector3, ZERO_VECTOR } from '../../numerics/vector3.js';
import { isOnEarth } from '../products/terrestrial-frame.js';
import { dataLines, findBlock, type SinexBlock } from '../sinex/blocks.js';
import type { TroposphereStation } from './troposphere-file.js';

type Site = Pick<TroposphereStation, 'domes' | 'positionM' | 'heightM'>;

/** The words of a station's first row. Centres disagree on the columns, so values are found by what they look like. */
function wordsByStation(blocks: SinexBlock[], ...names: string[]): Map<string, string[]> {
  const rows = dataLines(findBlock(blocks, ...names)).map(({ text }) => text.trim().split(/\s+/));
  return new Map(rows.toReversed().map(([name, ...words]) => [canonicalName(name), words]));
}

const decimalsIn = (words: string[]): number[] => words.filter((word) => /^[+-]?\d*\.\d+$/.test(word)).map(Number);

function cartesianPosition(words: string[] = []): Vector3 | undefined {
  const [x, y, z] = decimalsIn(words);
  return isOnEarth([x, y, z]) ? [x, y, z] : undefined;
}

/** Version 2.00 gives decimal degrees. Earlier ones give minutes and seconds, with one decimal, and are passed over. */
function geodeticPosition(words: string[] = []): Vector3 | undefined {
  const first = words.findIndex((word) => /^[+-]?\d{1,3}\.\d{3,}$/.test(word));
  const [longitudeDeg, latitudeDeg, heightM] = first < 0 ? [] : decimalsIn(words.slice(first));
  if (heightM === undefined || Math.abs(latitudeDeg) > 90) return undefined;
  return fromGeodetic({ longitudeRad: longitudeDeg * RAD_PER_DEG, latitudeRad: latitudeDeg * RAD_PER_DEG, heightM });
}

function eccentricityM(markerM: Vector3, words: string[] = []): Vector3 {
  const [first, second, third] = decimalsIn(words);
  if (third === undefined) return ZERO_VECTOR;
  return words.includes('XYZ') ? [first, second, third] : rotateBack(localAxesAt(markerM), [first, third, second]);
}

/** Gives the function that tells what the file says about a station. */
export function readSites(blocks: SinexBlock[]): (name: string) => Site {
  const identities = wordsByStation(blocks, 'SITE/ID');
  const coordinates = wordsByStation(blocks, 'SITE/COORDINATES', 'TROP/STA_COORDINATES');
  const eccentricities = wordsByStation(blocks, 'SITE/ECCENTRICITY');
  return (name) => {
    const domes = identities.get(name)?.find((word) => /^\d{5}[MS]\d{3}$/.test(word));
    const markerM = cartesianPosition(coordinates.get(name)) ?? geodeticPosition(identities.get(name));
    if (!markerM) return { domes };
    const positionM = add(markerM, eccentricityM(markerM, eccentricities.get(name)));
    return { domes, positionM, heightM: toGeodetic(positionM).heightM };
  };
}
