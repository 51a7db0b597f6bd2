// Site-wise VMF1 and VMF3 of TU Wien: one row a station every six hours, in daily or yearly files.
import type { VmfModel } from '../../data/model-inputs.js';
import {
  append,
  hasLine,
  type Lazy,
  MJD_RANGE,
  type ProductFormat,
  type Row,
  spanOf,
  splitFields,
  stationName,
} from './product-file.js';
import { VMF_RANGES } from './troposphere-grids.js';

export interface VmfRow {
  mjd: number;
  ah: number;
  aw: number;
  zhdM: number;
  zwdM: number;
  pressureHpa: number;
  temperatureC: number;
  vapourPressureHpa: number;
}

export interface VmfSites {
  model: VmfModel;
  /** By IVS name. */
  stations: Map<string, Lazy<VmfRow[]>>;
}

const ROW_START = /^\s*(\S.{0,7}?)\s+(\d{5}\.\d+)\s+(?=0?\.00\d+\s)/;

/** How many numbers follow the MJD, and where the weather starts among them. */
const LAYOUTS = { vmf1: { count: 9, weather: 5 }, vmf3: { count: 7, weather: 4 } };

function readRow(row: Row, model: VmfModel): VmfRow {
  const [start, , mjd] = ROW_START.exec(row.text)!;
  const { count, weather } = LAYOUTS[model];
  const fields = row.fields(count, count, row.text.slice(start.length));
  return {
    mjd: Number(mjd),
    ah: row.number(fields[0], 'ah', VMF_RANGES.ah),
    aw: row.number(fields[1], 'aw', VMF_RANGES.aw),
    zhdM: row.number(fields[2], 'the hydrostatic delay in metres', VMF_RANGES.zhdM),
    zwdM: row.number(fields[3], 'the wet delay in metres', VMF_RANGES.zwdM),
    pressureHpa: row.number(fields[weather], 'the pressure in hPa', [300, 1200]),
    temperatureC: row.number(fields[weather + 1], 'the temperature in °C', [-100, 70]),
    vapourPressureHpa: row.number(fields[weather + 2], 'the vapour pressure in hPa', [-10, 200]),
  };
}

export const vmfSiteTable: ProductFormat<VmfSites> = {
  name: 'vmf-sites',
  recognise: (head) => hasLine(head, ROW_START),
  read(file) {
    const rows = file.rowsFrom(/\s\d{5}\.\d/, /^\s*[#!%]/);
    const width = splitFields(rows[0].text.replace(ROW_START, '')).length;
    const model = width === LAYOUTS.vmf1.count ? 'vmf1' : 'vmf3';
    const byStation = new Map<string, Row[]>();
    const epochs = new Set<number>();
    for (const row of rows) {
      const [, name, mjd] = row.match(ROW_START, 'a station, the MJD and ah');
      append(byStation, stationName(name), row);
      epochs.add(row.number(mjd, 'the MJD', MJD_RANGE));
    }
    const stations = new Map(
      [...byStation].map(([name, own]) => [name, file.defer(() => own.map((row) => readRow(row, model)))]),
    );
    return {
      edition: model.toUpperCase(),
      span: spanOf(epochs),
      entries: stations.size,
      preference: [Number(model[3])],
      data: { model, stations },
    };
  },
};
