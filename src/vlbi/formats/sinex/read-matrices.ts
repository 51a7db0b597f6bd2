import { Cholesky, SingularMatrixError } from '../../numerics/cholesky.js';
import { diagonalOf } from '../../numerics/matrix.js';
import { dataLines, findBlock, type SinexBlock, sinexError } from './blocks.js';
import { forEachNumberLine, parseSinexNumber } from './numbers.js';
import type { SinexConstraint, SinexFile } from './sinex-file.js';

/** A full matrix of this size takes 800 MB. */
const MOST_PARAMETERS_IN_A_MATRIX = 10_000;

function checkedIndex(written: number, size: number, line: number): number {
  if (Number.isInteger(written) && written >= 1 && written <= size) return written - 1;
  throw sinexError(`There is no parameter ${written}: the file has ${size}.`, line);
}

/** Either triangle, with one to three elements in a line. Absent elements are zero. */
export function readMatrix(block: SinexBlock, size: number): Float64Array {
  if (size > MOST_PARAMETERS_IN_A_MATRIX) {
    throw sinexError(`A matrix can have at most ${MOST_PARAMETERS_IN_A_MATRIX} rows, not ${size}.`, block.line);
  }
  const matrix = new Float64Array(size * size);
  const lower = !block.qualifiers.includes('U');
  forEachNumberLine(block, (numbers, count, line) => {
    if (count < 3 || count > 5) throw sinexError('Expected a row, a column and one to three values.', line);
    const row = checkedIndex(numbers[0], size, line);
    for (let k = 2; k < count; k++) {
      // Some programs fill the last line of a row with zeros.
      if (numbers[k] === 0 && numbers[1] + k - 3 > (lower ? row : size - 1)) continue;
      const column = checkedIndex(numbers[1] + k - 2, size, line);
      matrix[row * size + column] = matrix[column * size + row] = numbers[k];
    }
  });
  return matrix;
}

/** The first field of a line is the index and the last the value, whatever stands between them. */
export function readVector(block: SinexBlock, size: number): Float64Array {
  const vector = new Float64Array(size).fill(NaN);
  for (const { text, line } of dataLines(block)) {
    const fields = text.trim().split(/\s+/);
    if (fields.length < 2 || /^[012]$/.test(fields.length > 2 ? fields.at(-1)! : '')) {
      throw sinexError('The line has no value.', line);
    }
    vector[checkedIndex(parseSinexNumber(fields[0], line), size, line)] = parseSinexNumber(fields.at(-1)!, line);
  }
  const missing = vector.findIndex(Number.isNaN);
  if (missing >= 0) throw sinexError(`${block.name} has no value for parameter ${missing + 1}.`, block.line);
  return vector;
}

/** SOLUTION/MATRIX_ESTIMATE as a covariance, whether it is written as COVA, CORR or INFO. */
export function readCovariance(block: SinexBlock, size: number): Float64Array {
  const matrix = readMatrix(block, size);
  if (block.qualifiers.includes('CORR')) {
    const sigmas = diagonalOf(matrix, size);
    return matrix.map((entry, at) => {
      const [row, column] = [Math.floor(at / size), at % size];
      return (row === column ? 1 : entry) * sigmas[row] * sigmas[column];
    });
  }
  try {
    return block.qualifiers.includes('INFO') ? new Cholesky(matrix, size).inverse() : matrix;
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    throw sinexError(`The information matrix is singular at parameter ${error.index + 1}.`, block.line);
  }
}

/** Calc/Solve's constraint blocks. Those without coefficients, as on clocks and troposphere, are inside N. */
export function readConstraints(
  blocks: SinexBlock[],
  size: number,
): Pick<SinexFile, 'constraints' | 'innerConstraints'> {
  const visit = (name: string, action: (numbers: Float64Array, line: number) => void): void => {
    const block = findBlock(blocks, `SOLUTION/CONSTRAINT_${name}`);
    if (!block) return;
    forEachNumberLine(block, (numbers, count, line) => {
      if (count !== 3) throw sinexError('Expected three numbers.', line);
      action(numbers, line);
    });
  };
  const constraints = new Map<number, SinexConstraint>();
  visit('EQUATION_MATRIX', ([row, column, coefficient], line) => {
    if (!constraints.has(row)) constraints.set(row, { label: '', indices: [], coefficients: [], value: 0, sigma: 0 });
    constraints.get(row)!.indices.push(checkedIndex(column, size, line));
    constraints.get(row)!.coefficients.push(coefficient);
  });
  const update = (row: number, fields: Partial<SinexConstraint>): void => {
    if (constraints.has(row)) Object.assign(constraints.get(row)!, fields);
  };
  visit('EQUATION_VECTOR', ([row, value, sigma]) => update(row, { value, sigma }));
  const inner = new Set<string>();
  for (const { text } of dataLines(
    findBlock(blocks, 'SOLUTION/CONSTRAINT_INFO', 'SOLUTION/CONSTRAINT_EQUATION_INFO'),
  )) {
    const [row, label = ''] = text.trim().split(/\s+/);
    update(Number(row), { label });
    if (!constraints.has(Number(row))) inner.add(label);
  }
  return { constraints: [...constraints.values()], innerConstraints: [...inner] };
}
