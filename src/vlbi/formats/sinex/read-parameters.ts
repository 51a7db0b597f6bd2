import { PARAMETER_UNITS } from '../../data/normal-equations.js';
import type { Epoch } from '../../time/epoch.js';
import { taiMinusUtcS } from '../../time/leap-seconds.js';
import { quoted } from '../text.js';
import { findBlock, type SinexBlock, sinexError } from './blocks.js';
import { type ParameterRow, readParameterRows } from './read-rows.js';
import type { SinexParameter } from './sinex-file.js';
import { isParameterType } from './vocabulary.js';

/** A parameter before its owner is known. */
export interface ListedParameter extends Omit<SinexParameter, 'owner'> {
  row: ParameterRow;
}

const UNIT_SPELLINGS: Record<string, RegExp> = { masD: /^mas?\/?d$/i, 'm/y': /^m\/(y|yr|a)$/i, ms: /^ms(\/?d)?$/i };

/** UT1−UTC stays below 0.9 s, and TAI−UTC has been at least 10 s since 1972. */
const SMALLEST_UT1_MINUS_TAI_MS = 5000;

function byIndex(rows: ParameterRow[]): Map<number, ParameterRow> {
  const indexed = new Map<number, ParameterRow>();
  for (const row of rows) {
    if (indexed.has(row.index)) throw sinexError(`Parameter ${row.index} is listed twice.`, row.line);
    indexed.set(row.index, row.type === 'UT1' ? { ...row, type: 'UT' } : row);
  }
  return indexed;
}

function checkUnit({ type, unit, line }: ParameterRow): void {
  if (!isParameterType(type)) return;
  const expected = PARAMETER_UNITS[type];
  if (unit.toLowerCase() === expected || UNIT_SPELLINGS[expected]?.test(unit)) return;
  throw sinexError(`${type} must be in ${expected}, not ${quoted(unit)}.`, line);
}

function standardValue(row: ParameterRow | undefined, epoch: Epoch): number | undefined {
  if (!row) return undefined;
  checkUnit(row);
  const againstTai = row.type === 'UT' && Math.abs(row.value) > SMALLEST_UT1_MINUS_TAI_MS;
  return againstTai ? row.value + 1000 * taiMinusUtcS(epoch.mjd) : row.value;
}

const identityOf = ({ type, code, point, solution }: ParameterRow): string => `${type} ${code} ${point} ${solution}`;

/** Joins the a priori values and the estimates. UT is UT1−UTC, whatever the file holds. */
export function listParameters(blocks: SinexBlock[], middle: Epoch, withNormals: boolean): ListedParameter[] {
  const aprioris = byIndex(readParameterRows(findBlock(blocks, 'SOLUTION/APRIORI')));
  const estimates = byIndex(readParameterRows(findBlock(blocks, 'SOLUTION/ESTIMATE', 'SOLUTION/ESTIMATES')));
  const leading = (withNormals && aprioris.size > 0) || estimates.size === 0 ? aprioris : estimates;
  const others = leading === aprioris ? estimates : aprioris;
  // A file of estimates may list a priori values for only some parameters, and number them afresh.
  const byIdentity = new Map([...others.values()].map((row) => [identityOf(row), row]));
  return Array.from({ length: leading.size }, (_, position) => {
    const row = leading.get(position + 1);
    if (!row) throw sinexError(`Parameter ${position + 1} is missing from the list.`, leading.get(position)?.line);
    const sameIndex = others.get(row.index);
    const other = sameIndex && identityOf(sameIndex) === identityOf(row) ? sameIndex : byIdentity.get(identityOf(row));
    const [apriori, estimate] = leading === aprioris ? [row, other] : [other, row];
    const epoch = row.epoch ?? middle;
    return {
      row,
      type: row.type,
      solution: row.solution,
      epoch,
      apriori: standardValue(apriori, epoch),
      estimate: standardValue(estimate, epoch),
      sigma: estimate?.sigma,
      constraint: estimate?.constraint,
    };
  });
}
