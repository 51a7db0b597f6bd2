// Ocean tides in Earth orientation, as Desai and Sibois (2016) tabulate them or as VieVS abridges that table.
import type { SubdailyEopTerm } from '../../data/model-inputs.js';
import { hasLine, plusOrMinus, type ProductFormat, type Row } from './product-file.js';

const FULL_ROW = /^\s*\S+\s+[12](\.0+)?(\s+-?\d(\.0+)?){5}\s+\w{3}\.\w+(\s+[-+\d.e]+){9}\s*$/i;
const ABRIDGED_ROW = /^\s*[12](\s+-?\d){5}(\s+[-+\d.e]+){8}\s*$/i;

function readTerm(row: Row, abridged: boolean): SubdailyEopTerm {
  const fields = abridged ? row.fields(14) : row.fields(17).slice(1);
  const multipliers = row.numbers(fields.slice(0, 6), 'a multiplier', plusOrMinus(20));
  if (!multipliers.every(Number.isInteger)) row.fail('The multipliers must be whole numbers.');
  const values = row.numbers(fields.slice(-8), 'an amplitude', plusOrMinus(1000));
  const pair = (index: number): [number, number] => [values[2 * index], values[2 * index + 1]];
  return { multipliers, xPoleUas: pair(0), yPoleUas: pair(1), ut1Us: pair(2), lodUs: pair(3) };
}

export const subdailyEopTable: ProductFormat<SubdailyEopTerm[]> = {
  name: 'hf-eop',
  recognise: (head) => hasLine(head, FULL_ROW) || hasLine(head, ABRIDGED_ROW),
  read(file) {
    const abridged = !hasLine(file.lines, FULL_ROW);
    const rows = file.rowsFrom(/\d\s+-?\d[.0]*\s+-?\d/, /^\s*[#%]/);
    const terms = rows.map((row) => readTerm(row, abridged));
    if (!terms.some(({ multipliers }) => multipliers[0] === 2)) {
      file.fail('The table has no semidiurnal tides: the file is cut off.');
    }
    const desai = hasLine(file.lines, /desai/i);
    return {
      edition: desai ? 'Desai-Sibois' : `${terms.length} tides`,
      entries: terms.length,
      preference: [Number(desai)],
      data: terms,
    };
  },
};
