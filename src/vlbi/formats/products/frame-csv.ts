// A frame as a table with one row a segment, as Kalvi exports it.
import { InputError } from '../../data/diagnostics.js';
import { toMjd } from '../../time/epoch.js';
import { inFile } from '../in-file.js';
import { isTable, readTable, type TableRow } from '../table.js';
import { hasLine, lackedColumns, type ProductFormat, stationName } from './product-file.js';
import { knownCdpCode, knownDomes } from './stations.js';
import {
  addSegment,
  frameReading,
  type FrameSegment,
  type FrameSite,
  isOnEarth,
  NOT_ON_EARTH,
  type TerrestrialFrame,
} from './terrestrial-frame.js';

const NUMBER = { type: 'number' } as const;
const SIGMA = { type: 'number', optional: true } as const;

const COLUMNS = {
  station: { type: 'text' },
  cdp_code: { type: 'text', optional: true },
  domes: { type: 'text', optional: true },
  start: { type: 'epoch', optional: true },
  end: { type: 'epoch', optional: true },
  epoch: { type: 'epoch' },
  ...{ x_m: NUMBER, y_m: NUMBER, z_m: NUMBER },
  ...{ vx_m_per_year: NUMBER, vy_m_per_year: NUMBER, vz_m_per_year: NUMBER },
  ...{ sigma_x_m: SIGMA, sigma_y_m: SIGMA, sigma_z_m: SIGMA },
  ...{ sigma_vx_m_per_year: SIGMA, sigma_vy_m_per_year: SIGMA, sigma_vz_m_per_year: SIGMA },
} as const;

function toSegment(row: TableRow<typeof COLUMNS>): FrameSegment {
  const positionM = [row.x_m, row.y_m, row.z_m] as const;
  if (!isOnEarth(positionM)) throw new InputError('invalid-product', NOT_ON_EARTH, { line: row.line });
  return {
    startMjd: row.start ? toMjd(row.start) : -Infinity,
    endMjd: row.end ? toMjd(row.end) : Infinity,
    epochMjd: toMjd(row.epoch),
    positionM,
    velocityMPerYear: [row.vx_m_per_year, row.vy_m_per_year, row.vz_m_per_year],
    sigmaM: [row.sigma_x_m ?? 0, row.sigma_y_m ?? 0, row.sigma_z_m ?? 0],
    sigmaMPerYear: [row.sigma_vx_m_per_year ?? 0, row.sigma_vy_m_per_year ?? 0, row.sigma_vz_m_per_year ?? 0],
  };
}

export const csvFrame: ProductFormat<TerrestrialFrame> = {
  name: 'csv-frame',
  recognise: (head) => hasLine(head.slice(0, 200), /vx/i) && isTable(head.join('\n'), COLUMNS),
  lacks: (head) => lackedColumns(head, COLUMNS),
  read(file) {
    const sites = new Map<string, FrameSite>();
    inFile(file.name, () => {
      for (const row of readTable(file.content, COLUMNS)) {
        const codes = {
          cdpCode: knownCdpCode(row.cdp_code?.replace(/[.,]0+$/, '') ?? ''),
          domes: knownDomes(row.domes ?? ''),
        };
        addSegment(sites, { name: stationName(row.station), ...codes }, toSegment(row));
      }
    });
    if (sites.size === 0) file.fail('The table holds no station.');
    return frameReading('CSV frame', [...sites.values()], 'validity');
  },
};
