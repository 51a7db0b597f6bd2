import { ambiguousCell, type Cell, invalidCell } from './cell.js';

type DecimalMark = '.' | ',';

/** What each decimal mark allows: plain digits with an exponent, or digits grouped in threes by another mark. */
const SPELLINGS: Record<DecimalMark, RegExp> = {
  '.': /^[+-]?((\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?|[1-9]\d{0,2}([,'’\s]\d{3})+(\.\d*)?)$/i,
  ',': /^[+-]?((\d+(,\d*)?|,\d+)([ed][+-]?\d+)?|[1-9]\d{0,2}([.'’\s]\d{3})+(,\d*)?)$/i,
};
const MARKS: DecimalMark[] = ['.', ','];

/** NaN if the text is no number under this decimal mark. */
function valueWith(text: string, mark: DecimalMark): number {
  const signed = text.replace(/[−–]/g, '-');
  if (!SPELLINGS[mark].test(signed)) return NaN;
  return Number(
    signed
      .replace(mark === '.' ? /[,'’\s]/g : /[.'’\s]/g, '')
      .replace(',', '.')
      .replace(/d/i, 'e'),
  );
}

/** The decimal marks that some text needs in order to be a number at all. */
function provenMarks(texts: string[]): DecimalMark[] {
  const needs = (text: string, mark: DecimalMark, other: DecimalMark): boolean =>
    /[.,]/.test(text) && Number.isNaN(valueWith(text, other)) && !Number.isNaN(valueWith(text, mark));
  return MARKS.filter((mark, i) => texts.some((text) => needs(text, mark, MARKS[1 - i])));
}

/** Reads the numbers of one table. A value such as 1,234 is decided by the others, or refused. */
export function numberReader(texts: string[], separator: string): (cell: Cell) => number {
  let proven: DecimalMark[] | undefined;
  return (cell) => {
    const [withPoint, withComma] = MARKS.map((mark) => valueWith(cell.text, mark));
    if (!Number.isFinite(withPoint) && !Number.isFinite(withComma)) throw invalidCell(cell, 'is not a number');
    if (Number.isNaN(withComma) || withPoint === withComma) return withPoint;
    if (Number.isNaN(withPoint)) return withComma;
    proven ??= provenMarks(texts);
    const mark = cell.text.includes('.') ? '.' : ',';
    // With nothing to go by, a point is decimal, and so is a comma where semicolons make room for it.
    const isDecimal =
      proven.length === 0 ? mark === '.' || separator === ';' : proven.length === 1 && proven[0] === mark;
    if (isDecimal) return mark === '.' ? withPoint : withComma;
    throw ambiguousCell(
      cell,
      `${withPoint} or ${withComma}`,
      'Write all numbers with a decimal point and no thousands separator',
    );
  };
}
