// The forms in which normal equations travel between the database and a compute process. Nothing here loads Nest.
import { gzipSync } from 'node:zlib';
import { binaryFormat } from '../platform/binary-format.js';
import { contentHash } from '../platform/content-hash.js';
import type { EquationsOutline } from '../vlbi/combination/normals.js';
import type { NormalEquations, NormalParameter } from '../vlbi/data/normal-equations.js';
import type { Condition } from '../vlbi/estimation/constrained-solution.js';
import { ivsSinexFileName, writeSinex } from '../vlbi/formats/sinex/index.js';
import { mirrorLowerTriangle } from '../vlbi/numerics/matrix.js';
import { epochFromDate, toDate } from '../vlbi/time/epoch.js';
import type { StoredEquations } from './normal-equations.entity.js';

/** Who a file says it is from. */
export interface FileLabel {
  centreCode?: string;
  solutionCode?: string;
  contact?: string;
  description?: string;
  comments?: string[];
}

interface Numbers {
  /** By rows. */
  lowerTriangle: Float64Array;
  vector: Float64Array;
  loadingVector?: Float64Array;
  /** Those of an imported file's own solution. */
  constraints: Condition[];
}

export interface PackedEquations {
  outline: Uint8Array;
  numbers: Uint8Array;
}

/** Equations made ready for NormalEquationsService. */
export interface PreparedEquations {
  columns: Pick<
    StoredEquations,
    | 'sessionName'
    | 'simulated'
    | 'start'
    | 'end'
    | 'stations'
    | 'parameterTypes'
    | 'parameterCount'
    | 'observationCount'
    | 'loadingApplied'
    | 'label'
    | 'fileName'
    | 'sha256'
    | 'sizeBytes'
  >;
  content: PackedEquations & { sinex: Uint8Array };
}

/** The outline is one JSON text, which decodes several times faster than as many tagged values. */
const outlineFormat = binaryFormat<Uint8Array>('normal-equations-outline', 1);
const numbersFormat = binaryFormat<Numbers>('normal-equations-numbers', 1);

/** Digits hardly pack better for more effort. */
const GZIP_LEVEL = 1;

export const gzipSinex = (text: string): Buffer => gzipSync(text, { level: GZIP_LEVEL });

export function packEquations(equations: NormalEquations, constraints: Condition[] = []): PackedEquations {
  const { matrix, vector, loadingVector, ...outline } = equations;
  const size = vector.length;
  const lowerTriangle = new Float64Array((size * (size + 1)) / 2);
  for (let row = 0; row < size; row++) {
    lowerTriangle.set(matrix.subarray(row * size, row * size + row + 1), (row * (row + 1)) / 2);
  }
  return {
    outline: outlineFormat.encode(new TextEncoder().encode(JSON.stringify(outline))),
    numbers: numbersFormat.encode({ lowerTriangle, vector, loadingVector, constraints }),
  };
}

export const openOutline = (outline: Uint8Array): EquationsOutline =>
  JSON.parse(new TextDecoder().decode(outlineFormat.decode(outline)));

export function openEquations({ outline, numbers }: PackedEquations): {
  equations: NormalEquations;
  constraints: Condition[];
} {
  const { lowerTriangle, constraints, ...vectors } = numbersFormat.decode(numbers);
  const size = vectors.vector.length;
  const matrix = new Float64Array(size * size);
  for (let row = 0, at = 0; row < size; at += ++row) matrix.set(lowerTriangle.subarray(at, at + row + 1), row * size);
  return { equations: { ...openOutline(outline), ...vectors, matrix: mirrorLowerTriangle(matrix, size) }, constraints };
}

export const sinexWithLabel = (
  equations: NormalEquations,
  { centreCode, ...label }: FileLabel,
  created: Date,
): string => writeSinex(equations, { ...label, agency: centreCode, created: epochFromDate(created) });

const typesOf = (parameters: NormalParameter[]): string[] => [...new Set(parameters.map(({ type }) => type))];

/** Writes the SINEX and packs the numbers. Call it in a compute process. */
export function prepareEquations(
  equations: NormalEquations,
  label: FileLabel = {},
  constraints: Condition[] = [],
): PreparedEquations {
  const { sessionName, simulated, parameters } = equations;
  const text = sinexWithLabel(equations, label, new Date());
  return {
    columns: {
      sessionName,
      simulated,
      start: toDate(equations.start),
      end: toDate(equations.end),
      stations: equations.stations.map(({ name }) => name).sort(),
      parameterTypes: typesOf(parameters),
      parameterCount: parameters.length,
      observationCount: equations.observations,
      loadingApplied: equations.loadingVector !== undefined,
      label,
      fileName: ivsSinexFileName(sessionName, { centre: label.centreCode, solution: label.solutionCode }),
      sha256: contentHash(Buffer.from(text)),
      sizeBytes: text.length,
    },
    content: { ...packEquations(equations, constraints), sinex: gzipSinex(text) },
  };
}
