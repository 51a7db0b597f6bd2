// The global models of TU Wien: GPT2, GPT3, the VMF grids and the spherical harmonics of VMF3.
import type { GlobalGrid, GptGrid, Vmf3Coefficients, VmfGrid } from '../../data/model-inputs.js';
import {
  hasLine,
  type Head,
  isNumber,
  plusOrMinus,
  type ProductFile,
  type ProductFormat,
  type Range,
  type Row,
  splitFields,
} from './product-file.js';

const GRID_ROW = /^\s*-?\d+(\.\d*)?\s+-?\d/;
const COORDINATE_TOLERANCE_DEG = 1e-3;

/** `ranges` holds the plausible values of some of a node's numbers, by their index. */
function readGrid(file: ProductFile, lines: Row[], fieldCount: number, ranges: Record<number, Range>): GlobalGrid {
  const place = (line: Row): number[] => line.numbers(line.fields(fieldCount).slice(0, 2), 'a node', plusOrMinus(360));
  const cutOff = (): never => file.fail('The grid does not cover the globe: lines are missing or the file is cut off.');
  const [firstLatitudeDeg, firstLongitudeDeg] = place(lines[0]);
  const longitudeStepDeg = place(lines[1] ?? cutOff())[1] - firstLongitudeDeg;
  if (longitudeStepDeg <= 0) lines[1].fail('The longitudes must ascend within each latitude.');
  const columns = Math.round(360 / longitudeStepDeg);
  const latitudeStepDeg = firstLatitudeDeg - place(lines[columns] ?? cutOff())[0];
  if (latitudeStepDeg <= 0) lines[columns].fail('The latitudes must descend.');
  const rows = Math.round((2 * firstLatitudeDeg) / latitudeStepDeg) + 1;

  const readNode = (line: Row, index: number): Float64Array => {
    const [latitude, longitude] = place(line);
    const latitudeError = latitude - firstLatitudeDeg + Math.floor(index / columns) * latitudeStepDeg;
    const longitudeError = (longitude + 360 - firstLongitudeDeg - (index % columns) * longitudeStepDeg + 180) % 360;
    if (Math.hypot(latitudeError, longitudeError - 180) > COORDINATE_TOLERANCE_DEG)
      line.fail('The node is out of order.');
    const fields = splitFields(line.text).slice(2);
    return Float64Array.from(fields, (field, column) => line.number(field, `field ${column + 3}`, ranges[column]));
  };
  const nodes = lines.map((line, index) => file.defer(() => readNode(line, index)));
  if (nodes.length !== rows * columns || firstLatitudeDeg + latitudeStepDeg < 90) cutOff();
  const node = (row: number, column: number): Float64Array => nodes[row * columns + column]();
  return { firstLatitudeDeg, firstLongitudeDeg, latitudeStepDeg, longitudeStepDeg, rows, columns, node };
}

/** The number of fields in the first row of numbers. */
function firstRowWidth(head: Head): number {
  const fields = splitFields(head.find((line) => GRID_ROW.test(line)) ?? '');
  return fields.every(isNumber) ? fields.length : 0;
}

/** GPT2w is GPT2 with ten more fields. */
const GPT_MODELS: Record<number, string> = { 34: 'GPT2', 44: 'GPT2w', 64: 'GPT3' };
const GPT_RANGES: Record<number, Range> = { 0: [30_000, 110_000], 5: [180, 330], 22: [0.9, 1.5], 27: [0.1, 1.2] };

export const gptGrid: ProductFormat<GptGrid> = {
  name: 'gpt-grid',
  recognise: (head) => firstRowWidth(head) in GPT_MODELS,
  read(file) {
    const width = firstRowWidth(file.lines);
    const grid = readGrid(file, file.rowsFrom(GRID_ROW, /^\s*[%#]/), width, GPT_RANGES);
    const title = GPT_MODELS[width];
    return {
      edition: `${title} ${grid.latitudeStepDeg} deg`,
      entries: grid.rows * grid.columns,
      preference: [width],
      data: { ...grid, model: title === 'GPT3' ? 'gpt3' : 'gpt2' },
    };
  },
};

export const VMF_RANGES = { ah: [5e-4, 2e-3], aw: [-1e-3, 5e-3], zhdM: [0.5, 3], zwdM: [-0.1, 1] } as const;

const VMF_TYPE = /^\s*!\s*Data_types:\s*(VMF[13])\b/i;

export const vmfGrid: ProductFormat<VmfGrid> = {
  name: 'vmf-grid',
  recognise: (head) => hasLine(head, VMF_TYPE),
  read(file) {
    const epoch = file.rows().find((row) => /^\s*!\s*Epoch:/i.test(row.text)) ?? file.fail('The header has no epoch.');
    const mjd = epoch.date(epoch.fields(5, 6, epoch.text.replace(/^.*?:/, '')).slice(0, 5));
    if (Number(file.find(/^\s*!\s*Scale_factor:\s*(\S+)/i) ?? 1) !== 1) file.fail('The scale factor must be 1.');
    const grid = readGrid(file, file.rowsFrom(GRID_ROW, /^\s*[!#]/), 6, Object.values(VMF_RANGES));
    const title = file.find(VMF_TYPE)!.toUpperCase();
    return {
      edition: `${title} grid ${grid.latitudeStepDeg} deg`,
      span: { startMjd: mjd, endMjd: mjd },
      entries: grid.rows * grid.columns,
      preference: [Number(title[3])],
      data: { ...grid, model: title === 'VMF3' ? 'vmf3' : 'vmf1', mjd },
    };
  },
};

const HARMONIC_ROWS = 8;
const HARMONIC_COLUMNS = 455;

export const vmf3Harmonics: ProductFormat<Vmf3Coefficients> = {
  name: 'vmf3-harmonics',
  recognise: (head) => firstRowWidth(head) === HARMONIC_COLUMNS,
  read(file) {
    const rows = file.rowsFrom(GRID_ROW, /^\s*[%#]/);
    const data = rows.map((row) => Float64Array.from(row.numbers(row.fields(HARMONIC_COLUMNS), 'a term', [-1, 1])));
    if (rows.length !== HARMONIC_ROWS) file.fail(`Expected ${HARMONIC_ROWS} lines but found ${rows.length}.`);
    return { edition: 'VMF3', entries: HARMONIC_ROWS, data };
  },
};
