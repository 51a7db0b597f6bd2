import type { ProductSet } from '../apriori/product-set.js';
import { isUnnamed, ivsNameOf } from '../combination/identities.js';
import { importSinex } from '../combination/import-sinex.js';
import { type ContainerLimits, decompress } from '../formats/containers/index.js';
import { inFile } from '../formats/in-file.js';
import { readSinex } from '../formats/sinex/index.js';
import { decodeText } from '../formats/text.js';
import { readPositionsCsv } from './positions-csv.js';
import {
  type CovarianceKind,
  hasPositionEstimates,
  positionsFromEquations,
  positionsFromEstimates,
} from './positions-from-equations.js';
import type { SessionPositions } from './session-positions.js';

export interface PositionsSource {
  fileName?: string;
  covariance?: CovarianceKind;
  /** They name the stations that a SINEX file gives only by number. */
  products?: ProductSet;
  limits?: ContainerLimits;
}

function sinexPositions(
  content: Uint8Array,
  { fileName, products, covariance = 'diagonal' }: PositionsSource,
): SessionPositions {
  const file = readSinex(content, { fileName });
  if (file.hasNormalEquations && (covariance === 'full' || !hasPositionEstimates(file))) {
    return positionsFromEquations(importSinex(content, { fileName, products }).equations, covariance);
  }
  const matrix = covariance === 'full' ? file.covariance : undefined;
  const session = inFile(fileName, () => positionsFromEstimates(file, matrix));
  const names = new Map(file.stations.filter(isUnnamed).map((station) => [station.name, ivsNameOf(station, products)]));
  return { ...session, stations: session.stations.map((one) => ({ ...one, name: names.get(one.name) ?? one.name })) };
}

/** Reads one session's SINEX or a CSV of positions, packed or not. */
export function readPositions(bytes: Uint8Array, source: PositionsSource = {}): SessionPositions[] {
  const content = inFile(source.fileName, () => decompress(bytes, source.limits));
  if (/^\s*%=SNX/.test(decodeText(content.subarray(0, 1024)))) return [sinexPositions(content, source)];
  return inFile(source.fileName, () => readPositionsCsv(content));
}
